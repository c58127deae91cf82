// The spectrum of a Jacobian is that of its irreducible blocks. Each is taken by itself, since
// eigenvalues that repeat along a directed chain are lost to rounding in the whole.
import { type Complex, partitionMembers, type SparseMatrix } from "@ks/linalg";
import { irreducibleBlocks, type Mode, rightmostMode, submatrix } from "@ks/linalg/internal";
import type { ArcValues } from "./arcs.js";

/** Nodes that all reach one another. */
export interface Block {
  readonly nodes: readonly number[];
  /** Whether an arc comes in from outside. If none does, the block can turn freely. */
  readonly driven: boolean;
  /** Where a node stands in `nodes`, or −1. */
  placeOf(node: number): number;
}

/** A block's rightmost mode, leaving out rotation. */
export interface BlockMode extends Complex {
  /** If not, the rightmost mode is known only to have a rate of the same sign. */
  readonly isRightmost: boolean;
  /** Whether the sign of the rate is beyond its error. */
  isSure(): boolean;
  /** The derivative of the rate by each arc's slope, or `null` if the mode does not converge. */
  gradient(): ArcValues | null;
}

export function blocksOf(jacobian: SparseMatrix): Block[] {
  const { size, rowStarts, columns, values } = jacobian;
  const partition = irreducibleBlocks(jacobian);
  const { membership } = partition;
  const isDriven = (i: number) => {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      if (values[k] !== 0 && membership[columns[k]] !== membership[i]) return true;
    }
    return false;
  };
  const places = new Int32Array(size);
  return partitionMembers(partition).map((nodes, block) => {
    for (let place = 0; place < nodes.length; place++) places[nodes[place]] = place;
    const placeOf = (node: number) => (membership[node] === block ? places[node] : -1);
    return { nodes, driven: nodes.some(isDriven), placeOf };
  });
}

const ALONE = { byEntry: () => 1, condition: 1 };

/** A block's rightmost mode, leaving out rotation. */
export function modeOf(jacobian: SparseMatrix, { nodes, driven }: Block): Mode | null {
  const { size, rowStarts, columns, values } = jacobian;
  if (nodes.length === 1) {
    const real = values[columns.indexOf(nodes[0], rowStarts[nodes[0]])];
    return { real, imaginary: 0, residual: 0, sensitivity: () => ALONE };
  }
  const block = nodes.length === size ? jacobian : submatrix(jacobian, nodes);
  return rightmostMode(block, { zeroRowSums: !driven });
}

/** A slope adds to entry (i, j) and takes from entry (i, i). Only the block's own entries count. */
export function bySlope(byEntry: (i: number, j: number) => number, block: Block): ArcValues {
  return (i, j) => {
    const [row, column] = [block.placeOf(i), block.placeOf(j)];
    return row < 0 ? 0 : (column < 0 ? 0 : byEntry(row, column)) - byEntry(row, row);
  };
}
