import type { Random } from "@ks/linalg";
import type { Dynamics } from "@ks/tuning/internal";
import { type NewtonLock, newtonLock } from "../dynamics/newton.js";
import { Integration } from "../simulation/integration.js";

export interface SimulatedLockOptions {
  /** The most work, in evaluations of the model. */
  readonly budget: number;
  readonly random: Random;
  /** Is told of each locked state on the way, and says whether the phases can stay there. */
  readonly holds: (lock: NewtonLock) => boolean;
  /** Called every few milliseconds. It may throw. */
  readonly checkpoint: () => void;
}

/** A lock within this angle of the phases, in radians, is taken to be where they are heading. */
const NEAR = 0.1;
/** Newton's method supplies the digits, so the path need only end in the right basin. */
const TOLERANCE = 1e-5;
/** The start is disturbed by up to this angle, lest symmetry hold it on an unstable state. */
const KICK = 1e-3;
/** The first look is after this many of the fastest time scale, and each later one at twice the time. */
const FIRST_LOOK = 16;
const MOST_LOOKS = 44;

/**
 * The lock that the oscillators reach from `start`. They are simulated until Newton's method finds a
 * lock close by, which saves the slow end of the approach. `null` if they reach none within the budget.
 */
export function simulateToLock(
  dynamics: Dynamics,
  start: Float64Array,
  { budget, random, holds, checkpoint }: SimulatedLockOptions,
): NewtonLock | null {
  const lockNear = (phases: Float64Array, radius: number) => {
    const lock = newtonLock(dynamics, dynamics.stateAt(phases), radius);
    return lock && holds(lock) ? lock : null;
  };
  const atOnce = lockNear(start, NEAR);
  if (atOnce) return atOnce;

  const kicked = start.map((phase) => phase + KICK * (2 * random() - 1));
  const integration = new Integration(dynamics, kicked, { tolerance: TOLERANCE });
  const { stepper } = integration;
  try {
    for (let look = 0, pause = 0; look < MOST_LOOKS; look++) {
      const end = (FIRST_LOOK * 2 ** look) / integration.scales.rate;
      while (integration.time < end && stepper.work < budget) {
        integration.step(end);
        if (stepper.work < pause) continue;
        checkpoint();
        pause = stepper.work + integration.slice;
      }
      if (stepper.work >= budget) break;
      const lock = lockNear(integration.framePhases(), NEAR);
      if (lock) return lock;
    }
    return lockNear(integration.framePhases(), Infinity);
  } finally {
    integration.kernel.release();
  }
}
