import { gatherNotes, type Keys, keys, NoSolutionError, note } from "@ks/linalg";
import type {
  FamilyProfile,
  LagFamily,
  Landscape,
  LandscapeOptions,
  OscillatorSystem,
  ProfileOptions,
  ProgressOptions,
  Target,
  Tuning,
  TuningOptions,
} from "@ks/tuning";
import {
  allowedIntervals,
  badOption,
  checkpointOf,
  chooseMember,
  familyOf,
  figure,
  lagFamilyOf,
  landscapeOf,
  memberAt,
  PROGRESS_KEYS,
  type Problem,
  poseProblem,
  profileOf,
  sharesJacobian,
  TUNING_KEYS,
  tuningOf,
} from "@ks/tuning/internal";
import { SineDynamics } from "../dynamics/sine.js";
import { cheapestStableMember } from "./stable-member.js";

/** Options of {@link tuneExact}. */
export interface ExactTuningOptions extends TuningOptions, ProgressOptions {
  /** Asks for the cheapest member whose disturbances decay at least at this rate, per unit of time. */
  readonly minDecay?: number;
  /** Returns the cheapest member even if it is not stable and others are. */
  readonly allowUnstable?: boolean;
}

export const EXACT_KEYS: Keys<ExactTuningOptions> = keys(
  "minDecay allowUnstable",
  TUNING_KEYS,
  PROGRESS_KEYS,
);

/**
 * The cheapest lags that lock a target in the sine model, among those on which every node restores
 * itself. If that member is not stable, it returns the cheapest that decays at least half as fast as
 * the most stable one, with a note. If none is stable it returns the cheapest, so read `stability`.
 *
 * @example
 * const { lags, stability } = tuneExact({ network: karate(), frequencies }, { target: sync });
 */
export function tuneExact(system: OscillatorSystem, options: ExactTuningOptions = {}): Tuning {
  return stableTuning(poseProblem(SineDynamics, system, options, EXACT_KEYS), options);
}

/** The member of a problem's family that the rule on stability picks. */
export function stableTuning(problem: Problem, options: ExactTuningOptions): Tuning {
  const { minDecay, allowUnstable } = checkStabilityRule(options);
  const family = familyOf(problem);
  const allowed = allowedIntervals(problem, family);
  const rate = { growthRate: options.growthRate || minDecay !== undefined };
  const first = tuningOf(problem, family, chooseMember(problem, family, allowed), rate);
  const { verdict, growthRate } = first.stability;
  const fastEnough = !minDecay || (growthRate !== null && -growthRate >= minDecay);
  if ((verdict === "stable" && fastEnough) || allowUnstable) return first;
  if (verdict === "unknown" && minDecay === undefined) return first;
  if (first.cost.optimality === "pinned" || sharesJacobian(problem)) {
    if (minDecay === undefined) return first;
    throw tooSlow(minDecay, verdict === "stable" ? -(growthRate ?? 0) : 0);
  }

  let tried = 0;
  const stabilityAt = (frequency: number) => {
    checkpointOf(options)(1 - 0.96 ** tried++);
    const [tuned, state] = memberAt(problem, family, frequency);
    return tuned.stability(state, { growthRate: true });
  };
  const search = cheapestStableMember(problem, family, allowed, stabilityAt, minDecay);
  options.onProgress?.(1);
  if (search.member) {
    const fault = verdict === "stable" ? "decays too slowly" : `is ${verdict}`;
    const rule = minDecay === undefined ? ", half that of the most stable member," : "";
    const tuning = tuningOf(problem, family, search.member, { growthRate: true });
    const why =
      `The cheapest member costs ${figure(first.cost.value)} but ${fault}. This is the cheapest ` +
      `found with a decay rate of ${figure(search.minDecay)}${rule} or more.`;
    return { ...tuning, ...gatherNotes(tuning, note("cheapest-not-stable", why)) };
  }
  if (minDecay !== undefined) throw tooSlow(minDecay, search.fastestDecay);
  const atLeastCoupling = first.coupling <= (first.minimumCoupling ?? 0) * (1 + 1e-9);
  const advice = atLeastCoupling
    ? `The coupling is the least that locks this target. Try ${figure(1.05 * first.coupling)}.`
    : "No stable member was found among the allowed lags on which every node restores itself. " +
      "Try a stronger coupling, or a target with smaller phase differences across edges.";
  return { ...first, ...gatherNotes(first, note("none-stable", advice)) };
}

/**
 * Lags that lock `target` in the sine model, on the root where every node restores itself:
 * α_i(Ω) = ψ_i − asin((Ω − ω_i) / (K R_i)), with R_i e^{iψ_i} = Σ_j W_ij e^{i(φ_j − φ_i)}.
 */
export function exactFamily(system: OscillatorSystem, target: Target): LagFamily {
  return lagFamilyOf(poseProblem(SineDynamics, system, { target }, TUNING_KEYS));
}

/** The cost of every control node at each control lag, in the sine model. O(N²) a lag. */
export function exactLandscape(
  system: OscillatorSystem,
  options: LandscapeOptions = {},
): Landscape {
  return landscapeOf(SineDynamics, system, options);
}

/** The cost and the stability verdict along the exact family. */
export function exactProfile(
  system: OscillatorSystem,
  options: ProfileOptions = {},
): FamilyProfile {
  return profileOf(SineDynamics, system, options);
}

export function checkStabilityRule(options: ExactTuningOptions): ExactTuningOptions {
  const { minDecay, allowUnstable } = options;
  if (minDecay === undefined) return options;
  if (!(Number.isFinite(minDecay) && minDecay >= 0)) {
    throw badOption(`The least decay rate is ${minDecay}. Give a number of 0 or more.`);
  }
  if (allowUnstable) {
    throw badOption("A least decay rate and allowing unstable states contradict. Choose one.");
  }
  return options;
}

function tooSlow(minDecay: number, fastestDecay: number): NoSolutionError {
  const best =
    fastestDecay > 0
      ? `the fastest decays at ${figure(fastestDecay)}`
      : "none is known to be stable";
  return new NoSolutionError(
    "min-decay",
    `No allowed member was found that decays at a rate of ${minDecay}: ${best}. ` +
      "Ask for less, or raise the coupling.",
    { minDecay, fastestDecay },
  );
}
