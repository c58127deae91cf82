import { partitionMembers, type SparseMatrix } from "@ks/linalg";
import { irreducibleBlocks, type Mode, rightmostMode, submatrix } from "@ks/linalg/internal";
import type { ArcValues } from "./arcs.js";

/** The rightmost mode of a Jacobian, leaving out rotation. */
export interface Growth {
  readonly rate: number;
  /** The derivative of the rate by each arc's slope, or `null` if the mode does not converge. */
  gradient(): ArcValues | null;
}

/** Nodes that all reach one another. */
interface Block {
  readonly nodes: readonly number[];
  /** Whether an arc comes in from outside. If none does, the block can turn freely. */
  readonly driven: boolean;
}

/**
 * The growth under −K M. Each irreducible block is taken by itself, since eigenvalues that repeat
 * along a directed chain are lost to rounding in the whole.
 */
export function growthOf(laplacian: SparseMatrix, coupling: number): Growth | null {
  const jacobian = { ...laplacian, values: laplacian.values.map((value) => -coupling * value) };
  const blocks = blocksOf(jacobian);
  // The first block that turns freely is the rotation, and any other is marginal.
  const isSplit = blocks.filter(({ driven }) => !driven).length > 1;
  let growth: Growth = { rate: isSplit ? 0 : -Infinity, gradient: () => () => 0 };
  for (const block of blocks) {
    if (!block.driven && block.nodes.length === 1) continue;
    const mode = modeOf(jacobian, block);
    if (!mode) return null;
    if (mode.real <= growth.rate) continue;
    growth = { rate: mode.real + 0, gradient: () => gradientOf(mode, block, jacobian.size) };
  }
  return growth;
}

function blocksOf(jacobian: SparseMatrix): Block[] {
  const { rowStarts, columns, values } = jacobian;
  const partition = irreducibleBlocks(jacobian);
  const { membership } = partition;
  const isDriven = (i: number) => {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      if (values[k] !== 0 && membership[columns[k]] !== membership[i]) return true;
    }
    return false;
  };
  return partitionMembers(partition).map((nodes) => ({ nodes, driven: nodes.some(isDriven) }));
}

const ALONE = {
  imaginary: 0,
  residual: 0,
  sensitivity: () => ({ byEntry: () => 1, condition: 1 }),
};

function modeOf(jacobian: SparseMatrix, { nodes, driven }: Block): Mode | null {
  const { size, rowStarts, columns, values } = jacobian;
  if (nodes.length === 1) {
    return { ...ALONE, real: values[columns.indexOf(nodes[0], rowStarts[nodes[0]])] };
  }
  const block = nodes.length === size ? jacobian : submatrix(jacobian, nodes);
  return rightmostMode(block, { zeroRowSums: !driven });
}

/** A slope adds to entry (i, j) and takes from entry (i, i). Only the block's own entries count. */
function gradientOf(mode: Mode, { nodes }: Block, size: number): ArcValues | null {
  const byEntry = mode.sensitivity()?.byEntry;
  if (!byEntry) return null;
  const places = new Int32Array(size).fill(-1);
  for (const [place, node] of nodes.entries()) places[node] = place;
  return (i, j) => {
    const [row, column] = [places[i], places[j]];
    return row < 0 ? 0 : (column < 0 ? 0 : byEntry(row, column)) - byEntry(row, row);
  };
}
