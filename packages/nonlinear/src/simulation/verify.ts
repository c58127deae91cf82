import { listLabels } from "@ks/graph";
import { largestMagnitude, seededRandom } from "@ks/linalg";
import { type OscillatorSystem, wrapPhase } from "@ks/tuning";
import { figure } from "@ks/tuning/internal";
import { finish, finishAsync, type Job, part } from "./job.js";
import type { Trajectory, Verification } from "./results.js";
import { type Ending, settle } from "./settle.js";
import { ARRIVED, Settling } from "./settling.js";
import type { Slip } from "./slips.js";
import { mismatchOf } from "./statistics.js";
import { checkSamples, Recorder } from "./trajectory.js";
import { errorsOf, poseTrial, type Setting, type Trial, type TrialOptions } from "./trial.js";

/** Options of {@link verify}. */
export interface VerifyOptions extends TrialOptions {
  /** Asks for a trajectory at this many evenly spaced times. The run is repeated to record it. */
  readonly samples?: number;
}

/** The most that a node starts away from its target, in radians. */
const DISTURBANCE = 0.1;
/** A slip or two can end in a lock. This many turns between neighbours count as slipping. */
const MOST_TURNS = 5;
const MOST_BUDGET = 4e6;

/**
 * Checks a tuning by simulating the sine model from its target plus a seeded disturbance of up to
 * 0.1 rad a node, until less than 1e-9 rad are still to go, the phases slip, or the budget runs out.
 * A lock may lie away from the target, so read `maxError` too.
 */
export function verify(
  system: OscillatorSystem,
  tuning: Setting,
  options: VerifyOptions = {},
): Verification {
  return finish(verification(system, tuning, options), options);
}

/** {@link verify}, with pauses for the event loop, so that `signal` can be aborted from outside. */
export function verifyAsync(
  system: OscillatorSystem,
  tuning: Setting,
  options: VerifyOptions = {},
): Promise<Verification> {
  return finishAsync(verification(system, tuning, options), options);
}

function* verification(
  system: OscillatorSystem,
  tuning: Setting,
  options: VerifyOptions,
): Job<Verification> {
  const trial = poseTrial(system, tuning, options, MOST_BUDGET);
  const { samples, seed } = options;
  checkSamples(samples, trial.target.length);
  const random = seededRandom(seed, "disturbance");
  const start = trial.aim.map((phase) => wrapPhase(phase) + DISTURBANCE * (2 * random() - 1));
  const ending = yield* part(settle(trial, start, MOST_TURNS), 0, samples ? 0.5 : 1);
  const { flow } = ending.settling;
  const errors = errorsOf(trial, flow.framePhases(), trial.target);

  const result = {
    locked: ending.outcome === "locked",
    outcome: ending.outcome,
    phases: errors.map((error, i) => trial.target[i] + error),
    maxError: largestMagnitude(errors),
    mismatch: mismatchOf(errors),
    collectiveFrequency: flow.meanVelocity(),
    time: flow.time,
    evaluations: ending.evaluations,
    kernel: flow.kernel.name,
    integrator: flow.stepper.integrator,
    notes: [...flow.notes, ...endingNotes(ending)],
  };
  flow.kernel.release();
  const replay = samples ? part(retrace(ending.trial, start, samples, flow.time), 0.5, 1) : null;
  return { ...result, trajectory: replay && (yield* replay) };
}

/** The length of a run is known only at its end. It is repeatable, so a second one is sampled. */
function* retrace(
  trial: Trial,
  start: Float64Array,
  samples: number,
  end: number,
): Job<Trajectory> {
  const settling = new Settling(trial, start, MOST_TURNS);
  const { flow } = settling;
  const recorder = new Recorder(samples, end);
  const phasesAt = (time: number) =>
    errorsOf(trial, flow.framePhases(time), trial.target).map(
      (error, i) => trial.target[i] + error,
    );
  const record = () => recorder.record(flow.time, phasesAt);
  record();
  yield* settling.run(record);
  flow.kernel.release();
  return recorder.trajectory;
}

function endingNotes({ trial, settling, outcome, falseLock }: Ending): string[] {
  const { labels } = trial.system.network;
  const gained = ({ ahead, behind, turns }: Slip) =>
    `node ${listLabels([labels[ahead]])} gained ${turns} ${turns === 1 ? "turn" : "turns"} on ` +
    `node ${listLabels([labels[behind]])}`;
  const { distance, motion, flow } = settling;
  const slip = settling.slip(0.75);
  const time = figure(flow.time);
  if (falseLock) {
    return [
      "The run came to rest on a state that is unstable, which is no lock. Try another seed.",
    ];
  }
  if (outcome === "slipping" && slip) return [`The phases slip: by time ${time}, ${gained(slip)}.`];
  const notes = slip ? [`On the way, ${gained(slip)}.`] : [];
  if (outcome === "out-of-budget") {
    const state = Number.isFinite(motion) ? `, and last moved by ${figure(motion)} rad` : "";
    notes.push(
      `The budget of ${trial.budget} evaluations ran out at time ${time}. The phases had neither ` +
        `locked nor kept slipping${state}. They may oscillate, or settle slowly: give a larger budget.`,
    );
  } else if (!(distance < ARRIVED)) {
    const doubt =
      distance < 1e-3 ? `are uncertain by about ${figure(distance)} rad` : "may not be held";
    notes.push(
      "The frequencies agree to rounding, but the state is marginal or nearly so, and the phases " +
        `${doubt}.`,
    );
  }
  return notes;
}
