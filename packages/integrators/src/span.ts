import type { OdeSystem } from "./system.js";
import { plainVectors, type VectorSpace } from "./vectors.js";

/** One formula for a step. It reads the start of its span and writes the end. */
export interface Method {
  /** Fills `end` and `endSlope`, and returns an estimate of the error at the worst component. */
  attempt(): number;
  /** The solution at this fraction of the last step. */
  interpolate(fraction: number, out: Float64Array): void;
}

/** A method whose error estimate is good enough to choose steps by. */
export interface AdaptiveMethod extends Method {
  readonly name: "dopri5" | "dop853" | "custom" | "rkc" | "rodas4";
  /** The estimate shrinks like h to this power. */
  readonly errorOrder: number;
  /** The longest step that it can take. */
  readonly longestStep: number;
  /** The work of a step of this length, in evaluations of f. */
  cost(length: number): number;
}

/** The two ends of the step in hand, which all methods of a stepper share. */
export class Span {
  readonly system: OdeSystem;
  readonly vectors: VectorSpace;
  readonly scratch: Float64Array;
  startTime: number;
  endTime: number;
  length = 0;
  start: Float64Array;
  startSlope: Float64Array;
  end: Float64Array;
  endSlope: Float64Array;
  evaluations = 0;
  /** Work other than evaluations, counted in evaluations. */
  otherWork = 0;
  /** The longest step that a stiff method may take. */
  longestStiffStep = Infinity;

  constructor(system: OdeSystem, state: ArrayLike<number>, time: number) {
    this.system = system;
    this.vectors = system.vectors ?? plainVectors(state.length);
    this.scratch = this.vectors.allocate();
    this.start = this.vectors.allocate();
    this.startSlope = this.vectors.allocate();
    this.end = this.vectors.allocate();
    this.endSlope = this.vectors.allocate();
    this.startTime = time;
    this.endTime = time;
    this.end.set(state);
    this.evaluateEnd();
  }

  get work(): number {
    return this.evaluations + this.otherWork;
  }

  /** f at this fraction of the step. */
  evaluate(fraction: number, state: Float64Array, out: Float64Array): void {
    this.evaluations++;
    this.system.derivative(this.startTime + fraction * this.length, state, out);
  }

  evaluateEnd(): void {
    this.evaluations++;
    this.system.derivative(this.endTime, this.end, this.endSlope);
  }

  /** Takes the step and returns its error. `allowed` is the most that an adaptive control will accept. */
  attempt(method: Method, _allowed?: number): number {
    return method.attempt();
  }

  /** Makes the end of the last step the start of the next. */
  turnOver(): void {
    const { start, startSlope } = this;
    this.start = this.end;
    this.startSlope = this.endSlope;
    this.end = start;
    this.endSlope = startSlope;
    this.startTime = this.endTime;
  }

  /** Sets the step's length. It ends exactly on `limit` if it gets there. */
  reach(length: number, limit: number): void {
    this.endTime = length >= limit - this.startTime ? limit : this.startTime + length;
    this.length = this.endTime - this.startTime;
  }

  /** max_i |a_i − b_i|. */
  distance(a: Float64Array, b: Float64Array): number {
    this.vectors.combine(this.scratch, a, -1, [1], [b]);
    return this.vectors.largest(this.scratch);
  }

  /** The cubic that has the values and slopes of both ends. */
  hermite(x: number, out: Float64Array): void {
    const rise = x * x * (3 - 2 * x);
    const bow = this.length * x * (1 - x);
    this.vectors.combine(
      out,
      this.start,
      1,
      [rise, -rise, bow * (1 - x), -bow * x],
      [this.end, this.start, this.startSlope, this.endSlope],
    );
  }
}
