// The Runge-Kutta-Chebyshev method of order 2: Sommeijer, Shampine and Verwer, "RKC: An explicit
// solver for parabolic PDEs", J. Comput. Appl. Math. 88 (1998).
import type { AdaptiveMethod, Span } from "../span.js";

/** s stages are stable for h λ down to −(s² − 1) / STAGES_PER_STIFFNESS. */
const STAGES_PER_STIFFNESS = 1.54;
/** Keeps the stability polynomial below 0.95, and gives its region some height. */
const DAMPING = 2 / 13;
/** A step cannot be interrupted, so it is kept to this many evaluations. */
const MOST_STAGES = 500;
/** Radians. The stable region hugs the real axis, so a step may advance an oscillation only this far. */
const LONGEST_TURN = 0.5;

/** Explicit and matrix-free. Its work grows with the square root of the stiffness. */
export class Chebyshev implements AdaptiveMethod {
  readonly name = "rkc";
  readonly errorOrder = 3;
  readonly longestStep: number;
  private readonly span: Span;
  private readonly radius: number;
  private readonly increments: readonly [Float64Array, Float64Array];

  constructor(span: Span, spectralRadius: number) {
    this.span = span;
    this.radius = spectralRadius;
    this.longestStep = Math.min(
      span.longestStiffStep,
      LONGEST_TURN / (span.system.highestFrequency ?? 0),
      (MOST_STAGES ** 2 - 1) / (STAGES_PER_STIFFNESS * spectralRadius),
    );
    this.increments = [span.vectors.allocate(), span.vectors.allocate()];
  }

  cost(length: number): number {
    return Math.max(2, Math.ceil(Math.sqrt(1 + STAGES_PER_STIFFNESS * length * this.radius)));
  }

  attempt(): number {
    const { span } = this;
    const { vectors, length, start, startSlope, end, endSlope, scratch } = span;
    const stages = this.cost(length);
    const w0 = 1 + DAMPING / stages ** 2;
    const { value, slope, curvature } = chebyshevPolynomials(stages, w0);
    const w1 = slope[stages] / curvature[stages];
    const b = (j: number) => curvature[Math.max(j, 2)] / slope[Math.max(j, 2)] ** 2;

    // The recurrence runs on Y_j − y, as it magnifies rounding by s² and y may be far larger.
    let [last, older] = this.increments;
    older.fill(0);
    vectors.combine(last, null, length, [w1 * b(1)], [startSlope]);
    for (let j = 2; j <= stages; j++) {
      vectors.combine(end, start, 1, [1], [last]);
      span.evaluate(w1 * b(j - 1) * slope[j - 1], end, endSlope);
      const ratio = (2 * b(j)) / b(j - 1);
      const gain = length * w1 * ratio;
      const weights = [w0 * ratio, -b(j) / b(j - 2), gain, gain * (b(j - 1) * value[j - 1] - 1)];
      vectors.combine(older, null, 1, weights, [last, older, endSlope, startSlope]);
      [last, older] = [older, last];
    }
    vectors.combine(end, start, 1, [1], [last]);
    span.evaluateEnd();
    vectors.combine(scratch, null, 0.4, [-2, length, length], [last, startSlope, endSlope]);
    return vectors.largest(scratch);
  }

  interpolate(fraction: number, out: Float64Array): void {
    this.span.hermite(fraction, out);
  }
}

/** T_j(x) and its first two derivatives, for j up to `degree`. */
function chebyshevPolynomials(degree: number, x: number) {
  const value = [1, x];
  const slope = [0, 1];
  const curvature = [0, 0];
  for (let j = 2; j <= degree; j++) {
    value.push(2 * x * value[j - 1] - value[j - 2]);
    slope.push(2 * x * slope[j - 1] - slope[j - 2] + 2 * value[j - 1]);
    curvature.push(2 * x * curvature[j - 1] - curvature[j - 2] + 4 * slope[j - 1]);
  }
  return { value, slope, curvature };
}
