import { InputError } from "@ks/linalg";
import type { Dynamics, LockedState } from "../dynamics/dynamics.js";
import { warned } from "../messages.js";
import type { Price } from "../price.js";
import type { Problem } from "../problem.js";
import { isPinned } from "./allowed.js";
import { type Family, type Interval, inside, spanOf } from "./family.js";
import { searchCheapest } from "./search.js";

/** All the lags that lock one target. They form a curve with one parameter, the collective frequency. */
export interface LagFamily {
  /** From its first collective frequency to its last. One point if a node that no lag can move fixes it. */
  readonly range: Interval;
  /** The parts of `range` on which it exists. Only delays leave gaps. */
  readonly ranges?: readonly Interval[];
  /** The lags, in radians, that lock the target at this collective frequency. */
  lagsAt(collectiveFrequency: number): Float64Array;
}

/** The changes, to lags or to frequencies, that lock the target. */
export function familyOf(problem: Problem): Family {
  const { dynamics, target, adjust, collectiveFrequency, price, maxLag } = problem;
  const pins = collectiveFrequency === null ? [] : [collectiveFrequency];
  if (adjust === "lags") return dynamics.lagFamily(target, pins, maxLag);
  const family = dynamics.frequencyFamily(target, pins);
  const isCutShort = dynamics.turnsWithFrequency && !isPinned(problem);
  return isCutShort && !price.marginal ? widened(family, price) : family;
}

/**
 * Frequencies can lock a target at any Ω. Under delays their family covers only the window in which
 * the changes are least, so this adds a second one about the Ω that the cost likes best.
 */
function widened(family: Family, price: Price): Family {
  const [low, high] = spanOf(family);
  const { x } = searchCheapest(family, price, [-Infinity, Infinity]);
  if (x >= low && x <= high) return family;
  const half = Math.min((high - low) / 2, Math.max(low - x, x - high));
  const ranges = [...family.ranges, [x - half, x + half] as const];
  return { ...family, ranges: ranges.sort((a, b) => a[0] - b[0]) };
}

/** The tuned equation and its locked state, for the member with this collective frequency. */
export function memberAt(
  problem: Problem,
  family: Family,
  frequency: number,
): [Dynamics, LockedState] {
  const { dynamics, adjust, present, target } = problem;
  const changes = family.changesAt(frequency, new Float64Array(present.length));
  const setting = changes.map((change, i) => family.principal(present[i] + change));
  return [dynamics.with({ [adjust]: setting }), { phases: target, collectiveFrequency: frequency }];
}

/** Whether all members have one Jacobian, and so are equally stable. */
export function sharesJacobian({ dynamics, adjust }: Problem): boolean {
  return dynamics.isLinear || (adjust === "frequencies" && !dynamics.turnsWithFrequency);
}

export function lagFamilyOf(problem: Problem): LagFamily {
  const family = warned(familyOf(problem), problem);
  const [low, high] = spanOf(family);
  return {
    range: [low, high],
    ranges: family.ranges,
    lagsAt(frequency) {
      if (Number.isFinite(frequency) && inside(family, [frequency]).length > 0) {
        return memberAt(problem, family, frequency)[0].system.lags;
      }
      throw new InputError(
        "outside-family",
        `No lags lock the target at the collective frequency ${frequency}. ` +
          `Give a finite one from ${family.ranges.map((ends) => ends.join(" to ")).join(", or from ")}.`,
      );
    },
  };
}
