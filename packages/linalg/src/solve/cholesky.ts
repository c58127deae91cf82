// Dense Cholesky factors of small matrices, of which a search solves thousands.

/** The rows of a symmetric matrix, or of a lower triangular factor. */
export type Rows = readonly Float64Array[];

/** The L with L Lᵀ = the rows and columns of `matrix` at `indices`. `null` unless they are definite. */
export function cholesky(matrix: Rows, indices: readonly number[]): Rows | null {
  const lower: Float64Array[] = [];
  for (let a = 0; a < indices.length; a++) {
    const row = new Float64Array(a + 1);
    lower.push(row);
    for (let b = 0; b <= a; b++) {
      let sum = matrix[indices[a]][indices[b]];
      for (let c = 0; c < b; c++) sum -= row[c] * lower[b][c];
      if (b === a && !(sum > 0)) return null;
      row[b] = b === a ? Math.sqrt(sum) : sum / lower[b][b];
    }
  }
  return lower;
}

/** Overwrites b with the x for which L Lᵀ x = b. */
export function choleskySolve(lower: Rows, b: Float64Array): Float64Array {
  for (let a = 0; a < b.length; a++) {
    for (let c = 0; c < a; c++) b[a] -= lower[a][c] * b[c];
    b[a] /= lower[a][a];
  }
  for (let a = b.length - 1; a >= 0; a--) {
    b[a] /= lower[a][a];
    for (let c = 0; c < a; c++) b[c] -= lower[a][c] * b[a];
  }
  return b;
}

/** Raises the diagonal of a matrix in place, by growing shares of `scales`, until it is definite. */
export function makeDefinite(matrix: Rows, scales: Float64Array): Rows | null {
  const all = matrix.map((_, a) => a);
  const diagonal = matrix.map((row, a) => row[a]);
  for (let share = 1e-14; share < 1e14; share *= share < 1e-6 ? 100 : 4) {
    for (const a of all) matrix[a][a] = diagonal[a] + share * (scales[a] || 1);
    const lower = cholesky(matrix, all);
    if (lower) return lower;
  }
  return null;
}
