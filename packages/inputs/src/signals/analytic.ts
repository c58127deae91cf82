import { cifft, fft } from "fourier-transform";

/** The edges of a band, in cycles per sample. */
export type Band = readonly [low: number, high: number];

/** A record is continued at each end for this many response times, which the filter forgets. */
const PADDING = 3;

/** The number of samples in which the filter responds: 1 / width, or a cycle of the low edge. */
export function responseTime([low, high]: Band): number {
  return 1 / Math.min(low, high - low);
}

/** A copy less its least-squares line. */
export function detrended(signal: ArrayLike<number>): Float64Array {
  const { length } = signal;
  const middle = (length - 1) / 2;
  let [mean, slope] = [0, 0];
  for (let k = 0; k < length; k++) mean += signal[k] / length;
  for (let k = 0; k < length; k++) slope += (signal[k] - mean) * (k - middle);
  slope /= (length * (length * length - 1)) / 12;
  return new Float64Array(length).map((_, k) => signal[k] - mean - slope * (k - middle));
}

/**
 * A function from a record of this length to the phase of its analytic signal in the band. The gain is
 * that of a second-order Butterworth band-pass, run forwards and backwards, so no phase is delayed.
 */
export function phaseFilter(length: number, band: Band): (signal: Float64Array) => Float64Array {
  const padding = Math.min(length - 1, Math.ceil(PADDING * responseTime(band)));
  const size = 2 ** Math.ceil(Math.log2(length + 2 * padding));
  const [low, high] = band.map((edge) => Math.tan(Math.PI * edge));
  const gains = new Float64Array(size / 2).map((_, k) => {
    const warped = Math.tan((Math.PI * k) / size);
    return 1 / (1 + ((warped * warped - low * high) / (warped * (high - low))) ** 4);
  });
  const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
  const last = length - 1;
  return (signal) => {
    real.fill(0).set(signal);
    // A jump at an end would ring in every band. Reflection through the end keeps value and slope.
    for (let k = 1; k <= padding; k++) {
      const fade = Math.cos((Math.PI / 2) * (k / (padding + 1))) ** 2;
      real[size - k] = fade * (2 * signal[0] - signal[k]);
      real[last + k] = fade * (2 * signal[last] - signal[last - k]);
    }
    const spectrum = fft(real);
    // The analytic signal has no negative frequencies.
    for (const [k, part] of [real, imaginary].entries()) {
      part.fill(0).set(gains.map((gain, bin) => gain * spectrum[k][bin]));
    }
    cifft(real, imaginary);
    return signal.map((_, k) => Math.atan2(imaginary[k], real[k]));
  };
}
