import { type Keys, keys } from "@ks/linalg";
import type { OscillatorSystem, Stability, StabilityOptions } from "@ks/tuning";
import { checkLockableSystem, checkNodeValues, keyNotes, warned } from "@ks/tuning/internal";
import { SineDynamics } from "../dynamics/sine.js";

/** Options of {@link exactStability}. */
export interface ExactStabilityOptions extends StabilityOptions {
  /** The locked state φ, in radians. */
  readonly phases: ArrayLike<number>;
}

const KEYS: Keys<ExactStabilityOptions> = keys("phases growthRate");

/**
 * Whether small disturbances of a locked state die out in the sine model, under the system's lags.
 * That `phases` is a locked state is taken on trust: the Jacobian does not depend on the frequencies.
 */
export function exactStability(
  system: OscillatorSystem,
  options: ExactStabilityOptions,
): Stability {
  const dynamics = new SineDynamics(checkLockableSystem(system));
  const state = dynamics.stateAt(checkNodeValues(dynamics.network, options.phases, "phases"));
  return warned(dynamics.stability(state, options), keyNotes(system, options, KEYS));
}
