import { doubled } from "@ks/graph/internal";
import type { EdgeBuffer } from "./edge-buffer.js";

/** All edges between two nodes, with `low` ≤ `high`. A loop counts as upward. */
export interface Pair {
  low: number;
  high: number;
  /** The number of edges from low to high, and their total weight. */
  ups: number;
  up: number;
  /** The same from high to low. */
  downs: number;
  down: number;
}

/** Visits each joined pair once, in O(N + E). The object passed to `visit` is reused. */
export function eachPair(size: number, edges: EdgeBuffer, visit: (pair: Pair) => void): void {
  const { count, sources, targets, weights } = edges;
  const ends = new Int32Array(size + 1);
  for (let k = 0; k < count; k++) ends[Math.min(sources[k], targets[k]) + 1]++;
  for (let i = 0; i < size; i++) ends[i + 1] += ends[i];
  const byLow = new Int32Array(count);
  for (let k = 0; k < count; k++) byLow[ends[Math.min(sources[k], targets[k])]++] = k;

  // The present low node's pairs, four tallies each, and where each high node has its own.
  let tallies = new Float64Array(64);
  const places = new Int32Array(size).fill(-1);
  const pair: Pair = { low: 0, high: 0, ups: 0, up: 0, downs: 0, down: 0 };
  for (let low = 0, start = 0; low < size; start = ends[low++]) {
    let pairs = 0;
    for (let slot = start; slot < ends[low]; slot++) {
      const k = byLow[slot];
      const high = Math.max(sources[k], targets[k]);
      if (places[high] < 0) {
        if (4 * pairs === tallies.length) tallies = doubled(tallies);
        places[high] = 4 * pairs;
        byLow[start + pairs++] = high;
      }
      const at = places[high] + (sources[k] === low ? 0 : 2);
      tallies[at]++;
      tallies[at + 1] += weights[k];
    }
    for (let p = 0, at = 0; p < pairs; p++, at += 4) {
      pair.low = low;
      pair.high = byLow[start + p];
      pair.ups = tallies[at];
      pair.up = tallies[at + 1];
      pair.downs = tallies[at + 2];
      pair.down = tallies[at + 3];
      tallies[at] = tallies[at + 1] = tallies[at + 2] = tallies[at + 3] = 0;
      places[pair.high] = -1;
      visit(pair);
    }
  }
}
