import { InputError } from "@ks/linalg";
import type { Control } from "./control.js";
import type { FixedMethod } from "./methods/fixed.js";
import type { Span } from "./span.js";

/** Near its stability limit a method settles on states that the equation does not have. */
const USABLE_SHARE = 0.9;
/** One steep estimate may be a transient, but this many in a row are an eigenvalue. */
const STEEP_STEPS = 4;
/** Two states closer than this, relative to their size, differ mostly by rounding. */
const RESOLVED_GAP = 1e-11;

/** Takes equal steps, and refuses to go on once they are unstable. */
export class FixedControl implements Control {
  readonly method: FixedMethod;
  private readonly span: Span;
  private readonly length: number;
  private steepSteps = 0;

  constructor(span: Span, method: FixedMethod, length: number) {
    this.span = span;
    this.method = method;
    this.length = length;
  }

  step(limit: number): number {
    const { span } = this;
    const left = limit - span.startTime;
    // Equal steps that end on the limit. The slack keeps rounding from adding one.
    span.reach(left / Math.max(1, Math.ceil(left / this.length - 1e-6)), limit);
    const error = span.attempt(this.method);
    if (!Number.isFinite(error) || this.isUnstable()) {
      throw new InputError(
        "unstable-step",
        `A step of ${this.length} is unstable for ${this.method.name === "custom" ? "the table" : this.method.name} at time ` +
          `${span.startTime.toPrecision(3)}. Give a shorter step, or use an adaptive integrator.`,
        { step: this.length, time: span.startTime },
      );
    }
    return error;
  }

  /** Two slopes at the same time estimate |λ| along the direction that errors take. */
  private isUnstable(): boolean {
    const { span, method } = this;
    const steepest = (USABLE_SHARE * method.stabilityLimit) / span.length;
    if ((span.system.spectralRadius ?? Infinity) <= steepest) return false;
    const stage = method.lastStage();
    if (!stage) return false;
    const [state, slope] = stage;
    const gap = span.distance(state, span.end);
    const steep =
      gap > RESOLVED_GAP * span.vectors.largest(span.end) &&
      span.distance(slope, span.endSlope) > steepest * gap;
    this.steepSteps = steep ? this.steepSteps + 1 : 0;
    return this.steepSteps >= STEEP_STEPS;
  }
}
