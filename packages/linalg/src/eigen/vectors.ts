import { seededRandom } from "../random.js";
import { factorize } from "../solve/lu.js";
import { addScaled, dot, norm, scale } from "../solve/vector.js";
import { entryRows, type SparseMatrix, sparseFromTriplets } from "../sparse.js";
import type { Complex } from "./francis.js";

/** Its real and its imaginary part. */
export type ComplexVector = readonly [Float64Array, Float64Array];

/** Unit vectors with A x = λ x and yᵀ A = λ yᵀ. If a vector is excluded, x lacks its part along it. */
export interface Eigenvectors {
  readonly right: ComplexVector;
  readonly left: ComplexVector;
}

/** An eigenvalue of a matrix with entries of about 1. */
export interface Eigenpair extends Complex {
  /** It is exact for a matrix about this close. */
  readonly residual: number;
  /** Computed on demand. `null` if they do not converge. */
  vectors(): Eigenvectors | null;
}

/** The shift lies this far from the eigenvalue: the first that leaves a matrix that can be factored. */
const OFFSETS = [1e-14, 1e-12, 1e-10, 1e-7, 1e-4];
const STEPS = 4;

/** The vectors of a known eigenvalue. A complex A − λ is factored as a real matrix of twice the size. */
export function inverseIteration(
  matrix: SparseMatrix,
  value: Complex,
  excluded: Float64Array | null,
): Eigenvectors | null {
  const { size } = matrix;
  const partsOf = (x: Float64Array): ComplexVector => [
    x.subarray(0, size),
    value.imaginary ? x.subarray(size) : new Float64Array(size),
  ];
  const iterate = (x: Float64Array, solve: (x: Float64Array) => void) => {
    for (let step = 0; step < STEPS; step++) {
      solve(x);
      if (excluded) for (const part of partsOf(x)) addScaled(part, -dot(excluded, part), excluded);
      scale(x, 1 / norm(x));
    }
    return x;
  };
  for (const offset of OFFSETS) {
    const shifted = shiftedBy(matrix, value.real + offset, value.imaginary);
    const lu = factorize(shifted);
    if (!lu) return null;
    if (lu.singular) continue;
    const random = seededRandom(1, "inverse iteration");
    const start = new Float64Array(shifted.size).map(() => random() - 0.5);
    const right = iterate(start, (x) => lu.solve(x, x));
    // Of a repeated eigenvalue's left vectors, this start finds the one that belongs to `right`.
    const conjugate = iterate(right.slice(), (x) => lu.solveTransposed(x, x));
    if (!Number.isFinite(norm(conjugate))) continue;
    scale(conjugate.subarray(size), -1);
    return { right: partsOf(right), left: partsOf(conjugate) };
  }
  return null;
}

/** A − a, or [[A − a, b], [−b, A − a]] for the shift a + i b. */
export function shiftedBy(matrix: SparseMatrix, real: number, imaginary: number): SparseMatrix {
  const { size } = matrix;
  const [rows, columns, values]: number[][] = [[], [], []];
  const add = (i: number, j: number, value: number) => {
    rows.push(i);
    columns.push(j);
    values.push(value);
  };
  for (const first of imaginary ? [0, size] : [0]) {
    entryRows(matrix).forEach((i, k) => {
      add(first + i, first + matrix.columns[k], matrix.values[k]);
    });
    for (let i = 0; i < size; i++) {
      add(first + i, first + i, -real);
      if (imaginary) add(first + i, size - first + i, first ? -imaginary : imaginary);
    }
  }
  return sparseFromTriplets({ size: imaginary ? 2 * size : size, rows, columns, values });
}
