// How a network's edges are laid out for assembly/coupling.ts. Sparse ones go in slices of four rows
// of equal length, the SELL-C-σ format of Kreutzer et al., SIAM J. Sci. Comput. 36 (2014).
import type { Network, SparseMatrix } from "@ks/graph";
import { slotOrder } from "./ordering.js";

export interface Layout {
  /** The function in assembly/coupling.ts that reads it. */
  readonly kind: "unweighted" | "sparse" | "shifted" | "dense" | "allToAll";
  /** The node in each slot. */
  readonly nodes: Int32Array;
  /** The size of the edges, in units of 8 bytes. */
  readonly length: number;
  /** The factor of a node's row that is left out of the edges. */
  rowWeight(node: number): number;
  /**
   * Fills zeroed `edges`. `pairs` is the address of the first pair, and a zero pair follows the last.
   * Only shifted edges depend on the order of the wave.
   */
  write(edges: Float64Array, pairs: number, order: number): void;
}

const ROWS = 4;
/** From this share of non-zero entries, multiplying by the zeros is faster than skipping them. */
const DENSE_SHARE = 0.6;

/** The fastest layout for a network whose vectors are padded to `slots` numbers. */
export function chooseLayout(
  network: Network,
  slots: number,
  shifts: Float64Array | null = null,
): Layout {
  const { size, allToAllWeight, arcs } = network;
  if (shifts) return slicedLayout(network.weights, slots, true, shifts);
  if (allToAllWeight !== null) {
    const nodes = naturalOrder(size);
    return { kind: "allToAll", nodes, length: 0, rowWeight: () => allToAllWeight, write() {} };
  }
  const weighted = !hasUniformRows(network.weights);
  return weighted && arcs > DENSE_SHARE * slots ** 2
    ? denseLayout(network.weights, slots)
    : slicedLayout(network.weights, slots, weighted, null);
}

function naturalOrder(size: number): Int32Array {
  return new Int32Array(size).map((_, i) => i);
}

function hasUniformRows({ size, rowStarts, values }: SparseMatrix): boolean {
  for (let i = 0; i < size; i++) {
    for (let k = rowStarts[i] + 1; k < rowStarts[i + 1]; k++) {
      if (values[k] !== values[k - 1]) return false;
    }
  }
  return true;
}

function denseLayout({ size, rowStarts, columns, values }: SparseMatrix, slots: number): Layout {
  return {
    kind: "dense",
    nodes: naturalOrder(size),
    length: slots ** 2,
    rowWeight: () => 1,
    write(edges) {
      for (let i = 0; i < size; i++) {
        const first = (i - (i % ROWS)) * slots + (i % ROWS);
        for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
          edges[first + ROWS * columns[k]] = values[k];
        }
      }
    },
  };
}

function slicedLayout(
  matrix: SparseMatrix,
  slots: number,
  weighted: boolean,
  shifts: Float64Array | null,
): Layout {
  const { size, rowStarts, columns, values } = matrix;
  const nodes = slotOrder(matrix);
  const slotOf = new Int32Array(size);
  const widths = new Int32Array(slots / ROWS);
  for (let slot = 0; slot < size; slot++) {
    const i = nodes[slot];
    slotOf[i] = slot;
    widths[slot >> 2] = Math.max(widths[slot >> 2], rowStarts[i + 1] - rowStarts[i]);
  }
  // Four addresses take two units, and their weights four more, or eight if complex. A slice's end takes one.
  const stride = shifts ? 10 : weighted ? 6 : 2;

  function write(edges: Float64Array, pairs: number, order: number): void {
    const words = new Uint32Array(edges.buffer, edges.byteOffset, 2 * edges.length);
    for (let slice = 0, start = 1; slice < widths.length; slice++) {
      const end = start + stride * widths[slice];
      words[2 * (start - 1)] = edges.byteOffset + 8 * end;
      for (let row = 0; row < ROWS; row++) {
        const slot = ROWS * slice + row;
        let k = slot < size ? rowStarts[nodes[slot]] : 0;
        const last = slot < size ? rowStarts[nodes[slot] + 1] : 0;
        for (let at = start; at < end; at += stride, k++) {
          words[2 * at + row] = pairs + 16 * (k < last ? slotOf[columns[k]] : slots);
          if (!weighted || k >= last) continue;
          edges[at + 2 + row] = shifts ? values[k] * Math.cos(order * shifts[k]) : values[k];
          if (shifts) edges[at + 6 + row] = values[k] * Math.sin(order * shifts[k]);
        }
      }
      start = end + 1;
    }
  }

  return {
    kind: shifts ? "shifted" : weighted ? "sparse" : "unweighted",
    nodes,
    length: widths.reduce((sum, width) => sum + 1 + stride * width, 0),
    rowWeight: (i) => (weighted || rowStarts[i] === rowStarts[i + 1] ? 1 : values[rowStarts[i]]),
    write,
  };
}
