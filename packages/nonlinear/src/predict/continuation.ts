import { wrapPhase } from "@ks/tuning";
import type { Dynamics, LockedState } from "@ks/tuning/internal";
import { type NewtonLock, newtonLock } from "../dynamics/newton.js";

/** A branch that cannot be followed by this share of the way has ended in a fold. */
const SHORTEST_STRIDE = 1 / 128;
/** In radians. A Newton step longer than this may have left the branch of an operating point. */
const ON_BRANCH = 0.5;

/**
 * Follows the in-phase state of identical oscillators without lags, while lags, delays, shifts and the
 * differences in frequency grow to their given size. `null` if that branch ends on the way.
 */
export function continueFromSync(dynamics: Dynamics): NewtonLock | null {
  const { frequencies, lags, delays, shifts } = dynamics.system;
  const { damping } = dynamics;
  const frame = dynamics.pacemaker().frequency;
  // Without delays a common frequency changes nothing, and would only cost digits.
  const common = delays ? frame : 0;
  const stageAt = (share: number) =>
    dynamics.with({
      frequencies: frequencies.map(
        (own, i) => damping[i] * common + share * (own - damping[i] * frame),
      ),
      delays: delays?.map((delay) => share * delay) ?? null,
      shifts: shifts?.map((shift) => share * wrapPhase(shift)) ?? null,
      lags: lags.map((lag) => share * wrapPhase(lag)),
    });
  return follow(new Float64Array(lags.length), 1 / 4, (share, guess) => {
    const stage = share === 1 ? dynamics : stageAt(share);
    return newtonLock(stage, stage.stateAt(guess));
  });
}

/**
 * Follows a state that is locked under other frequencies, while they move to the given ones. So a
 * change of a grid leads to the state that is joined to its power flow, stable or not.
 */
export function continueFrom(dynamics: Dynamics, start: LockedState): NewtonLock | null {
  const { frequencies } = dynamics.system;
  const imbalance = dynamics.imbalance(start);
  let { collectiveFrequency } = start;
  return follow(start.phases, 1, (share, phases) => {
    const stage = dynamics.with({
      frequencies: frequencies.map((own, i) => own - (1 - share) * imbalance[i]),
    });
    const lock = newtonLock(stage, { phases, collectiveFrequency }, ON_BRANCH);
    collectiveFrequency = lock?.collectiveFrequency ?? collectiveFrequency;
    return lock;
  });
}

/** Goes from the share 0 of the way to 1, halving the stride where `lockAt` fails. */
function follow(
  start: Float64Array,
  firstStride: number,
  lockAt: (share: number, guess: Float64Array) => NewtonLock | null,
): NewtonLock | null {
  let [phases, slope, reached] = [start, start.map(() => 0), 0];
  for (let stride = firstStride; stride >= SHORTEST_STRIDE; ) {
    const share = Math.min(1, reached + stride);
    const lock = lockAt(
      share,
      phases.map((phase, i) => phase + (share - reached) * slope[i]),
    );
    if (!lock) {
      stride = (share - reached) / 2;
      continue;
    }
    if (share === 1) return lock;
    slope = phases.map((phase, i) => wrapPhase(lock.phases[i] - phase) / (share - reached));
    [phases, reached] = [lock.phases, share];
  }
  return null;
}
