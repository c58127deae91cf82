import { findBoundary, minimizeSamples, type Sample } from "@ks/linalg";
import type { Interval, Stability } from "@ks/tuning";
import {
  cheapestMember,
  type Family,
  type Member,
  type Problem,
  spread,
} from "@ks/tuning/internal";

/** The outcome of a search for a member that decays fast enough. */
export interface StableSearch {
  /** `null` if none was found. */
  readonly member: Member | null;
  /** The decay rate of the most stable member found, or 0 if none is stable. */
  readonly fastestDecay: number;
  /** The rate that was asked of the member. */
  readonly minDecay: number;
}

/** A scan can step over a slow stretch. This many can be found and cut out before the search gives up. */
const MOST_REPAIRS = 8;

/**
 * The cheapest member that decays at `minDecay` or faster, by default at half the rate of the most
 * stable one. Every sample takes eigenvalues, so larger networks get a coarser search.
 */
export function cheapestStableMember(
  problem: Problem,
  family: Family,
  allowed: readonly Interval[],
  stabilityAt: (frequency: number) => Stability,
  wantedDecay?: number,
): StableSearch {
  const { size } = problem.network;
  const [samples, precision] = size <= 50 ? [128, 1e-10] : size <= 200 ? [32, 1e-9] : [12, 1e-4];
  const width = family.range[1] - family.range[0];
  const known = new Map<number, Stability>();
  const growthAt = (frequency: number) => {
    const stability = known.get(frequency) ?? stabilityAt(frequency);
    known.set(frequency, stability);
    const rate = stability.growthRate ?? Infinity;
    return stability.verdict === "stable" ? rate : Math.max(rate, 0);
  };
  const sampled = ([low, high]: Interval): Sample[] =>
    [...known.keys()]
      .filter((x) => x >= low && x <= high)
      .sort((a, b) => a - b)
      .map((x) => ({ x, value: growthAt(x) }));

  let fastestDecay = 0;
  for (const interval of allowed) {
    for (const x of spread(interval, samples)) growthAt(x);
    const tolerance = Math.sqrt(precision) * width;
    const { value } = minimizeSamples(growthAt, sampled(interval), { tolerance });
    fastestDecay = Math.max(fastestDecay, -value);
  }
  const minDecay = wantedDecay ?? fastestDecay / 2;
  const failure = { member: null, fastestDecay, minDecay };
  if (fastestDecay === 0 || fastestDecay < minDecay) return failure;

  const shortfall = (frequency: number) =>
    growthAt(frequency) + Math.max(minDecay, Number.MIN_VALUE);
  for (let repair = 0; repair <= MOST_REPAIRS; repair++) {
    const fastEnough = allowed.flatMap((interval) =>
      stretchesWhere(shortfall, sampled(interval), precision * width),
    );
    const cheapest = cheapestMember(problem, family, fastEnough);
    if (!cheapest) break;
    if (shortfall(cheapest.frequency) > 0) continue;
    return { member: { ...cheapest, optimality: "searched" }, fastestDecay, minDecay };
  }
  return failure;
}

/** The intervals on which `f` is at most 0, as far as the scanned points show. */
function stretchesWhere(f: (x: number) => number, scan: readonly Sample[], tolerance: number) {
  const points = scan.map(({ x }) => ({ x, value: f(x) }));
  const holds = (k: number) => points[k]?.value <= 0;
  const edge = (k: number, beyond: number) =>
    points[beyond] ? findBoundary(f, points[k], points[beyond], tolerance) : points[k].x;
  const stretches: Interval[] = [];
  for (let first = 0; first < points.length; first++) {
    if (!holds(first) || holds(first - 1)) continue;
    let last = first;
    while (holds(last + 1)) last++;
    stretches.push([edge(first, first - 1), edge(last, last + 1)]);
  }
  return stretches;
}
