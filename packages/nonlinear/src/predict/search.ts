// The sine model can have many locked states, and no method finds them all. This tries starts in turn.
import { absoluteStrengths } from "@ks/graph";
import { largestMagnitude, NoSolutionError, normalRandom, seededRandom } from "@ks/linalg";
import { type Stability, wrapPhase } from "@ks/tuning";
import { type CheckedSystem, linearPhases } from "@ks/tuning/internal";
import { sineStability } from "../exact/stability.js";
import { evaluationCost } from "../simulation/scales.js";
import { randomPhases } from "../simulation/start.js";
import { continueFromSync } from "./continuation.js";
import { type NewtonLock, newtonLock } from "./newton.js";
import { newtonStep } from "./newton-step.js";
import { settle } from "./settle.js";

export interface SearchOptions {
  readonly start: Float64Array | null;
  readonly randomStarts: number | undefined;
  readonly seed: number;
  readonly growthRate: boolean;
  /** Called before each piece of work, with the share of the starts that are done. It may throw. */
  readonly checkpoint: (fraction: number) => void;
}

export interface FoundState extends NewtonLock {
  readonly stability: Stability;
}

export interface Search {
  /** The distinct locked states, in the order in which they were found. */
  readonly states: readonly FoundState[];
  /** The one among them that the user's start led to. It is not unstable. */
  readonly fromStart: FoundState | null;
  /** What was tried, in words. */
  readonly tried: readonly string[];
}

/** The default number of random starts: this many, or as many as fit the work below, in edges. */
const MOST_RANDOM_STARTS = 24;
const RANDOM_WORK = 1e9;
/** The evaluations that the simulation from a random start may take. */
const RANDOM_BUDGET = 4000;
/** Any other simulation may take this many, or as many as fit the work below, but no fewer than a random one. */
const MAIN_BUDGET = 100_000;
const MAIN_WORK = 2e9;
/** States within this angle at every node, in radians, are one. */
const SAME_STATE = 1e-4;

export function searchLocks(system: CheckedSystem, options: SearchOptions): Search {
  const cost = evaluationCost(system.network);
  const affordable = Math.floor(RANDOM_WORK / (RANDOM_BUDGET * cost));
  const { start, growthRate, randomStarts = Math.min(MOST_RANDOM_STARTS, affordable) } = options;
  const mainBudget = Math.max(RANDOM_BUDGET, Math.min(MAIN_BUDGET, MAIN_WORK / cost));
  const random = seededRandom(options.seed, "predict");
  const equal = new Float64Array(system.network.size);
  const states: FoundState[] = [];
  const tried: string[] = [];
  let done = 0;
  const checkpoint = () => options.checkpoint(done / (5 + randomStarts));

  const record = (lock: NewtonLock): FoundState => {
    const known = states.find((state) => isSameState(state, lock));
    if (known) return known;
    const stability = sineStability(system, lock.phases, { growthRate });
    const blur = stability.verdict === "stable" ? roundingBlur(system, lock.phases) : 0;
    states.push({ ...lock, stability, uncertainty: Math.max(lock.uncertainty, blur) });
    return states[states.length - 1];
  };
  const holds = (lock: NewtonLock) => record(lock).stability.verdict !== "unstable";
  const simulated = (phases: Float64Array, budget = mainBudget) =>
    settle(system, phases, { budget, random, holds, checkpoint });
  const attempt = (name: string, run: () => NewtonLock | null): FoundState | null => {
    if (randomStarts === 0 && states.some(isSettled)) return null;
    checkpoint();
    if (!tried.includes(name)) tried.push(name);
    const lock = run();
    done++;
    return lock && record(lock);
  };

  const fromStart = start && attempt("simulation from the given start", () => simulated(start));
  attempt("Newton's method from the linear prediction", () => fromLinear(system));
  attempt("Newton's method from equal phases", () => newtonLock(system, equal));
  attempt("continuation from identical oscillators without lags", () => continueFromSync(system));
  attempt("simulation from equal phases", () => simulated(equal));
  for (let k = 0; k < randomStarts; k++) {
    attempt(`simulation from ${randomStarts} random start${randomStarts === 1 ? "" : "s"}`, () =>
      simulated(randomPhases(equal.length, random), RANDOM_BUDGET),
    );
  }
  return { states, fromStart, tried };
}

/** Eigenvalues that have failed once would cost their whole budget again at the next state. */
function isSettled({ stability }: FoundState): boolean {
  return stability.verdict === "stable" || stability.verdict === "unknown";
}

function fromLinear(system: CheckedSystem): NewtonLock | null {
  try {
    const { phases } = linearPhases({ ...system, lags: system.lags.map(wrapPhase) });
    return newtonLock(system, phases);
  } catch (error) {
    // Signed weights can cancel in the linear model and still hold the sine model.
    if (error instanceof NoSolutionError) return null;
    throw error;
  }
}

/** How far the phases would move, in radians, if each node's speed were off by its rounding. */
function roundingBlur(system: CheckedSystem, phases: Float64Array): number {
  const normal = normalRandom(seededRandom(1, "rounding"));
  const drift = absoluteStrengths(system.network).map(
    (strength) => Number.EPSILON * system.coupling * strength * normal(),
  );
  return largestMagnitude(newtonStep(system, phases, drift)?.x ?? []);
}

function isSameState(known: NewtonLock, { phases, uncertainty }: NewtonLock): boolean {
  const near = Math.max(SAME_STATE, 10 * (known.uncertainty + uncertainty));
  const turn = known.phases[0] - phases[0];
  return known.phases.every((phase, i) => Math.abs(wrapPhase(phase - turn - phases[i])) <= near);
}
