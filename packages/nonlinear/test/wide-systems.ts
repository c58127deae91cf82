// Random systems with every term of the equation, and that equation as it is written. It shares no code with the product.
import { complete } from "@ks/graph";
import fc from "fast-check";
import { Solver } from "odex";
import { systems } from "../../tuning/test/random-systems.js";
import { arcDelays, orderOf } from "./oracles.js";

export const INTERACTIONS = [
  { name: "three terms", evaluate: (x) => 0.3 + Math.sin(x - 0.2) - 0.4 * Math.cos(3 * x) },
  { name: "no first harmonic", evaluate: (x) => 0.5 * Math.sin(2 * x) },
  { name: "many harmonics", evaluate: (x) => Math.sin(x) / (1.5 - Math.cos(x)) },
];

/** Each of the `terms` is present in half of the systems, and one system in four is all-to-all. */
export const wideSystems = (terms) =>
  fc
    .tuple(systems(), fc.subarray(terms, { minLength: 1 }), fc.nat(11))
    .map(([{ W: sparse, system: plain, target, draw }, present, kind]) => {
      const isComplete = kind % 4 === 3;
      const W = isComplete ? sparse.map((row, i) => row.map((_, j) => +(i !== j))) : sparse;
      const network = isComplete ? complete(W.length) : plain.network;
      const has = (term) => present.includes(term);
      const sizes = [0, 0.013, 0.7];
      const shifts = W.map(() => draw(has("shifts") ? 1 : 0));
      const delays = W.map((_, i) =>
        draw(0.4).map((x, j) => (has("delays") ? (1 + x) * sizes[(i + 2 * j + 2) % 3] : 0)),
      );
      // A third of the nodes have no inertia, and another third may have no damping.
      const inertia = draw(0.8).map((x, i) => (has("inertia") && i % 3 !== 1 ? 1 + x : 0));
      const damping = draw(0.5).map((x, i) =>
        !has("damping") ? 1 : inertia[i] && i % 3 ? 0 : 1 + x,
      );
      const system = {
        network,
        frequencies: plain.frequencies.map((own, i) => own + 2 * damping[i]),
        coupling: plain.coupling / (isComplete ? W.length : 2),
        lags: draw(1),
        inertia,
        damping,
        ...(has("shifts") && { shifts: arcDelays(W, shifts) }),
        ...(has("delays") && { delays: arcDelays(W, delays) }),
        ...(has("interaction") && { interaction: INTERACTIONS[kind % 3] }),
        ...((has("delays") || has("inertia")) && { startFrequency: 2 + draw(1)[0] }),
      };
      return { W, shifts, delays, system, start: target, draw };
    });

/** m θ'' + d θ' of each node. `phaseOf(j, delay)` is θ_j(t − delay). */
export function forcesOf({ W, shifts, delays, system }, phaseOf, model = "nonlinear") {
  const pull = model === "linear" ? (x) => x : (system.interaction?.evaluate ?? Math.sin);
  return W.map((row, i) => {
    let sum = 0;
    for (let j = 0; j < row.length; j++) {
      if (!row[j]) continue;
      const gap = phaseOf(j, delays[i][j]) - phaseOf(i, 0);
      sum += row[j] * pull(gap - shifts[i][j] - system.lags[i]);
    }
    return system.frequencies[i] + system.coupling * sum;
  });
}

/** The derivative of all phases and then all speeds. A node without inertia leaves its speed alone. */
function slopesOf({ inertia, damping }, forces, speeds) {
  return [
    ...forces.map((force, i) => (inertia[i] ? speeds[i] : force / damping[i])),
    ...forces.map((force, i) => (inertia[i] ? (force - damping[i] * speeds[i]) / inertia[i] : 0)),
  ];
}

/** A run without delays, by odex's extrapolation. */
export function wideReference(problem, duration, model = "nonlinear") {
  const { system, start } = problem;
  const size = start.length;
  const solver = new Solver(2 * size + 1);
  Object.assign(solver, { absoluteTolerance: 1e-12, relativeTolerance: 1e-12, maxSteps: 1e6 });
  const derivative = (_time, y) => [
    ...slopesOf(
      system,
      forcesOf(problem, (j) => y[j], model),
      y.slice(size),
    ),
    orderOf(y.slice(0, size)),
  ];
  const first = [...start, ...start.map(() => system.startFrequency ?? 0), 0];
  const middle = solver.solve(derivative, 0, first, duration / 2).y;
  const end = solver.solve(derivative, 0, [...middle], duration / 2).y;
  const means = end.map((value, i) => (value - middle[i]) / (duration / 2));
  return {
    phases: end.slice(0, size),
    velocities: derivative(0, end).slice(0, size),
    meanFrequencies: means.slice(0, size),
    meanOrder: means.at(-1),
  };
}

/** The last phases of Heun's method with the whole past kept. `noise()` is the impulse on one node in one step. */
export function steppedReference(problem, duration, { step, model, noise = () => 0 }) {
  const { system, start } = problem;
  const size = start.length;
  const rate = system.startFrequency ?? 0;
  const path = [[...start, ...start.map(() => rate)]];
  const slopes = (n, pushes) => {
    const phaseOf = (j, delay) => {
      const steps = n - delay / step;
      if (steps <= 0) return start[j] + rate * steps * step;
      const k = Math.ceil(steps);
      return path[k][j] + (k - steps) * (path[k - 1][j] - path[k][j]);
    };
    const forces = forcesOf(problem, phaseOf, model).map((force, i) => force + pushes[i]);
    return slopesOf(system, forces, path[n].slice(size));
  };
  for (let n = 0; n < Math.round(duration / step); n++) {
    const pushes = start.map(() => noise() / step);
    const before = slopes(n, pushes);
    path[n + 1] = path[n].map((value, i) => value + step * before[i]);
    const after = slopes(n + 1, pushes);
    path[n + 1] = path[n + 1].map((value, i) => value + (step / 2) * (after[i] - before[i]));
  }
  return path.at(-1).slice(0, size);
}
