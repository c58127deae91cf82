import { createStepper } from "../src/index.js";

export const ADAPTIVE = ["dopri5", "dop853", "rkc", "rodas4"];

/** A system of two equations, with the linear solves that its Jacobian gives by Cramer's rule. */
export function planar(derivative, jacobian, spectralRadius) {
  let matrix = [];
  return {
    derivative: (t, y, out) => out.set(derivative(t, y)),
    spectralRadius,
    implicit: () => ({
      factorCost: 1,
      solveCost: 1,
      factor(t, y, shift) {
        const [a, b, c, d] = jacobian(t, y);
        matrix = [shift - a, -b, -c, shift - d];
        return true;
      },
      solve(x) {
        const [a, b, c, d] = matrix;
        const determinant = a * d - b * c;
        x.set([(d * x[0] - b * x[1]) / determinant, (a * x[1] - c * x[0]) / determinant]);
      },
    }),
  };
}

/** Nonlinear, coupled and dependent on time, with the solution (e^{sin t}, 1 / (2 + cos t)). */
export const exact = (t) => [Math.exp(Math.sin(t)), 1 / (2 + Math.cos(t))];
export const smooth = planar(
  (t, [u, v]) => [u * Math.cos(t) * v * (2 + Math.cos(t)), v * v * Math.log(u)],
  (t, [u, v]) => {
    const factor = Math.cos(t) * (2 + Math.cos(t));
    return [v * factor, u * factor, (v * v) / u, 2 * v * Math.log(u)];
  },
  6,
);

export function solve(system, options, end) {
  const stepper = createStepper(system, options);
  while (stepper.time < end) stepper.step(end);
  return stepper;
}

export { largestGap as distance } from "../../linalg/test/gaps.js";
