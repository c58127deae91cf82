import { wrapPhase } from "@ks/tuning";
import type { Dynamics } from "@ks/tuning/internal";
import { type NewtonLock, newtonLock } from "../dynamics/newton.js";

const FIRST_STRIDE = 1 / 4;
/** A branch that cannot be followed by this share of the way has ended in a fold. */
const SHORTEST_STRIDE = 1 / 128;

/**
 * Follows the in-phase state of identical oscillators without lags, while the lags, the delays and the
 * differences in frequency grow to their given size. `null` if that branch ends on the way.
 */
export function continueFromSync(dynamics: Dynamics): NewtonLock | null {
  const { frequencies, lags, delays } = dynamics.system;
  let phases: Float64Array = new Float64Array(lags.length);
  // Without delays a common frequency changes nothing, and would only cost digits.
  const common = delays ? frequencies[0] : 0;
  let slope = phases;
  let reached = 0;
  for (let stride = FIRST_STRIDE; stride >= SHORTEST_STRIDE; ) {
    const share = Math.min(1, reached + stride);
    const partial = dynamics.with({
      frequencies: frequencies.map((omega) => common + share * (omega - frequencies[0])),
      delays: delays?.map((delay) => share * delay) ?? null,
      lags: lags.map((lag) => share * wrapPhase(lag)),
    });
    const guess = phases.map((phase, i) => phase + (share - reached) * slope[i]);
    const stage = share === 1 ? dynamics : partial;
    const lock = newtonLock(stage, stage.stateAt(guess));
    if (!lock) {
      stride = (share - reached) / 2;
      continue;
    }
    if (share === 1) return lock;
    slope = phases.map((phase, i) => wrapPhase(lock.phases[i] - phase) / (share - reached));
    phases = lock.phases;
    reached = share;
  }
  return null;
}
