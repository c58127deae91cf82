declare module "fourier-transform" {
  /** The spectrum of a real signal whose length is a power of two, up to half that length. */
  export function fft(signal: Float64Array): [real: Float64Array, imaginary: Float64Array];
  /** The inverse of a complex transform, in place. */
  export function cifft(real: Float64Array, imaginary: Float64Array): void;
}
