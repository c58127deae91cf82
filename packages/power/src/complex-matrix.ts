import {
  type Factorization,
  factorize,
  InputError,
  type SparseMatrix,
  sparseFromTriplets,
} from "@ks/linalg";

/** A square complex matrix in compressed sparse rows, with every diagonal entry stored. */
export interface ComplexMatrix extends Omit<SparseMatrix, "values"> {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** A matrix with an entry for each bus, and two for each branch. */
export function branchPattern(size: number, from: Int32Array, to: Int32Array): SparseMatrix {
  const [rows, columns] = [from, to].map((ends) => {
    const list = new Int32Array(size + ends.length);
    for (let i = 0; i < size; i++) list[i] = i;
    list.set(ends, size);
    return list;
  });
  return sparseFromTriplets({ size, rows, columns, mirror: true });
}

export function zerosOn({ size, rowStarts, columns }: SparseMatrix): ComplexMatrix {
  const { length } = columns;
  return { size, rowStarts, columns, re: new Float64Array(length), im: new Float64Array(length) };
}

/** The place of the stored entry in row i and column j. */
export function entryAt({ rowStarts, columns }: ComplexMatrix, i: number, j: number): number {
  let [low, high] = [rowStarts[i], rowStarts[i + 1] - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (columns[middle] < j) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function addEntry(matrix: ComplexMatrix, i: number, j: number, re: number, im: number) {
  const k = entryAt(matrix, i, j);
  matrix.re[k] += re;
  matrix.im[k] += im;
}

/** The LU factors of a matrix of the grid's size. */
export function factorsOf(matrix: SparseMatrix): Factorization {
  const factors = factorize(matrix);
  if (factors) return factors;
  throw new InputError(
    "too-large",
    "The grid is too large or too densely meshed for its equations to be factored. Take a part of it.",
  );
}
