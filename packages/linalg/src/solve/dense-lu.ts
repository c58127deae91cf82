import type { SparseMatrix } from "../sparse.js";
import { type Factorization, factorize } from "./lu.js";

export type Factors = Pick<Factorization, "singular" | "fill" | "solve" | "solveTransposed">;

/** Like {@link factorize}, but a small or a full matrix is taken as dense, which saves the ordering. */
export function factorsOf(matrix: SparseMatrix): Factors | null {
  const { size, rowStarts } = matrix;
  const isDense = size <= 24 || (size <= 4000 && 4 * rowStarts[size] >= size * size);
  return isDense ? denseLu(matrix) : factorize(matrix);
}

/** P A = L U with partial pivoting. It is `singular` only if a pivot is exactly 0, or not finite. */
function denseLu({ size: n, rowStarts, columns, values }: SparseMatrix): Factors {
  const a = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) a[i * n + columns[k]] = values[k];
  }
  // Rows stay where they are. Row k of L and U is row `order[k]` of `a`.
  const order = new Int32Array(n).map((_, i) => i);
  let singular = false;
  for (let k = 0; k < n && !singular; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) {
      if (Math.abs(a[order[i] * n + k]) > Math.abs(a[order[best] * n + k])) best = i;
    }
    [order[k], order[best]] = [order[best], order[k]];
    const pivot = order[k] * n + k;
    singular = a[pivot] === 0 || !Number.isFinite(a[pivot]);
    for (let i = k + 1; i < n; i++) {
      const at = order[i] * n + k;
      a[at] /= a[pivot];
      subtract(a, at + 1, a[at], a, pivot + 1, n - k - 1);
    }
  }
  const y = new Float64Array(n);
  return {
    singular,
    fill: n * n,
    solve(b, out = new Float64Array(n)) {
      for (let k = 0; k < n; k++) y[k] = b[order[k]] - product(a, order[k] * n, y, 0, k);
      for (let k = n - 1; k >= 0; k--) {
        const pivot = order[k] * n + k;
        out[k] = (y[k] - product(a, pivot + 1, out, k + 1, n - k - 1)) / a[pivot];
      }
      return out;
    },
    solveTransposed(b, out = new Float64Array(n)) {
      y.set(b);
      for (let k = 0; k < n; k++) {
        const pivot = order[k] * n + k;
        y[k] /= a[pivot];
        subtract(y, k + 1, y[k], a, pivot + 1, n - k - 1);
      }
      for (let k = n - 1; k >= 0; k--) {
        out[order[k]] = y[k];
        subtract(y, 0, y[k], a, order[k] * n, k);
      }
      return out;
    },
  };
}

/** x[i…] −= multiple · y[j…]. */
function subtract(
  x: Float64Array,
  i: number,
  multiple: number,
  y: Float64Array,
  j: number,
  length: number,
) {
  for (let k = 0; k < length; k++) x[i + k] -= multiple * y[j + k];
}

/** x[i…] · y[j…]. */
export function product(x: Float64Array, i: number, y: Float64Array, j: number, length: number) {
  let sum = 0;
  for (let k = 0; k < length; k++) sum += x[i + k] * y[j + k];
  return sum;
}
