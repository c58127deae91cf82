import { absoluteStrengths } from "@ks/graph";
import { largestMagnitude } from "@ks/linalg";
import { wrapPhase } from "@ks/tuning";
import type { CheckedSystem, LockedState } from "@ks/tuning/internal";
import { fieldsOf } from "../exact/field.js";
import { newtonStep } from "./newton-step.js";

/** Near a marginal state each step only halves the error. */
const MOST_STEPS = 60;
/** A step is halved down to this share, below which the search has stalled. */
const SHORTEST_STEP = 2 ** -7;
/** After a step this small, in radians, the next one would be rounding. */
const FINAL_STEP = 1e-9;
/** The phases are locked if each node's speed is within this share of K Σ_j |W_ij| of Ω. */
const LOCKED = 1e-12;
/** Phases whose steps stay above this angle are not locked: some weak link slips. */
const MOST_UNCERTAINTY = 1e-2;

export interface NewtonLock extends LockedState {
  /** The last Newton step at its worst node, in radians: how well rounding lets the phases be known. */
  readonly uncertainty: number;
}

/**
 * A locked state of the sine model, by damped Newton steps from the phases `start`, or `null` if they
 * stall or a step is longer than `radius` radians. Its phases are wrapped but have no reference node,
 * and it may be unstable.
 */
export function newtonLock(
  system: CheckedSystem,
  start: Float64Array,
  radius = Infinity,
): NewtonLock | null {
  const { network, frequencies, coupling, lags } = system;
  const reach = absoluteStrengths(network).map((strength) => coupling * strength);
  // Ω lies within reach of every frequency, so the node with least reach gives the best frame.
  const frame = frequencies[reach.indexOf(reach.reduce((a, b) => Math.min(a, b)))];
  const typical = reach.reduce((a, b) => a + b) / network.size;

  /** How far each node's speed is from `rate`. Without one, it takes the rate that fits best. */
  const stateAt = (phases: Float64Array, given?: number) => {
    const { amplitudes, angles } = fieldsOf(network, phases);
    const drift = frequencies.map(
      (omega, i) => omega - frame + coupling * amplitudes[i] * Math.sin(angles[i] - lags[i]),
    );
    const rate = given ?? weightedMean(drift, (i) => (typical / (reach[i] || typical)) ** 2);
    let square = 0;
    let worst = 0;
    for (let i = 0; i < drift.length; i++) {
      drift[i] -= rate;
      const error = Math.abs(drift[i]) / (reach[i] || typical);
      square += error * error;
      worst = Math.max(worst, error);
    }
    return { phases, rate, drift, error: Math.sqrt(square), worst };
  };

  const lockAt = ({ phases, rate }: ReturnType<typeof stateAt>, uncertainty: number) => ({
    phases,
    collectiveFrequency: frame + rate,
    uncertainty,
  });

  let state = stateAt(start.map(wrapPhase));
  // A move by `radius` changes a speed by at most twice that share of its reach, and Ω likewise.
  if (state.worst > 4 * radius) return null;
  let best: NewtonLock | null = null;
  for (let count = 0; count < MOST_STEPS && Number.isFinite(state.error); count++) {
    const from = state;
    if (from.worst === 0) return lockAt(from, 0);
    const step = newtonStep(system, from.phases, from.drift);
    if (!step) break;
    const length = largestMagnitude(step.x);
    if (length > radius) break;
    const moved = (share: number) =>
      stateAt(
        from.phases.map((phase, i) => wrapPhase(phase + share * step.x[i])),
        from.rate + share * step.constant,
      );
    if (from.worst <= LOCKED) {
      // Speeds now differ by little more than rounding, which would hide the strain on a weak link.
      // So progress is judged by the steps, which must shrink.
      if (best && length >= best.uncertainty) break;
      state = moved(1);
      best = lockAt(state.worst <= LOCKED ? state : from, length);
      if (length <= FINAL_STEP) break;
      continue;
    }
    for (let share = 1; share >= SHORTEST_STEP && state === from; share /= 2) {
      const trial = moved(share);
      if (trial.error < (1 - share / 10) * from.error) state = trial;
    }
    if (state === from) break;
  }
  return best && best.uncertainty <= MOST_UNCERTAINTY ? best : null;
}

function weightedMean(values: Float64Array, weight: (i: number) => number): number {
  let sum = 0;
  let total = 0;
  values.forEach((value, i) => {
    sum += weight(i) * value;
    total += weight(i);
  });
  return sum / total;
}
