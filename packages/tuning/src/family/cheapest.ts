import { largest } from "@ks/cost";
import type { Sample } from "@ks/linalg";
import { figure } from "../messages.js";
import { bindCost, type Price } from "../price.js";
import type { Problem } from "../problem.js";
import type { Optimality } from "../results.js";
import { clamp, costAlong, type Family, type Interval } from "./family.js";
import { naturalWindow, searchCheapest } from "./search.js";

/** One member of a family: its collective frequency, and how it was chosen. */
export interface Member {
  readonly frequency: number;
  readonly optimality: Optimality;
  readonly cost: number;
}

/** Costs that differ by less than this share are equal up to rounding. */
const SAME_COST = 1e-14;
/** A proof is refuted by a member that is cheaper by this share, far beyond any rounding. */
const REFUTED = 1e-7;

/** The cheapest member within the intervals, or `null` if the cost forbids all that were tried. */
export function cheapestMember(
  problem: Problem,
  family: Family,
  intervals: readonly Interval[],
): Member | null {
  const { price } = problem;
  const costAt = costAlong(family, price);
  let best: Sample | null = null;
  let optimality: Optimality = "proven";
  for (const interval of intervals) {
    const proven = interval[0] === interval[1] ? interval[0] : family.prove(price, interval);
    let found: Sample;
    if (proven === null) {
      optimality = "searched";
      found = search(problem, family, interval);
    } else {
      found = { x: proven, value: costAt(proven) };
      checkProof(family, price, found, interval);
    }
    if (!family.lines || proven === null) found = snapToRoot(family, costAt, found, interval);
    if (found.value < (best?.value ?? Infinity)) best = found;
  }
  return best && { frequency: best.x, optimality, cost: best.value };
}

function search(problem: Problem, family: Family, interval: Interval): Sample {
  const found = searchCheapest(family, problem.price, interval);
  if (found.value < Infinity) return found;
  // A cost that forbids large changes may leave a window too narrow for the scan. If there is one,
  // it holds the member whose largest change is least.
  const gentlest = family.prove(bindCost(largest, problem.network), interval);
  return gentlest === null ? found : searchCheapest(family, problem.price, interval, [gentlest]);
}

/** Moves to the nearest Ω that leaves a node unchanged, the lower first, if that costs no more. */
function snapToRoot(
  family: Family,
  costAt: (frequency: number) => number,
  found: Sample,
  interval: Interval,
): Sample {
  let [below, above] = [-Infinity, Infinity];
  for (const root of family.roots) {
    if (root < found.x) below = Math.max(below, root);
    else if (root >= found.x) above = Math.min(above, root);
  }
  for (const x of [below, above]) {
    if (!Number.isFinite(x) || x !== clamp(x, interval)) continue;
    const value = costAt(x);
    if (value <= found.value + SAME_COST * Math.abs(found.value)) return { x, value };
  }
  return found;
}

/** A proof rests on the cost's promises. `{ ...absolute, evaluate }` inherits false ones, so try them. */
function checkProof(family: Family, price: Price, claimed: Sample, interval: Interval): void {
  if (interval[0] === interval[1]) return;
  const [low, high] =
    family.lines || interval[1] - interval[0] === Infinity ? naturalWindow(family) : interval;
  const costAt = costAlong(family, price);
  for (const share of [-0.3, 0.3, -0.03, 0.03, -1e-3, 1e-3, -1e-5, 1e-5]) {
    const x = clamp(claimed.x + share * (high - low), interval);
    const value = costAt(x);
    if (value >= claimed.value || claimed.value - value <= REFUTED * Math.abs(value)) continue;
    if (Math.abs(x - claimed.x) <= 16 * family.rounding) continue;
    throw price.fault(
      `breaks its promises: they make ${figure(claimed.value)} its least value, but another ` +
        `member costs ${figure(value)}. Correct marginalPrices and minimizeOnLines, or leave them out.`,
    );
  }
}
