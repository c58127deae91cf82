import type { ChangeLines } from "@ks/cost";
import { listLabels, type Network } from "@ks/graph";
import { NoSolutionError } from "@ks/linalg";
import { figure } from "../messages.js";
import type { Price } from "../price.js";

/** A closed stretch of collective frequencies, in radians per unit of time. */
export type Interval = readonly [low: number, high: number];

/** A family as the optimiser sees it: the change at each node as a function of Ω. */
export interface Family {
  readonly range: Interval;
  /** Values of Ω this close differ by rounding alone. */
  readonly rounding: number;
  /** The Ω at which each node needs no change, or NaN where there is no single one. */
  readonly roots: Float64Array;
  /** The changes, if they are straight lines in Ω. */
  readonly lines: ChangeLines | null;
  /** The least coupling at which the family exists, or `null` if any will do. */
  readonly minimumCoupling: number | null;
  isMovable(node: number): boolean;
  /** Brings a setting into its principal range: it wraps the lags of the sine model. */
  principal(setting: number): number;
  changesAt(collectiveFrequency: number, out: Float64Array): Float64Array;
  /** The Ω at which a movable node has this change, inside the range or not. NaN if it never has. */
  frequencyAt(node: number, change: number): number;
  /** The open stretches of Ω on which a movable node's lag is larger than `maxLag` in size. */
  excess(node: number, maxLag: number): Interval[];
  /** The cheapest Ω of an interval, if the cost's promises prove it, and otherwise `null`. */
  prove(price: Price, interval: Interval): number | null;
}

/** A sum below this share of Σ_j |W_ij| is zero up to rounding. */
export const CANCELLED = 1e-12;

export function isWithin(family: Family, frequency: number, [low, high]: Interval): boolean {
  return frequency >= low - family.rounding && frequency <= high + family.rounding;
}

export function clamp(x: number, [low, high]: Interval): number {
  return Math.min(high, Math.max(low, x));
}

/** Ω ↦ the cost of that member. */
export function costAlong(family: Family, price: Price): (frequency: number) => number {
  const changes = new Float64Array(family.roots.length);
  return (frequency) => price.of(family.changesAt(frequency, changes));
}

/**
 * The Ω set by the nodes that no lag can move, or `null` if there are none. `frequencies` holds the
 * frequency at which each runs, give or take its `slack`.
 */
export function fixedFrequency(
  network: Network,
  immovable: readonly number[],
  frequencies: Float64Array,
  slack: (node: number) => number,
): number | null {
  if (immovable.length === 0) return null;
  const [first] = immovable;
  const other = immovable.find(
    (i) => Math.abs(frequencies[i] - frequencies[first]) > slack(i) + slack(first),
  );
  if (other === undefined) return frequencies[first];
  const nodes = [network.labels[first], network.labels[other]];
  throw new NoSolutionError(
    "immovable-nodes",
    `No lags can lock this target: the inputs of nodes ${listLabels(nodes)} cancel or are missing, ` +
      `so no lag moves them, and they run at ${figure(frequencies[first])} and ` +
      `${figure(frequencies[other])}. Change the target, or adjust the frequencies instead.`,
    { nodes },
  );
}
