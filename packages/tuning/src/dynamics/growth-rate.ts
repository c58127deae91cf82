import { partitionMembers, rightmostEigenvalue, type SparseMatrix } from "@ks/linalg";
import { irreducibleBlocks, submatrix } from "@ks/linalg/internal";

/**
 * The largest real part in the spectrum of −K M, leaving out rotation. Each irreducible block is taken
 * by itself, since eigenvalues that repeat along a directed chain are lost to rounding in the whole.
 */
export function growthRateOf(laplacian: SparseMatrix, coupling: number): number | null {
  const jacobian = { ...laplacian, values: laplacian.values.map((value) => -coupling * value) };
  const { rowStarts, columns, values } = jacobian;
  const partition = irreducibleBlocks(jacobian);
  const { membership } = partition;
  let rate = -Infinity;
  let undriven = 0;
  for (const nodes of partitionMembers(partition)) {
    let driven = false;
    let diagonal = 0;
    for (const i of nodes) {
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        if (columns[k] === i) diagonal = values[k];
        else if (values[k] !== 0 && membership[columns[k]] !== membership[i]) driven = true;
      }
    }
    // Each undriven block can turn freely: the first is the rotation, and any other is marginal.
    if (!driven && ++undriven > 1) rate = Math.max(rate, 0);
    if (nodes.length === 1) {
      if (driven) rate = Math.max(rate, diagonal);
      continue;
    }
    const block = partition.count === 1 ? jacobian : submatrix(jacobian, nodes);
    const rightmost = rightmostEigenvalue(block, { zeroRowSums: !driven });
    if (!rightmost) return null;
    rate = Math.max(rate, rightmost.real);
  }
  return rate + 0;
}
