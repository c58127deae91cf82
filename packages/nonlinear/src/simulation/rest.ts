// How far a state is from a lock. Equal frequencies do not tell: a slow mode has far to go at no speed.
import type { Dynamics, LockedState } from "@ks/tuning/internal";
import { newtonStep } from "../dynamics/newton.js";
import { evaluationCost, scalesOf } from "./scales.js";
import { spreadOf } from "./statistics.js";

/** A velocity is known to this share of the size of its terms. */
const ROUNDING = 16 * Number.EPSILON;
/** Below this share of the velocities, the residual of a solve is rounding and hides no slow mode. */
const SOLVE_TOLERANCE = 1e-8;
/** The solver's last resorts may take the work of this many evaluations. */
const SOLVE_EVALUATIONS = 2000;

/**
 * Whether the velocities, taken in a frame that turns with them, are equal up to their rounding. With
 * delays the frame must be that of the past, and they must be zero in it.
 */
export function isAtRest(dynamics: Dynamics, velocities: Float64Array): boolean {
  const reaches = dynamics.reaches();
  let [low, high] = dynamics.system.delays ? [0, 0] : [-Infinity, Infinity];
  for (let i = 0; i < velocities.length; i++) {
    const rounding = ROUNDING * (reaches[i] + Math.abs(velocities[i]));
    low = Math.max(low, velocities[i] - rounding);
    high = Math.min(high, velocities[i] + rounding);
  }
  return low <= high;
}

/**
 * The largest change of a phase difference on the way to the nearest lock, in radians, from
 * J δ + f = Ω 1. It only measures: the state is never moved by δ. `Infinity` if J is singular.
 * With delays, a change of Ω counts by the angle that it makes over the longest.
 */
export function distanceToGo(
  dynamics: Dynamics,
  state: LockedState,
  velocities: Float64Array,
): number {
  const maxWork = Math.max(1e9, SOLVE_EVALUATIONS * evaluationCost(dynamics.system));
  const { longestDelay } = scalesOf(dynamics.system);
  // Delayed velocities come from the past as it was, and not from this state.
  const imbalance = longestDelay ? dynamics.imbalance(state) : velocities;
  const step = newtonStep(dynamics, state, imbalance, { tolerance: SOLVE_TOLERANCE, maxWork });
  return step ? Math.max(spreadOf(step.x), longestDelay * Math.abs(step.constant)) : Infinity;
}
