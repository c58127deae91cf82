import { InputError } from "../errors.js";
import { dot, largestMagnitude, norm, scale, unitScale } from "../solve/vector.js";
import { entryRows, type SparseMatrix, sparseTranspose } from "../sparse.js";
import { balance } from "./balance.js";
import { eigenvalues } from "./dense.js";
import { searchRightmost, slack } from "./edge-search.js";
import type { Complex } from "./francis.js";
import { type Eigenpair, type Eigenvectors, inverseIteration } from "./vectors.js";

/** Options of {@link rightmostEigenvalue}. */
export interface RightmostOptions {
  /** Whether the rows sum to zero. If so, the one eigenvalue 0 of the vector of ones is left out. */
  readonly zeroRowSums?: boolean;
  /** The most multiplications for Arnoldi's method. 6·10¹⁰ by default, and less for a small matrix. */
  readonly budget?: number;
  /** Called with the share of the budget that is spent, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

/** Matrices up to the first size take dense eigenvalues; those up to the second do if Arnoldi fails. */
const DENSE_FIRST = 200;
const DENSE_AT_NEED = 1000;

/**
 * The eigenvalue with the largest real part, with its imaginary part taken positive. `null` if it is
 * not found within the budget, or if rounding leaves it in doubt. Give a reducible matrix block by
 * block (`irreducibleBlocks`): eigenvalues that repeat along a chain of blocks are lost to rounding.
 */
export function rightmostEigenvalue(
  matrix: SparseMatrix,
  options: RightmostOptions = {},
): Complex | null {
  const mode = rightmostMode(matrix, options);
  return mode && { real: mode.real, imaginary: mode.imaginary };
}

/** How an eigenvalue λ answers a change of its matrix, to first order. */
export interface Sensitivity {
  /** ∂ Re λ / ∂A_ij. Under `zeroRowSums` it serves only for changes that keep the sums. */
  byEntry(i: number, j: number): number;
  /** The most that λ moves per unit of change in the balanced matrix: 1 if that is normal. */
  readonly condition: number;
}

export interface Mode extends Complex {
  /** The eigenvalue is exact for a matrix about this close to the balanced one. */
  readonly residual: number;
  /** Takes the left and right vectors. `null` if they do not converge, or are orthogonal. */
  sensitivity(): Sensitivity | null;
}

/** {@link rightmostEigenvalue}, with what tells how far it can be trusted and how it moves. */
export function rightmostMode(matrix: SparseMatrix, options: RightmostOptions = {}): Mode | null {
  const { size } = matrix;
  const { zeroRowSums = false, budget = Math.min(6e10, 1e9 + 2e6 * size), onProgress } = options;
  const largest = largestMagnitude(matrix.values);
  if (!Number.isFinite(largest)) {
    throw new InputError("not-finite", `The matrix holds ${largest}. Give finite numbers.`);
  }
  if (size < (zeroRowSums ? 2 : 1)) return null;
  const factor = unitScale(largest);
  const scaled = { ...matrix, values: matrix.values.map((value) => value * factor) };
  const { matrix: balanced, logScales } = balance(scaled);
  const excluded = zeroRowSums ? unitExponential(logScales) : null;
  const found =
    size <= DENSE_FIRST
      ? denseRightmost(balanced, excluded)
      : (searchRightmost(balanced, { excluded: excluded ? [excluded] : [], budget, onProgress }) ??
        (size <= DENSE_AT_NEED ? confirmedDense(balanced, excluded) : null));
  if (!found) return null;
  return {
    real: found.real / factor,
    imaginary: found.imaginary / factor,
    residual: found.residual / factor,
    sensitivity() {
      const vectors = found.vectors();
      return vectors && sensitivityOf(vectors, logScales);
    },
  };
}

/** ∂λ/∂A_ij = y_i x_j / yᵀx. The vectors stay balanced, since those of A itself can overflow. */
export function sensitivityOf(
  { left, right }: Eigenvectors,
  logScales: Float64Array,
): Sensitivity | null {
  const [[a, b], [c, d]] = [left, right];
  const [real, imaginary] = [dot(a, c) - dot(b, d), dot(a, d) + dot(b, c)];
  const square = real ** 2 + imaginary ** 2;
  if (!(square > 0)) return null;
  return {
    condition: 1 / Math.sqrt(square),
    byEntry: (i, j) =>
      (((a[i] * c[j] - b[i] * d[j]) * real + (a[i] * d[j] + b[i] * c[j]) * imaginary) / square) *
      Math.exp(logScales[i] - logScales[j]),
  };
}

/** exp x, scaled to length 1. */
export function unitExponential(x: Float64Array): Float64Array {
  const top = x.reduce((a, b) => Math.max(a, b));
  const vector = x.map((value) => Math.exp(value - top));
  scale(vector, 1 / norm(vector));
  return vector;
}

/** Where Arnoldi has failed, rounding may be the cause. It then moves the result for Aᵀ differently. */
function confirmedDense(matrix: SparseMatrix, excluded: Float64Array | null): Eigenpair | null {
  const right = denseRightmost(matrix, excluded);
  const left = right && denseRightmost(sparseTranspose(matrix), excluded);
  return right && left && Math.abs(right.real - left.real) <= slack(right.real) ? right : null;
}

function denseRightmost(matrix: SparseMatrix, excluded: Float64Array | null): Eigenpair | null {
  const { size, columns, values } = matrix;
  const dense = new Float64Array(size * size);
  const magnitudes = new Float64Array(size);
  entryRows(matrix).forEach((i, k) => {
    dense[i * size + columns[k]] = values[k];
    magnitudes[i] += Math.abs(values[k]);
  });
  if (excluded) {
    // A − c z zᵀ moves the eigenvalue of z to −c, left of all others, and keeps them.
    const shift = 2 * largestMagnitude(magnitudes);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) dense[i * size + j] -= shift * excluded[i] * excluded[j];
    }
  }
  const spectrum = eigenvalues(dense, size);
  if (!spectrum) return null;
  const real = spectrum.real.reduce((a, b) => Math.max(a, b));
  const value = { real, imaginary: Math.abs(spectrum.imaginary[spectrum.real.indexOf(real)]) };
  return {
    ...value,
    residual: 16 * Math.sqrt(size) * Number.EPSILON * largestMagnitude(magnitudes),
    vectors: () => inverseIteration(matrix, value, excluded),
  };
}
