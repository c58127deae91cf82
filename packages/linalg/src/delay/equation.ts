import type { Complex } from "../eigen/francis.js";
import type { SparseMatrix } from "../sparse.js";

/**
 * dx_i/dt = −a_i x_i + Σ_j A_ij x_j(t − τ_ij). Its roots are the λ at which the characteristic
 * matrix T(λ) = λ I + diag(a) − A ∘ e^{−λτ} is singular.
 */
export interface DelayEquation {
  /** a. */
  readonly decays: Float64Array;
  /** A, which may have entries on its diagonal. */
  readonly matrix: SparseMatrix;
  /** τ ≥ 0, for each entry of A. */
  readonly delays: Float64Array;
}

/** With these, row i of the equation has m_i x_i'' + d_i x_i' on its left side. Each row needs one of them. */
export interface Masses {
  readonly inertia: Float64Array;
  readonly damping: Float64Array;
}

const BOUND_SWEEPS = 12;

/**
 * A bound on |λ| for the roots with Re λ ≥ `line`. By Gershgorin's theorem, with any weights w > 0,
 * some row has |λ + a_i| ≤ Σ_j |A_ij| e^{−line τ_ij} w_j / w_i. The best w is a Perron vector, which
 * the sweeps approach.
 */
export function rootBound({ decays, matrix, delays }: DelayEquation, line: number): number {
  const { size, rowStarts, columns, values } = matrix;
  const sizes = new Float64Array(delays.length);
  for (let k = 0; k < sizes.length; k++)
    sizes[k] = Math.abs(values[k]) * Math.exp(-line * delays[k]);
  const weights = new Float64Array(size).fill(1);
  const sums = new Float64Array(size);
  let best = Infinity;
  for (let sweep = 0; sweep < BOUND_SWEEPS; sweep++) {
    let square = line * line;
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) sum += sizes[k] * weights[columns[k]];
      sums[i] = sum;
      const radius = sum / weights[i];
      const a = decays[i];
      if (radius < a + line) continue;
      // The point of the disc that lies furthest from 0, of those that are not left of the line.
      const far = a < 0 ? (radius - a) ** 2 : (radius - a) * (radius + a) - 2 * a * line;
      square = Math.max(square, far);
    }
    if (!(square < Infinity)) break;
    best = Math.min(best, Math.sqrt(square));
    for (let i = 0; i < size; i++) {
      // The least |λ + a_i| beyond the bound. Keeping a share of w stops a cycle.
      const a = decays[i];
      const least = a < 0 ? best + a : Math.sqrt(Math.max(0, best ** 2 + a * (a + 2 * line)));
      if (least > 0) weights[i] = 0.25 * weights[i] + (0.75 * sums[i]) / least;
    }
  }
  return best;
}

/** The pattern of A with the whole diagonal, and with one whole column unless that is −1. */
export class Pattern {
  readonly size: number;
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  /** Where each entry of A, of the diagonal and of the whole column stands. */
  readonly ofEntry: Int32Array;
  readonly ofDiagonal: Int32Array;
  readonly ofColumn: Int32Array;

  constructor({ size, rowStarts, columns }: SparseMatrix, whole = -1) {
    const all = new Int32Array(rowStarts[size] + 2 * size);
    this.size = size;
    this.rowStarts = new Int32Array(size + 1);
    this.ofEntry = new Int32Array(rowStarts[size]);
    this.ofDiagonal = new Int32Array(size);
    this.ofColumn = new Int32Array(size);
    let count = 0;
    for (let i = 0; i < size; i++) {
      for (let k = rowStarts[i], last = -1; ; count++) {
        const stored = k < rowStarts[i + 1] ? columns[k] : size;
        last = Math.min(stored, i > last ? i : size, whole > last ? whole : size);
        if (last === size) break;
        all[count] = last;
        if (last === stored) this.ofEntry[k++] = count;
        if (last === i) this.ofDiagonal[i] = count;
        if (last === whole) this.ofColumn[i] = count;
      }
      this.rowStarts[i + 1] = count;
    }
    this.columns = all.subarray(0, count);
  }
}

export function quotient(a: Complex, b: Complex): Complex {
  const square = b.real ** 2 + b.imaginary ** 2;
  return {
    real: (a.real * b.real + a.imaginary * b.imaginary) / square,
    imaginary: (a.imaginary * b.real - a.real * b.imaginary) / square,
  };
}

export function modulus({ real, imaginary }: Complex): number {
  return Math.sqrt(real * real + imaginary * imaginary);
}
