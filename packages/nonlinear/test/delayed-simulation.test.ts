// Simulation with delays, against the equation as it is written.
import { complete, fromMatrix } from "@ks/graph";
import { normalRandom, seededRandom } from "@ks/linalg";
import { checkSystem } from "@ks/tuning/internal";
import { describe, expect, it } from "vitest";
import { forAll, furthest, systems, thrownBy } from "../../tuning/test/random-systems.js";
import { createSimulator, simulate } from "../src/index.js";
import { kernelOf } from "../src/kernel/choose.js";
import { arcDelays, delayedReference, furthestAngle, MODELS, refusal } from "./oracles.js";

const KERNELS = ["simd", "scalar"];
const W = [
  [0.0, 1.3, 0.0, 1.5],
  [0.8, 0.0, 1.3, 0.0],
  [1.4, 0.6, 0.0, 1.1],
  [1.0, 1.5, 1.9, 0.0],
];
const DELAYS = [
  [0.0, 1.14, 0.0, 0.32],
  [1.15, 0.0, 0.77, 0.0],
  [0.58, 1.07, 0.0, 0.34],
  [0.15, 1.03, 0.68, 0.0],
];
const FOUR = {
  network: fromMatrix(W),
  frequencies: [3.05, 3.3, 2.95, 3.02],
  coupling: 1,
  delays: arcDelays(W, DELAYS),
};
const START = [0.0, 1.0, -2.0, 0.5];
const AT_FIVE = [2.593335403932, -1.358937386448, 1.338829399993, -2.449274865388];

/** Delays of very different sizes, a third of them zero, also on loops. */
const withDelays = ({ W, system, target, draw }) => {
  const sizes = [0, 0.013, 0.7];
  const delays = W.map((_, i) => draw(0.4).map((x, j) => (1 + x) * sizes[(i + 2 * j + 2) % 3]));
  delays[0][1] = 0.31;
  const delayed = { ...system, lags: draw(1), startFrequency: draw(2)[0] };
  return { W, delays, start: target, draw, system: { ...delayed, delays: arcDelays(W, delays) } };
};

describe.each(["nonlinear", "linear"])("the %s model with delays", (model) => {
  it("is the equation as it is written in both kernels, in any frame", () => {
    forAll(systems().map(withDelays), 100, ({ W, delays, system, start, draw }) => {
      const [rates, bends, frame] = [draw(5), draw(3), draw(40)[0]];
      const inFrame = (j, t) => start[j] + rates[j] * t + bends[j] * t * t;
      const written = W.map((row, i) =>
        row.reduce((sum, weight, j) => {
          const angle =
            inFrame(j, -delays[i][j]) - frame * delays[i][j] - start[i] - system.lags[i];
          return sum + system.coupling * weight * MODELS[model](angle);
        }, system.frequencies[i] - frame),
      );
      for (const name of KERNELS) {
        const kernel = kernelOf(name, checkSystem(system), model, { tolerance: () => 1e-14 });
        const bySlot = (f) => [...Array.from(kernel.nodes, f), 0];
        // One piece from t = −2 to 0, so that t = x − 1.
        const terms = Float64Array.from([
          ...bySlot((j) => inFrame(j, -1)),
          ...bySlot((j) => rates[j] - 2 * bends[j]),
          ...bySlot((j) => bends[j]),
        ]);
        const piece = { start: -2, end: 0, degree: 2, terms };
        const [state, out] = [kernel.vectors.allocate(), kernel.vectors.allocate()];
        state.set(bySlot((j) => start[j]));
        kernel.setFrame(frame);
        kernel.forces(state, out, 0, { pieces: [piece], guess: null, pieceAt: () => piece });
        expect(
          furthest(
            out,
            bySlot((j) => written[j]),
          ),
        ).toBeLessThan(1e-11);
        kernel.release();
      }
    });
  });

  it("runs as an integration with fine steps does", () => {
    forAll(systems().map(withDelays), 6, ({ W, delays, system, start }) => {
      const expected = delayedReference(W, delays, () => system, start, 2, { model });
      for (const kernel of KERNELS) {
        const run = simulate(system, { start, model, kernel, duration: 2, tolerance: 1e-9 });
        expect(furthestAngle(run.phases, expected.phases)).toBeLessThan(2e-6);
        expect(furthest(run.meanFrequencies, expected.meanFrequencies)).toBeLessThan(2e-6);
        expect(Math.abs(run.meanOrder - expected.meanOrder)).toBeLessThan(2e-6);
      }
    });
  });

  it("keeps the past through an update", () => {
    const changes = { lags: [0.3, 0, -0.4, 1], frequencies: [1, 2, 4, 3], coupling: 0.6 };
    const systemAt = (time) => (time < 1.5 ? FOUR : changes);
    const expected = delayedReference(W, DELAYS, systemAt, START, 3, { model });
    const simulator = createSimulator(FOUR, { start: START, model, tolerance: 1e-10 });
    simulator.advance(0.4);
    simulator.update({});
    simulator.advance(1.1);
    simulator.update(changes);
    simulator.update(changes);
    simulator.advance(1.5);
    expect(furthestAngle(simulator.phases, expected.phases)).toBeLessThan(1e-6);
  });
});

describe.each(KERNELS)("the %s kernel with delays", (kernel) => {
  it.each([
    [{}, 1e-7],
    [{ integrator: "dop853" }, 1e-7],
    [{ integrator: "rkc" }, 2e-5],
    [{ step: 0.013 }, 1e-7],
    [{ integrator: "heun", step: 0.0013 }, 2e-5],
  ])("reaches known phases with %j", (options, error) => {
    const { phases } = simulate(FOUR, { start: START, duration: 5, kernel, ...options });
    expect(furthestAngle(phases, AT_FIVE)).toBeLessThan(error);
  });

  it("locks a pair at Ω = ω − K sin Ωτ, and stays exact over many turns", () => {
    const system = { network: complete(2), frequencies: 1, coupling: 0.3, delays: 2 };
    const run = simulate(system, { start: [0, 0.5], duration: 3000, kernel });
    expect(furthest(run.meanFrequencies, 0.703969582987)).toBeLessThan(1e-9);
  });

  it("follows nodes that drift apart by many turns, from a past far from their frequencies", () => {
    const system = { ...FOUR, frequencies: [-20, 31, 55, 90], startFrequency: -70 };
    const expected = delayedReference(W, DELAYS, () => system, START, 6, { step: 1e-4 });
    const { phases } = simulate(system, { start: START, duration: 6, kernel });
    expect(furthestAngle(phases, expected.phases)).toBeLessThan(1e-5);
  });

  it("gives each noise the path that it drives", () => {
    const [step, noise] = [1e-3, 0.5];
    const normal = normalRandom(seededRandom(4, "noise"));
    const kick = () => noise * Math.sqrt(step) * normal();
    const expected = delayedReference(W, DELAYS, () => FOUR, START, 3, { step, kick });
    const { phases } = simulate(FOUR, { start: START, duration: 3, kernel, step, noise, seed: 4 });
    expect(furthestAngle(phases, expected.phases)).toBeLessThan(3e-4);
  });
});

it("gives the same noisy run in both kernels, with even and uneven steps and delays below a step", () => {
  forAll(systems().map(withDelays), 10, ({ system, start }) => {
    const [simd, scalar] = KERNELS.map((kernel) => {
      // The phases outrun the start frequency, so that the frame is moved on the way.
      const weak = { ...system, coupling: 0.3, frequencies: system.frequencies.map((x) => x + 25) };
      const simulator = createSimulator(weak, { start, kernel, noise: 0.3, step: 0.02 });
      for (const duration of [2, 0.031, 0.5, 1.777]) simulator.advance(duration);
      return simulator.phases;
    });
    expect(furthestAngle(simd, scalar)).toBeLessThan(1e-11);
  });
});

it("samples a trajectory without changing the run", () => {
  const options = { start: START, duration: 10 };
  const run = simulate(FOUR, { ...options, samples: 7 });
  expect({ ...run, trajectory: null }).toEqual(simulate(FOUR, options));
  expect(furthestAngle(run.trajectory.phases[3], AT_FIVE)).toBeLessThan(1e-7);
});

it("takes the released path with delays of zero, and comes close to it with tiny ones", () => {
  const run = (delays) => simulate({ ...FOUR, delays }, { start: START, duration: 20 });
  const plain = run(undefined);
  expect(run(FOUR.delays.map(() => 0))).toEqual(plain);
  expect(furthestAngle(run(1e-12).phases, plain.phases)).toBeLessThan(1e-7);
  expect(run(1e-12).evaluations).toBeLessThan(10 * plain.evaluations);
});

it("costs no more in a frame that turns fast", () => {
  // Every delay is a whole number of turns at the added frequency.
  const added = 2e5 * Math.PI;
  const fast = { ...FOUR, frequencies: FOUR.frequencies.map((frequency) => frequency + added) };
  const [run, slow] = [fast, FOUR].map((system) => simulate(system, { start: START, duration: 5 }));
  expect(furthestAngle(run.phases, AT_FIVE)).toBeLessThan(1e-7);
  expect(run.evaluations).toBeLessThan(1.1 * slow.evaluations);
});

it.each([{}, { noise: 1e-9, step: 0.01 }])(
  "takes a delay far beyond the run, with %j",
  (options) => {
    // Each node feels only the steady past of the other, and locks to it.
    const system = {
      network: complete(2),
      frequencies: [1.2, 0.9],
      delays: 1e7,
      startFrequency: 1,
    };
    const { phases } = simulate(system, { ...options, start: [0, 100], duration: 50 });
    const expected = [100 + Math.asin(0.2), Math.asin(-0.1)].map((phase) => phase + 50 - 1e7);
    expect(furthestAngle(phases, expected)).toBeLessThan(1e-7);
  },
);

it("takes a past that turned steadily when an update brings delays", () => {
  const pair = { network: complete(2), frequencies: 1, coupling: 0.3 };
  const simulator = createSimulator(pair, { start: 0 });
  simulator.advance(1);
  simulator.update({ delays: 2 });
  expect(furthest(simulator.velocities, 1 - 0.3 * Math.sin(2))).toBeLessThan(1e-12);
  simulator.advance(200);
  simulator.update({ delays: 5 });
  expect(furthest(simulator.velocities, 1 - 0.3 * Math.sin(5 * 0.703969582987))).toBeLessThan(1e-6);
});

it.each([
  [{ integrator: "rodas4" }, {}, refusal("bad-integrator", /rodas4 cannot take delays/)],
  [{ step: 2 }, { coupling: 5 }, refusal("unstable-step")],
  [{ model: "linear" }, { coupling: -3 }, refusal("diverged")],
  [{}, { coupling: 1e6, delays: 1e-7 }, refusal("too-long", /stiff/)],
  [{}, { delays: -1 }, refusal("bad-delay", /from node "1" to node "0" is -1/)],
  [{}, { delays: [1] }, refusal("wrong-length")],
  [{}, { startFrequency: NaN }, refusal("not-finite", /startFrequency/)],
])("refuses %j with %j", (options, changes, error) => {
  expect(thrownBy(() => simulate({ ...FOUR, ...changes }, options))).toMatchObject(error);
});
