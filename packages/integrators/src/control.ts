import { NoSolutionError } from "@ks/linalg";
import type { AdaptiveMethod, Method, Span } from "./span.js";

/** Decides how long each step is, and which method takes it. */
export interface Control {
  /** The method that took the last step. */
  readonly method: Method & { readonly name: AdaptiveMethod["name"] | "rk4" | "heun" };
  /** Completes the span, up to `limit` at most, and returns the step's estimated error. */
  step(limit: number, tolerance: number): number;
}

/** Aim this far below the longest acceptable step, as a rejection wastes a whole one. */
const SAFETY = 0.9;
const LEAST_FACTOR = 0.2;
const LARGEST_FACTOR = 6;
/** The exponents of Gustafsson's PI rule, over the error's order. It calms steps near instability. */
const PRESENT_GAIN = 0.85;
const PAST_GAIN = 0.2;
const LEAST_PAST_ERROR = 1e-4;

/** Keeps the estimated error of each step within the tolerance. */
export class AdaptiveControl implements Control {
  method: AdaptiveMethod;
  protected readonly span: Span;
  /** The length to try next. 0 before the first step. */
  protected proposal = 0;
  private pastError = 1;

  constructor(span: Span, method: AdaptiveMethod) {
    this.span = span;
    this.method = method;
  }

  step(limit: number, tolerance: number): number {
    const { span, method } = this;
    const allowed = this.attainable(tolerance);
    this.proposal ||= this.firstStep(limit, allowed);
    for (let growth = LARGEST_FACTOR; ; growth = 1) {
      span.reach(Math.min(this.proposal, method.longestStep), limit);
      if (!(span.length > 0)) throw stalled(span.startTime);
      const error = span.attempt(method, allowed);
      const ratio = error / allowed;
      if (ratio <= 1) {
        const past = this.pastError ** PAST_GAIN;
        const factor = SAFETY * (past / ratio ** PRESENT_GAIN) ** (1 / method.errorOrder);
        // A step that was cut short by the limit says little about a full one.
        const floor = span.endTime === limit ? this.proposal : 0;
        this.proposal = Math.max(floor, span.length * Math.min(growth, factor));
        this.pastError = Math.max(ratio, LEAST_PAST_ERROR);
        return error;
      }
      const factor = SAFETY * ratio ** (-1 / method.errorOrder);
      const length = Math.min(this.proposal, span.length);
      this.proposal =
        length * (Number.isNaN(factor) ? LEAST_FACTOR : Math.max(factor, LEAST_FACTOR));
    }
  }

  /** No step can be more accurate than the rounding of the state. */
  protected attainable(tolerance: number): number {
    return Math.max(tolerance, Number.EPSILON * this.span.vectors.largest(this.span.start));
  }

  /** From the rate at which the slope turns along a tiny Euler step. */
  private firstStep(limit: number, tolerance: number): number {
    const { span } = this;
    const { vectors, start, startSlope, end, endSlope } = span;
    const whole = limit - span.startTime;
    const speed = vectors.largest(startSlope);
    span.length = Math.min(1e-6 * whole, Math.sqrt(tolerance) / speed);
    vectors.combine(end, start, span.length, [1], [startSlope]);
    span.evaluate(1, end, endSlope);
    const acceleration = span.distance(endSlope, startSlope) / span.length;
    // An explicit Euler step could be this long, and any method here does better.
    return Math.min(1e-2 * whole, 10 * Math.sqrt(tolerance / acceleration));
  }
}

function stalled(time: number): NoSolutionError {
  return new NoSolutionError(
    "step-underflow",
    `At time ${time} no step is short enough to meet the tolerance: the solution blows up there, ` +
      "or changes faster than time can be resolved. Integrate over a shorter time, or rescale it.",
    { time },
  );
}
