// Ten million labels take gigabytes as strings, so a file that may have more is counted first.
import { LIMITS } from "@ks/graph";
import { beyondLimit } from "../refusals.js";
import { Cursor } from "../text/cursor.js";
import { DistinctCount } from "../text/distinct-count.js";
import type { Table } from "../text/table.js";
import type { EdgeColumns } from "./edge-columns.js";

const STRIDE = 1 << 18;

/** A function to call at each new label of an edge list, with the offset of its row. */
export function labelLimit(table: Table, columns: EdgeColumns): (offset: number) => void {
  let labels = 0;
  let before = 0;
  let pace = 0;
  let isCounted = false;
  return (offset) => {
    if (++labels % STRIDE > 0 || isCounted) return;
    const bytes = offset - before;
    const expected = labels + (STRIDE * (table.bytes.length - offset)) / bytes;
    // Where new labels come ever more slowly, the file is running out of them.
    const isSteady = labels > STRIDE && (bytes < 1.1 * pace || labels > 8 * STRIDE);
    [before, pace] = [offset, bytes];
    if (expected < 0.7 * LIMITS.nodes || !isSteady) return;
    isCounted = true;
    countLabels(table, columns);
  };
}

function countLabels({ bytes, separator, rows }: Table, { first, source, target }: EdgeColumns) {
  const distinct = new DistinctCount(bytes);
  for (const cursor = new Cursor(bytes, separator, rows[first]); cursor.next(); ) {
    cursor.tally(source, distinct);
    cursor.tally(target, distinct);
    if (distinct.count > LIMITS.nodes) throw beyondLimit("nodes");
  }
}
