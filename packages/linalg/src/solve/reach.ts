// Depth-first search through U, with the symmetric pruning of Eisenstat and Liu (1993).
import type { SparseMatrix } from "../sparse.js";
import type { PackedRows } from "./packed-rows.js";

/** Finds where a row will have entries once the rows of U so far have reduced it. */
export class Reach {
  /** The last row's free columns, up to `free`, and its steps, from `top` on. Views would cost more. */
  readonly found: Int32Array;
  free = 0;
  top = 0;
  private readonly pattern: SparseMatrix;
  private readonly upper: PackedRows;
  /** The step that pivots on each column, or −1. */
  private readonly stepOf: Int32Array;
  /** The search needs a row of U only up to here. */
  private readonly ends: Int32Array;
  private readonly pruned: Uint8Array;
  private readonly seenBy: Int32Array;
  private readonly path: Int32Array;
  private readonly next: Int32Array;

  constructor(pattern: SparseMatrix, upper: PackedRows) {
    const { size } = pattern;
    this.pattern = pattern;
    this.upper = upper;
    this.stepOf = new Int32Array(size).fill(-1);
    this.ends = new Int32Array(size);
    this.pruned = new Uint8Array(size);
    this.seenBy = new Int32Array(size).fill(-1);
    this.path = new Int32Array(size);
    this.next = new Int32Array(size);
    this.found = new Int32Array(size);
  }

  /** Finds the steps that act on a row, each before those it affects, and its columns without a pivot. */
  search(row: number): void {
    const { stepOf, ends, seenBy, path, next, found, pattern } = this;
    const { starts, columns } = this.upper;
    let free = 0;
    let top = found.length;
    let depth = -1;
    for (let k = pattern.rowStarts[row]; depth >= 0 || k < pattern.rowStarts[row + 1]; ) {
      if (depth >= 0 && next[depth] === ends[path[depth]]) {
        found[--top] = path[depth--];
        continue;
      }
      const j = depth < 0 ? pattern.columns[k++] : columns[next[depth]++];
      if (seenBy[j] === row) continue;
      seenBy[j] = row;
      if (stepOf[j] < 0) found[free++] = j;
      else {
        path[++depth] = stepOf[j];
        next[depth] = starts[stepOf[j]];
      }
    }
    this.free = free;
    this.top = top;
  }

  /** Takes in a finished row of U. An earlier row that leads to it need not repeat its columns. */
  close(step: number, pivot: number): void {
    const { stepOf, ends, pruned, found } = this;
    const { starts, columns, values } = this.upper;
    stepOf[pivot] = step;
    ends[step] = starts[step + 1];
    for (let place = this.top; place < found.length; place++) {
      const earlier = found[place];
      if (pruned[earlier]) continue;
      let k = starts[earlier];
      while (k < ends[earlier] && columns[k] !== pivot) k++;
      if (k === ends[earlier]) continue;
      let kept = starts[earlier];
      for (k = kept; k < ends[earlier]; k++) {
        const column = columns[k];
        if (stepOf[column] < 0) continue;
        const value = values[k];
        columns[k] = columns[kept];
        values[k] = values[kept];
        columns[kept] = column;
        values[kept++] = value;
      }
      ends[earlier] = kept;
      pruned[earlier] = 1;
    }
  }
}
