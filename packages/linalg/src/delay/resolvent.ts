// The Legendre-tau method of Ito and Teglas (1986). The past of each unknown is a polynomial, and the
// roots become eigenvalues of a matrix G, which is never built.
import { factorsOf, product } from "../solve/dense-lu.js";
import { type DelayEquation, Pattern } from "./equation.js";

/**
 * (σ − G)⁻¹, whose eigenvalues are 1 / (σ − λ). A vector holds `degree` + 1 numbers for each unknown:
 * the orthonormal Legendre coefficients of its past but for the last, and then its present value.
 */
export interface Resolvent {
  readonly size: number;
  /** The multiplications in one `apply`. */
  readonly work: number;
  apply(x: Float64Array, out: Float64Array): void;
}

/** About how far a polynomial of this degree misses e^{λθ} on the past, given |λ| times its length. */
export function truncation(degree: number, turn: number): number {
  let logarithm = 0;
  for (let k = 1; k <= degree + 1; k++) logarithm += Math.log(turn / (4 * k));
  return 2 * Math.exp(logarithm);
}

/** `span` is the longest delay. `null` if T(σ) is singular, or too large to factor. */
export function resolventOf(
  { decays, matrix, delays }: DelayEquation,
  span: number,
  degree: number,
  shift: number,
): Resolvent | null {
  const { size, rowStarts, columns } = matrix;
  const width = degree + 1;
  const table = legendreTable(matrix.values, delays, span, width);
  const solvePast = pastSolver(degree, span / 2, shift);
  const norms = new Float64Array(degree).map((_, k) => Math.sqrt(2 * k + 1));
  const forcing = new Float64Array(width + 1);

  // The polynomial that stands for e^{σθ}, and with it T(σ).
  const free = new Float64Array(width);
  solvePast(forcing, 1, free, 0);
  const pattern = new Pattern(matrix);
  const values = new Float64Array(pattern.columns.length);
  for (let i = 0; i < size; i++) values[pattern.ofDiagonal[i]] = shift + decays[i];
  for (let k = 0; k < delays.length; k++) {
    values[pattern.ofEntry[k]] -= product(table, k * width, free, 0, width);
  }
  const lu = factorsOf({ size, rowStarts: pattern.rowStarts, columns: pattern.columns, values });
  if (!lu || lu.singular) return null;

  const present = new Float64Array(size);
  return {
    size: size * width,
    work: table.length + lu.fill + 8 * size * width,
    apply(x, out) {
      // Each past is one that ends at 0, plus its present value times the free one.
      for (let at = 0; at < x.length; at += width) {
        for (let m = 0; m < degree; m++) forcing[m] = x[at + m] * norms[m];
        solvePast(forcing, 0, out, at);
      }
      for (let i = 0; i < size; i++) {
        const pull = rowPull(table, columns, rowStarts[i], rowStarts[i + 1], width, out);
        present[i] = x[i * width + degree] + pull;
      }
      lu.solve(present, present);
      for (let i = 0, at = 0; i < size; i++, at += width) {
        for (let m = 0; m < degree; m++)
          out[at + m] = (out[at + m] + present[i] * free[m]) / norms[m];
        out[at + degree] = present[i];
      }
    },
  };
}

/** Σ_j A_ij φ_j(−τ_ij) over the entries of one row. */
function rowPull(
  table: Float64Array,
  columns: Int32Array,
  from: number,
  to: number,
  width: number,
  pasts: Float64Array,
): number {
  let total = 0;
  for (let k = from; k < to; k++)
    total += product(table, k * width, pasts, columns[k] * width, width);
  return total;
}

/** A_ij P_m(1 − 2 τ_ij / span), for each entry and each m. */
function legendreTable(values: Float64Array, delays: Float64Array, span: number, width: number) {
  const table = new Float64Array(delays.length * width);
  for (let k = 0; k < delays.length; k++) {
    const x = 1 - (2 * delays[k]) / span;
    for (let m = 0, before = 0, value = values[k]; m < width; m++) {
      table[k * width + m] = value;
      const next = ((2 * m + 1) * x * value - m * before) / (m + 1);
      before = value;
      value = next;
    }
  }
  return table;
}

/**
 * Solves σ φ − φ' = ψ for the Legendre coefficients of φ, given φ(0). Once integrated, the equations
 * are tridiagonal: φ_m = half (φ'_{m−1} / (2m − 1) − φ'_{m+1} / (2m + 3)), where φ'_degree = 0.
 */
function pastSolver(degree: number, half: number, shift: number) {
  const [below, above, pivots] = [0, 1, 2].map(() => new Float64Array(degree + 1));
  for (let m = 0; m <= degree; m++) {
    below[m] = half / (2 * m - 1);
    above[m] = m + 1 < degree ? half / (2 * m + 3) : 0;
    const pivot = m ? 1 + shift ** 2 * below[m] * above[m - 1] * pivots[m - 1] : 1 + shift * half;
    pivots[m] = 1 / pivot;
  }
  return (forcing: Float64Array, end: number, out: Float64Array, at: number) => {
    let value = (end + half * forcing[0] + above[0] * forcing[1]) * pivots[0];
    out[at] = value;
    for (let m = 1; m <= degree; m++) {
      value = (above[m] * forcing[m + 1] + below[m] * (shift * value - forcing[m - 1])) * pivots[m];
      out[at + m] = value;
    }
    for (let m = degree - 1; m >= 0; m--) {
      value = out[at + m] - shift * above[m] * pivots[m] * value;
      out[at + m] = value;
    }
  };
}
