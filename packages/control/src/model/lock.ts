import type { LaplacianSolver } from "@ks/linalg";
import { addScaled, largestMagnitude } from "@ks/linalg";
import { predictExact } from "@ks/nonlinear";
import { fieldsOf, newtonLock } from "@ks/nonlinear/internal";
import { type CheckedSystem, everyEdge, type LockedState } from "@ks/tuning/internal";
import { type Model, orNull } from "./model.js";

/** A correction this small, in radians, ends the iteration. So does the second size, once it stalls. */
const [SETTLED, ROUNDING] = [1e-13, 1e-11];
/** An old Jacobian serves while each correction is at most this share of the one before. */
const CONTRACTION = 0.6;

/**
 * A locked state of the sine model near `start`, stable or not. It makes do with `solver`, the
 * Jacobian of a state nearby, for as long as that converges, and only then factors anew.
 */
export function lockNear(
  system: CheckedSystem,
  start: Float64Array,
  solver: LaplacianSolver,
): LockedState | null {
  const { network, frequencies, coupling, lags } = system;
  const phases = start.slice();
  for (let last = 2; ; ) {
    const { amplitudes, angles } = fieldsOf(network, phases);
    const speeds = frequencies.map(
      (own, i) => (own - frequencies[0]) / coupling + amplitudes[i] * Math.sin(angles[i] - lags[i]),
    );
    const step = orNull(() => solver.solve(speeds));
    if (!step) break;
    const size = largestMagnitude(step.x);
    const stalled = !(size <= CONTRACTION * last);
    if (stalled && !(size <= ROUNDING)) break;
    addScaled(phases, 1, step.x);
    if (stalled || size <= SETTLED) {
      return { phases, collectiveFrequency: frequencies[0] + coupling * step.constant };
    }
    last = size;
  }
  return newtonLock(system, phases);
}

/** A stable state of the sine model: the one at `start` if there is one, or else any that is found. */
export function stableLock(system: CheckedSystem, start: Float64Array): LockedState | null {
  const found = orNull(() => predictExact(system, { start, randomStarts: 0 }));
  return found?.stability.verdict === "stable" ? found : null;
}

/** A cosine above this has its sign beyond doubt. */
const LEAST_COSINE = 1e-6;

/** Whether every edge pulls its node back, with a cosine above `least`. That proves stability. */
export function restores(model: Model, phases: Float64Array, least = LEAST_COSINE): boolean {
  const { network, lags, method } = model;
  return everyEdge(network, (i, j, weight) => {
    const cosine = method === "exact" ? Math.cos(phases[j] - phases[i] - lags[i]) : 1;
    return Math.sign(weight) * cosine > least;
  });
}
