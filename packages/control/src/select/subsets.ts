import type { Checkpoint } from "@ks/tuning/internal";
import type { Gram } from "./gram.js";

/** The number of ways to choose `count` of `size`. */
export function binomial(size: number, count: number): number {
  let ways = 1;
  for (let k = 0; k < Math.min(count, size - count); k++) ways = (ways * (size - k)) / (k + 1);
  return Math.round(ways);
}

/** Least squares without bounds over sets of candidates: value − cᵀ G⁻¹ c. */
export interface Relaxation {
  readonly gram: Gram;
  /** c. */
  readonly slopes: Float64Array;
  readonly value: number;
}

/** What rounding may take from a bound, as a share of the value, if the columns are orthogonal. */
const ROUNDING = 1e-11;

/**
 * Calls `visit` with every set of `count` places whose least squares may be `limit()` or below. Sets
 * that begin alike share the rows of a Cholesky factor, so that each costs O(count).
 */
export function visitSubsets(
  { gram, slopes, value }: Relaxation,
  count: number,
  search: { limit(): number; visit(places: readonly number[]): void; checkpoint: Checkpoint },
): void {
  const size = slopes.length;
  const total = binomial(size, count);
  const perDepth = (first: Float64Array) => Array.from({ length: count }, () => first.slice());
  const [rows, rests, pulls] = [perDepth(slopes), perDepth(gram.squares), perDepth(slopes)];
  const places = new Array<number>(count);
  let done = 0;

  const extend = (depth: number, from: number, left: number, independence: number) => {
    const [rest, pull, row] = [rests[depth], pulls[depth], rows[depth]];
    const isLast = depth === count - 1;
    let limit = search.limit();
    for (let k = from; k <= size - count + depth; k++) {
      const remaining = left - pull[k] ** 2 / rest[k];
      const least = Math.min(independence, Math.max(0, rest[k]) / gram.squares[k]);
      places[depth] = k;
      if (isLast) {
        // Nearly dependent columns leave no digits, and NaN fails the test too: such a set is visited.
        if (remaining - (ROUNDING * value) / least > limit) continue;
        search.visit(places);
        limit = search.limit();
        continue;
      }
      const products = gram.row(k);
      const root = Math.sqrt(rest[k]);
      const [nextRest, nextPull] = [rests[depth + 1], pulls[depth + 1]];
      for (let m = k + 1; m < size; m++) {
        let product = products[m];
        for (let d = 0; d < depth; d++) product -= rows[d][k] * rows[d][m];
        row[m] = product / root;
        nextRest[m] = rest[m] - row[m] ** 2;
        nextPull[m] = pull[m] - (row[m] * pull[k]) / root;
      }
      extend(depth + 1, k + 1, remaining, least);
      if (depth === count - 2) done += size - k - 1;
      if (depth < 2) search.checkpoint(done / total);
    }
  };
  extend(0, 0, value, 1);
}
