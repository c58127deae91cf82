// The characteristic matrix T(λ) and its derivative. A complex matrix is held as the real
// [[Re, −Im], [Im, Re]], and a complex vector as its real parts and then its imaginary ones.
//
// If T(0) u = 0, column p of T may be replaced by T(λ) u / λ. That divides the determinant by λ, so the
// root 0 is gone, and a second root beside it is as simple as any other.
import type { Complex } from "../eigen/francis.js";
import type { SparseMatrix } from "../sparse.js";
import type { DelayEquation, Masses, Pattern } from "./equation.js";

/** e^{−λτ}, then q = (1 − e^{−λτ}) / λ and dq/dλ, each as its two parts. */
export function delayed(at: Complex, delay: number, out: Float64Array): void {
  const x = at.real * delay;
  const y = at.imaginary * delay;
  const less = Math.expm1(-x);
  const size = x > 1 ? Math.exp(-x) : 1 + less;
  const sine = y && Math.sin(y / 2);
  const versine = 2 * sine * sine;
  out[0] = size * (1 - versine);
  out[1] = y && -2 * size * sine * Math.cos(y / 2);
  if (Math.abs(x) + Math.abs(y) < 1e-7) {
    out[2] = delay * (1 - x / 2);
    out[3] = (-delay * y) / 2;
    out[4] = (-delay * delay) / 2;
    out[5] = 0;
    return;
  }
  const square = at.real * at.real + at.imaginary * at.imaginary;
  const c = at.real / square;
  const d = -at.imaginary / square;
  const rest = size * versine - less;
  out[2] = rest * c + out[1] * d;
  out[3] = rest * d - out[1] * c;
  out[4] = (delay * out[0] - out[2]) * c - (delay * out[1] - out[3]) * d;
  out[5] = (delay * out[0] - out[2]) * d + (delay * out[1] - out[3]) * c;
}

/** Re T, Im T, Re T' and Im T', on the pattern. `pivot` is p, or −1, and `rotation` is u. */
export function characteristic(
  { decays, matrix, delays, inertia, damping }: DelayEquation & Partial<Masses>,
  { columns: { length }, ofEntry, ofDiagonal, ofColumn }: Pattern,
  pivot: number,
  rotation: Float64Array,
  at: Complex,
): Float64Array[] {
  const { size, rowStarts, columns, values } = matrix;
  const parts = [0, 1, 2, 3].map(() => new Float64Array(length));
  const [real, imaginary, slopeReal, slopeImaginary] = parts;
  const terms = new Float64Array(6);
  const column = new Float64Array(4);
  for (let i = 0; i < size; i++) {
    const m = inertia?.[i] ?? 0;
    // x + i y = m λ + d.
    const [x, y] = [m * at.real + (damping?.[i] ?? 1), m * at.imaginary];
    real[ofDiagonal[i]] = at.real * x - at.imaginary * y + decays[i];
    imaginary[ofDiagonal[i]] = at.imaginary * x + at.real * y;
    slopeReal[ofDiagonal[i]] = x + m * at.real;
    slopeImaginary[ofDiagonal[i]] = 2 * y;
    column.set([x * rotation[i], y * rotation[i], m * rotation[i], 0]);
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      delayed(at, delays[k], terms);
      const slot = ofEntry[k];
      real[slot] -= values[k] * terms[0];
      imaginary[slot] -= values[k] * terms[1];
      slopeReal[slot] += values[k] * delays[k] * terms[0];
      slopeImaginary[slot] += values[k] * delays[k] * terms[1];
      for (let part = 0; part < 4; part++)
        column[part] += values[k] * rotation[columns[k]] * terms[part + 2];
    }
    if (pivot >= 0) for (let part = 0; part < 4; part++) parts[part][ofColumn[i]] = column[part];
  }
  return parts;
}

export function embedded(
  { size, rowStarts, columns }: Pattern,
  real: Float64Array,
  imaginary: Float64Array | false,
): SparseMatrix {
  if (!imaginary) return { size, rowStarts, columns, values: real };
  const whole = {
    size: 2 * size,
    rowStarts: new Int32Array(2 * size + 1),
    columns: new Int32Array(4 * real.length),
    values: new Float64Array(4 * real.length),
  };
  for (let row = 0, slot = 0; row < 2 * size; row++) {
    const i = row % size;
    const length = rowStarts[i + 1] - rowStarts[i];
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++, slot++) {
      whole.columns[slot] = columns[k];
      whole.columns[slot + length] = size + columns[k];
      whole.values[slot] = row < size ? real[k] : imaginary[k];
      whole.values[slot + length] = row < size ? -imaginary[k] : real[k];
    }
    slot += length;
    whole.rowStarts[row + 1] = slot;
  }
  return whole;
}
