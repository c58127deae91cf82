import type { Method, Span } from "../span.js";
import { RungeKutta } from "./runge-kutta.js";
import type { Tableau } from "./tableaus.js";

/** A method for steps of a given length. */
export interface FixedMethod extends Method {
  readonly name: "rk4" | "heun" | "custom";
  /** It is stable for h λ from minus this up to 0. */
  readonly stabilityLimit: number;
  /** The state and the slope of the last stage, if time does not set it apart from the new state. */
  lastStage(): readonly [state: Float64Array, slope: Float64Array] | null;
}

export class FixedRungeKutta extends RungeKutta implements FixedMethod {
  readonly name: "rk4" | "custom";
  readonly stabilityLimit: number;

  constructor(span: Span, name: "rk4" | "custom", tableau: Tableau, stabilityLimit: number) {
    super(span, tableau);
    this.name = name;
    this.stabilityLimit = stabilityLimit;
  }

  lastStage(): readonly [Float64Array, Float64Array] | null {
    const { stages, nodes } = this.tableau;
    if (stages === 1 && this.span.system.autonomous) return [this.span.start, this.slopes[0]];
    const isComparable = this.span.system.autonomous || Math.abs(nodes[stages - 1] - 1) < 1e-12;
    return isComparable ? [this.stage, this.slopes[stages - 1]] : null;
  }
}

/**
 * Heun's method for dy = f dt + σ dB, with the same increment of B in predictor and corrector.
 * With additive noise it has strong order 1 and weak order 2 (Kloeden and Platen 1992, 15.1).
 */
export class Heun implements FixedMethod {
  readonly name = "heun";
  readonly stabilityLimit = 2;
  private readonly span: Span;
  private readonly noise: ((out: Float64Array) => void) | undefined;
  private readonly predicted: Float64Array;
  private readonly predictedSlope: Float64Array;

  constructor(span: Span, noise?: (out: Float64Array) => void) {
    this.span = span;
    this.noise = noise;
    this.predicted = span.vectors.allocate();
    this.predictedSlope = span.vectors.allocate();
  }

  attempt(): number {
    const { span, predicted, predictedSlope } = this;
    const { vectors, length, scratch, startSlope } = span;
    this.noise?.(scratch);
    const spread = this.noise ? Math.sqrt(length) : 0;
    vectors.combine(predicted, span.start, 1, [length, spread], [startSlope, scratch]);
    span.evaluate(1, predicted, predictedSlope);
    vectors.combine(scratch, null, length / 2, [1, -1], [predictedSlope, startSlope]);
    vectors.combine(span.end, predicted, 1, [1], [scratch]);
    span.evaluateEnd();
    return vectors.largest(scratch);
  }

  interpolate(x: number, out: Float64Array): void {
    const { vectors, start, end } = this.span;
    vectors.combine(out, start, x, [1, -1], [end, start]);
  }

  lastStage(): readonly [Float64Array, Float64Array] {
    return [this.predicted, this.predictedSlope];
  }
}
