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
  kernel.forces(state, out);
  const byNode = new Float64Array(phases.length);
  for (const [slot, node] of kernel.nodes.entries()) byNode[node] = out[slot];
  const order = kernel.order(state);
  kernel.release();
  return { velocities: byNode, order };
}

/** A matrix of delays as one for each non-zero weight. */
export const arcDelays = (W, delays) => delays.flatMap((row, i) => row.filter((_, j) => W[i][j]));

/**
 * Heun's method on the delayed equation as it is written, with fine steps and the whole past kept.
 * `systemAt(time)` may change between steps, and `kick()` is the noise of one node in one step.
 */
export function delayedReference(W, delays, systemAt, start, duration, options = {}) {
  const { model = "nonlinear", step = 1e-4, kick = () => 0 } = options;
  const first = systemAt(0);
  const rate = first.startFrequency ?? first.frequencies.reduce((a, b) => a + b) / W.length;
  const path = [Array.from(start)];
  const phaseAt = (j, steps) => {
    if (steps <= 0) return start[j] + rate * steps * step;
    const k = Math.ceil(steps);
    return path[k][j] + (k - steps) * (path[k - 1][j] - path[k][j]);
  };
  const slopes = ({ frequencies, coupling, lags }, n) =>
    W.map((row, i) => {
      let sum = 0;
      for (let j = 0; j < row.length; j++) {
        if (row[j] === 0) continue;
        const angle = phaseAt(j, n - delays[i][j] / step) - path[n][i] - (lags?.[i] ?? 0);
        sum += row[j] * MODELS[model](angle);
      }
      return frequencies[i] + coupling * sum;
    });
  const steps = Math.round(duration / step);
  for (let n = 0; n < steps; n++) {
    const system = systemAt((n + 0.5) * step);
    const before = slopes(system, n);
    path[n + 1] = path[n].map((phase, i) => phase + step * before[i] + kick());
    const after = slopes(system, n + 1);
    path[n + 1] = path[n + 1].map((phase, i) => phase + (step / 2) * (after[i] - before[i]));
  }
  const [middle, phases] = [path[steps / 2], path[steps]];
  const orders = path.slice(steps / 2).map(orderOf);
  return {
    phases,
    meanFrequencies: phases.map((phase, i) => (phase - middle[i]) / (duration / 2)),
    meanOrder: (orders.reduce((a, b) => a + b) - (orders[0] + orders.at(-1)) / 2) / (steps / 2),
  };
}
