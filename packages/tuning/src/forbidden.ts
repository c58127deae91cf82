import { type Price, unlessRefused } from "./price.js";

/** In radians for lags. A node that may take none of these changes counts as one that may take none. */
const TRIED_CHANGES = [1e-9, 1e-3, 0.1, 0.5, 1].flatMap((size) => [size, -size]);

/**
 * The first `most` of `size` nodes, or edges, at which a cost forbids any change. Whole groups are
 * tried at once, so a cost that forbids none is evaluated twice.
 */
export function forbiddenNodes(
  price: Price,
  size: number,
  frequency: number,
  most = Infinity,
): number[] {
  const allows = (from: number, to: number, change: number) => {
    const changes = new Float64Array(size).fill(change, from, to);
    return unlessRefused(() => price.of(changes, frequency), 0) < Infinity;
  };
  const found: number[] = [];
  const look = (from: number, to: number) => {
    if (found.length >= most || TRIED_CHANGES.some((change) => allows(from, to, change))) return;
    if (to - from === 1) return void found.push(from);
    look(from, (from + to) >>> 1);
    look((from + to) >>> 1, to);
  };
  if (!price.marginal && allows(0, size, 0)) look(0, size);
  return found;
}
