import type { ByLabel } from "@ks/linalg";
import { gatherNotes, type Keys, keys } from "@ks/linalg";
import type { DynamicsClass } from "../dynamics/dynamics.js";
import { badOption } from "../messages.js";
import { checkNodeValues } from "../node-values.js";
import { type Problem, poseProblem, TUNING_KEYS, type TuningOptions } from "../problem.js";
import type { FamilyProfile } from "../results.js";
import type { OscillatorSystem } from "../system.js";
import { costAlong, type Family, type Interval, withChanges } from "./family.js";
import { familyOf, memberAt, sharesJacobian } from "./problem-family.js";
import { naturalWindow, spread } from "./search.js";
import { hull } from "./straight.js";

/** Options of a family's profile in either model. */
export interface ProfileOptions extends TuningOptions {
  /** How many members are sampled, from 2 to 100,000. By default fewer on larger networks. */
  readonly samples?: number;
  /** A collective frequency that must be among the samples, such as that of a tuning. */
  readonly including?: number;
  /** The lags of that tuning. The family on its roots is then sampled, and not the restoring one. */
  readonly through?: ArrayLike<number> | ByLabel;
}

/** In multiplications: some seconds. */
const PROFILE_WORK = 5e9;
/** The ends of a stretch are seldom stable, so a narrow one needs samples between them. */
const FEWEST_STEPS = 4;

const KEYS: Keys<ProfileOptions> = keys("samples including through", TUNING_KEYS);

/** Samples the cost and the verdict along a family. */
export function profileOf(
  Model: DynamicsClass,
  system: OscillatorSystem,
  options: ProfileOptions,
): FamilyProfile {
  const problem = poseProblem(Model, system, options, KEYS);
  const family = familyThrough(problem, options);
  const { samples = usualSamples(problem), including } = options;
  if (!Number.isInteger(samples) || samples < 2 || samples > 1e5) {
    throw badOption(`The number of samples is ${samples}. Give a whole number from 2 to 100000.`);
  }
  const ranges = Number.isFinite(family.ranges[0][0])
    ? family.ranges
    : [shownWindow(family, including)];
  const length = ranges.reduce((sum, [low, high]) => sum + high - low, 0);
  const stepsOn = ([low, high]: Interval) =>
    Math.max(ranges.length > 1 ? FEWEST_STEPS : 1, ((samples - 1) * (high - low)) / length || 0);
  const points = new Set(ranges.flatMap((range) => spread(range, stepsOn(range))));
  if (
    including !== undefined &&
    ranges.some(([low, high]) => including >= low && including <= high)
  )
    points.add(including);
  const frequencies = [...points].sort((a, b) => a - b);
  const costAt = costAlong(family, problem.price);
  const verdictAt = (frequency: number) => {
    const [tuned, state] = memberAt(problem, family, frequency);
    return tuned.verdict(state);
  };
  const common = sharesJacobian(problem) && verdictAt(frequencies[0]);
  return {
    collectiveFrequencies: Float64Array.from(frequencies),
    costs: frequencies.map(costAt).map((cost) => (cost < Infinity ? cost : null)),
    verdicts: frequencies.map((frequency) => common || verdictAt(frequency)),
    ranges,
    ...gatherNotes(problem),
  };
}

/** Under delays few members have a proof of stability, and each other one takes a characteristic root. */
function usualSamples({ network, dynamics }: Problem): number {
  const affordable = dynamics.turnsWithFrequency
    ? Math.max(11, Math.floor(PROFILE_WORK / dynamics.rateWork()))
    : Infinity;
  return Math.min(affordable, network.arcs > 1e6 ? 41 : 161);
}

function familyThrough(problem: Problem, { including, through }: ProfileOptions): Family {
  const family = familyOf(problem);
  if (!family.onRoots || !through || including === undefined) return family;
  const lags = checkNodeValues(problem.network, through, "lags");
  const { firmest } = family;
  const isOn = (change: number, i: number) =>
    Math.abs(family.principal(problem.present[i] + change - lags[i])) < 1e-9;
  const passes = (one: Family) => one.changesAt(including, lags.slice()).every(isOn);
  if (firmest && !passes(family) && passes(firmest)) return firmest;
  const gains = problem.dynamics
    .with({ lags })
    .gains({ phases: problem.target, collectiveFrequency: including });
  const free = [...lags.keys()].filter((i) => !family.isMovable(i));
  const changes = new Map(free.map((i) => [i, family.principal(lags[i] - problem.present[i])]));
  // At an end of the family a node's two roots meet, and rounding gives its gain a sign.
  const noise = problem.dynamics
    .reaches()
    .map((reach) => (1e-7 * reach) / problem.dynamics.system.coupling);
  return withChanges(
    family.onRoots(Uint8Array.from(gains, (gain, i) => Number(gain < -noise[i]))),
    changes,
  );
}

/** The part of an endless family that is shown: its roots, with a margin. */
function shownWindow(family: Family, including = NaN): Interval {
  const [low, high] = hull(Float64Array.of(...hull(family.roots), including));
  const [from, to] = naturalWindow(family);
  const margin = high - low > 1e3 * family.rounding ? 0.1 * (high - low) : 0.05 * (to - from);
  return [low - margin, high + margin];
}
