import { InputError } from "@ks/linalg";
import { figure } from "@ks/tuning/internal";
import type { Integration } from "./integration.js";
import type { Pausable } from "./pausable.js";
import { evaluationCost, scalesOf } from "./scales.js";
import type { Recorder } from "./trajectory.js";

/** A run of more work than this, in edges, would take many hours. */
const MOST_WORK = 1e14;
/** No method leaps over a short delay, or over noise on a light node, so such a stiff run is refused at a few minutes' work on a small network. */
const MOST_STIFF_EVALUATIONS = 1e8;
/** A run is stiff if an evaluation covers more than this share of the coupling's fastest time scale. */
const STIFF_PACE = 0.02;
/** An inertia hardly matters if it makes the fastest rate this many times as fast. */
const LIGHT = 1000;
/** The pace is judged after about a second of work, when the first transient has usually passed. */
const FIRST_REVIEW = 3e9;
const LEAST_REVIEWED_EVALUATIONS = 2000;
/** Beyond this many of its fastest time scale, a clock of 53 bits cannot resolve one. */
const MOST_TIME_SCALES = 1e15;

/** Integrates up to the time `end`, and refuses as soon as that is seen to be hopeless. */
export class RunToTime {
  /** The largest estimated error of a step so far, in radians. */
  largestError = 0;
  private readonly integration: Integration;
  private readonly end: number;
  private readonly recorder: Recorder | undefined;
  private readonly mostEvaluations: number;
  private readonly reviewEvery: number;
  private reviewedTime: number;
  private reviewedWork: number;

  constructor(integration: Integration, end: number, recorder?: Recorder) {
    const cost = evaluationCost(integration.dynamics.system);
    this.integration = integration;
    this.end = end;
    this.recorder = recorder;
    this.mostEvaluations = MOST_WORK / cost;
    this.reviewEvery = Math.max(FIRST_REVIEW / cost, LEAST_REVIEWED_EVALUATIONS);
    this.reviewedTime = integration.time;
    this.reviewedWork = integration.stepper.work;
    const { rate } = integration.scales;
    if (end * rate > MOST_TIME_SCALES) {
      throw new InputError(
        "too-long",
        `A run to time ${figure(end)} cannot resolve rates of ${figure(rate)}. Give a duration below ` +
          `${figure(MOST_TIME_SCALES / rate)}, or a weaker coupling and closer frequencies.` +
          (integration.dynamics.system.inertia
            ? " An `inertia` that is too small to matter can be 0."
            : ""),
        { duration: end, rate },
      );
    }
    if (integration.fixedStep)
      this.checkPace(integration.fixedStep / (integration.stepper.integrator === "heun" ? 2 : 4));
    this.record();
  }

  /** Goes on to `limit`, which is `end` or a stop on the way. */
  *to(limit: number): Pausable<void> {
    while (!this.advance(limit)) yield this.integration.time / this.end;
  }

  /** Does a slice of the work, and returns whether it reached `limit`. */
  private advance(limit: number): boolean {
    const { integration } = this;
    const { stepper } = integration;
    for (
      const pause = stepper.work + integration.slice;
      integration.time < limit && stepper.work < pause;
    ) {
      integration.step(limit);
      this.largestError = Math.max(this.largestError, stepper.error);
      this.record();
    }
    const work = stepper.work - this.reviewedWork;
    if (work >= this.reviewEvery) {
      this.checkPace((integration.time - this.reviewedTime) / work);
      this.reviewedTime = integration.time;
      this.reviewedWork = stepper.work;
    }
    return integration.time >= limit;
  }

  private record(): void {
    this.recorder?.record(this.integration.time, (time) => this.integration.phases(time));
  }

  /** `pace` is the time that an evaluation covers. */
  private checkPace(pace: number): void {
    const { integration, end } = this;
    const evaluations = (end - integration.time) / pace;
    const { radius, longestDelay } = integration.scales;
    const isStiff = longestDelay > 0 && !integration.fixedStep && pace * radius > STIFF_PACE;
    if (isStiff && evaluations > MOST_STIFF_EVALUATIONS) {
      const limit = pace * MOST_STIFF_EVALUATIONS;
      throw new InputError(
        "too-long",
        `The coupling acts at rates up to ${figure(radius)}, which with delays is too stiff: reaching time ` +
          `${figure(end)} would take about ${evaluations.toExponential(0)} evaluations. Give a duration ` +
          `below ${figure(limit)} or a weaker coupling, or leave out delays that are too short to matter.`,
        { duration: end, limit },
      );
    }
    const { system } = integration.dynamics;
    const isTooLight =
      evaluations > MOST_STIFF_EVALUATIONS &&
      system.inertia &&
      !system.damping?.includes(0) &&
      pace * radius > STIFF_PACE &&
      radius > LIGHT * scalesOf({ ...system, inertia: null }).rate;
    if (isTooLight) {
      throw new InputError(
        "too-long",
        `The \`inertia\` is so small that speeds settle at rates up to ${figure(radius)}, and steps that follow this ` +
          `would take about ${evaluations.toExponential(0)} evaluations. It hardly matters beside the damping: make it 0.`,
        { duration: end, limit: pace * MOST_STIFF_EVALUATIONS },
      );
    }
    if (evaluations <= this.mostEvaluations) return;
    const remedy = integration.fixedStep
      ? "a longer step"
      : "a looser tolerance with the integrator auto";
    throw new InputError(
      "too-long",
      `Reaching time ${figure(end)} would take about ${evaluations.toExponential(0)} evaluations, ` +
        `which is many hours or more. Give a duration below ${figure(pace * this.mostEvaluations)}, or ${remedy}.`,
      { duration: end, limit: pace * this.mostEvaluations },
    );
  }
}
