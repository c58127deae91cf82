import { type Price, unlessRefused } from "./price.js";

/** In radians for lags. A node that may take none of these changes counts as one that may take none. */
const TRIED_CHANGES = [1e-9, 1e-3, 0.1, 0.5, 1].flatMap((size) => [size, -size]);
/** A single node is also tried at up to this many changes within ±π, as far as this many node evaluations go. */
const [MOST_STEPS, WORK] = [128, 2e8];

/** The sizes of change at which one of `size` nodes is tried alone, from the largest. */
export function trialSizes(size: number): number[] {
  const steps = Math.min(MOST_STEPS, Math.floor(WORK / (2 * size ** 2)));
  return Array.from({ length: steps }, (_, k) => (Math.PI * (steps - k)) / steps);
}

/**
 * The first `most` of `size` nodes, or edges, at which a cost forbids all changes that are tried. Whole groups are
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
    if (to - from === 1) {
      const isAllowed = (step: number) => allows(from, to, step) || allows(from, to, -step);
      return void (trialSizes(size).some(isAllowed) || found.push(from));
    }
    look(from, (from + to) >>> 1);
    look((from + to) >>> 1, to);
  };
  if (!price.marginal && allows(0, size, 0)) look(0, size);
  return found;
}
