import { eigenvalues, type SparseMatrix } from "@ks/linalg";
import { hull } from "../family/straight.js";

/** The largest real part of the eigenvalues of −K M in phases relative to node 0, without any safeguard. */
export function roughRateOf(
  { size, rowStarts, columns, values }: SparseMatrix,
  coupling: number,
): number | null {
  const n = size - 1;
  const relative = new Float64Array(n * n);
  for (let i = 0; i < size; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      const [j, entry] = [columns[k] - 1, coupling * values[k]];
      if (j >= 0 && i > 0) relative[(i - 1) * n + j] -= entry;
      if (j >= 0 && i === 0) for (let row = 0; row < n; row++) relative[row * n + j] += entry;
    }
  }
  const spectrum = eigenvalues(relative, n);
  return spectrum && hull(spectrum.real)[1];
}
