import { describe, expect, it } from "vitest";
import { Chebyshev } from "../src/methods/chebyshev.js";
import { FixedRungeKutta, Heun } from "../src/methods/fixed.js";
import { Rosenbrock } from "../src/methods/rosenbrock.js";
import { ExplicitPair, PAIRS } from "../src/methods/runge-kutta.js";
import { RK4 } from "../src/methods/tableaus.js";
import { Span } from "../src/span.js";
import { distance, exact, smooth } from "./problems.js";

// Name, method, order, order of dense output, order of the error estimate, and a step that shows them.
const METHODS = [
  ["heun", (span) => new Heun(span), 2, 1, 2, 0.01],
  ["rk4", (span) => new FixedRungeKutta(span, "rk4", RK4, 2.785), 4, 3, 4, 0.02],
  ["dopri5", (span) => new ExplicitPair(span, PAIRS.dopri5), 5, 4, 5, 0.02],
  ["dop853", (span) => new ExplicitPair(span, PAIRS.dop853), 8, 7, 8, 0.2],
  ["rkc", (span) => new Chebyshev(span, 6), 2, 2, 3, 0.01],
  ["rkc with many stages", (span) => new Chebyshev(span, 1e4), 2, 2, 3, 0.01],
  ["rodas4", (span) => new Rosenbrock(span, smooth.implicit()), 4, 3, 4, 0.02],
];
const START = 2;

function takeSteps(create, length, count) {
  const span = new Span(smooth, exact(START), START);
  const method = create(span);
  let estimate = 0;
  for (let k = 0; k < count; k++) {
    span.turnOver();
    span.reach(length, Infinity);
    estimate = Math.max(estimate, method.attempt());
  }
  return { span, method, estimate };
}

const exponent = (errorAt, length) => Math.log2(errorAt(length) / errorAt(length / 2));

describe.each(METHODS)("%s", (_name, create, order, denseOrder, estimateOrder, length) => {
  it(`converges with order ${order}`, () => {
    const errorAt = (h) => {
      const { span } = takeSteps(create, h, Math.round(1.2 / h));
      return distance(span.end, exact(span.endTime));
    };
    expect(Math.abs(exponent(errorAt, length) - order)).toBeLessThan(0.4);
  });

  it(`has dense output of order ${denseOrder}`, () => {
    const errorAt = (h) => {
      const out = new Float64Array(2);
      takeSteps(create, h, 1).method.interpolate(0.37, out);
      return distance(out, exact(START + 0.37 * h));
    };
    expect(exponent(errorAt, length)).toBeGreaterThan(denseOrder + 0.6);
  });

  it(`has an error estimate that shrinks with the power ${estimateOrder}`, () => {
    const found = exponent((h) => takeSteps(create, h, Math.round(1.2 / h)).estimate, length);
    expect(Math.abs(found - estimateOrder)).toBeLessThan(0.5);
  });
});
