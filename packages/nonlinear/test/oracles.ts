// Oracles for the dynamics, which share no code with the product, and a way to read a kernel.
import { seededRandom } from "@ks/linalg";
import { checkSystem } from "@ks/tuning/internal";
import { Solver } from "odex";
import { expect } from "vitest";
import { largestGap } from "../../linalg/test/gaps.js";
import { velocities } from "../../tuning/test/random-systems.js";

export const MODELS = { nonlinear: Math.sin, linear: (angle) => angle };

export const uniform = (size, width, seed = 1) => {
  const random = seededRandom(seed);
  return Array.from({ length: size }, () => width * (2 * random() - 1));
};

/** The largest distance on the circle. */
export const furthestAngle = (phases, expected) =>
  largestGap(phases, expected, (angle) => 2 * Math.sin(angle / 2));

export const orderOf = (phases) =>
  Math.hypot(...[Math.cos, Math.sin].map((f) => phases.reduce((sum, phase) => sum + f(phase), 0))) /
  phases.length;

/** The unwrapped phases and ∫ r dt at `time`, by odex's extrapolation on the equation as it is written. */
export function reference(W, system, start, time, model = "nonlinear") {
  const solver = new Solver(W.length + 1);
  Object.assign(solver, { absoluteTolerance: 1e-13, relativeTolerance: 1e-13, maxSteps: 1e6 });
  const derivative = (_time, state) => {
    const target = state.slice(0, -1);
    return [...velocities(W, { ...system, target }, MODELS[model]), orderOf(target)];
  };
  const { y } = solver.solve(derivative, 0, [...start, 0], time);
  return { phases: y.slice(0, -1), orderIntegral: y.at(-1) };
}

export const refusal = (code, remedy = /./) => ({ code, message: expect.stringMatching(remedy) });

/** dθ/dt and r from a kernel, in node order. */
export function kernelAt(create, system, model, phases) {
  const kernel = create(checkSystem(system), model);
  const [state, out] = [kernel.vectors.allocate(), kernel.vectors.allocate()];
  state.set(Float64Array.from(kernel.nodes, (node) => phases[node]));
  kernel.velocities(state, out);
  const byNode = new Float64Array(phases.length);
  for (const [slot, node] of kernel.nodes.entries()) byNode[node] = out[slot];
  const order = kernel.order(state);
  kernel.release();
  return { velocities: byNode, order };
}
