import { complete, fromEdges, fromMatrix, normalize, randomRegular, ring } from "@ks/graph";
import { normalRandom, seededRandom } from "@ks/linalg";
import { checkSystem } from "@ks/tuning/internal";
import { describe, expect, it } from "vitest";
import { forAll, furthest, sumOf, thrownBy } from "../../tuning/test/random-systems.js";
import { createSimulator, simulate } from "../src/index.js";
import { scalarKernel } from "../src/kernel/scalar.js";
import { simdKernel } from "../src/kernel/simd.js";
import { furthestAngle, kernelAt, orderOf, refusal, uniform } from "./oracles.js";
import { forcesOf, steppedReference, wideReference, wideSystems } from "./wide-systems.js";

const KERNELS = ["simd", "scalar"];
const BOGACKI_SHAMPINE = {
  order: 3,
  a: [[], [1 / 2], [0, 3 / 4], [2 / 9, 1 / 3, 4 / 9]],
  b: [2 / 9, 1 / 3, 4 / 9, 0],
  embedded: [7 / 24, 1 / 4, 1 / 3, 1 / 8],
};

describe.each([
  ["nonlinear", ["shifts", "inertia", "damping"]],
  ["linear", ["shifts", "inertia", "damping"]],
  ["nonlinear", ["interaction", "shifts", "inertia", "damping"]],
])("the %s model with any of %j", (model, terms) => {
  it("has the forces as they are written, in both kernels", () => {
    forAll(wideSystems(terms), 150, (problem) => {
      const { system, start } = problem;
      const written = forcesOf(problem, (j) => start[j], model);
      for (const kernel of [simdKernel, scalarKernel]) {
        const found = kernelAt(kernel, system, model, start);
        expect(furthest(found.velocities, written)).toBeLessThan(1e-12);
        expect(found.order).toBeCloseTo(orderOf(start), 14);
      }
    });
  });

  it("runs as another solver does, with every integrator", () => {
    forAll(wideSystems(terms), 8, (problem) => {
      const expected = wideReference(problem, 2, model);
      for (const [options, within] of [
        [{ tolerance: 1e-10 }, 1e-8],
        [{ tolerance: 1e-10, kernel: "scalar" }, 1e-8],
        [{ integrator: "dopri5", tolerance: 1e-10 }, 1e-7],
        [{ integrator: "rodas4", tolerance: 1e-9 }, 1e-6],
        [{ integrator: "rkc", tolerance: 1e-9 }, 1e-4],
        [{ integrator: "rk4", step: 1e-3 }, 1e-7],
        [{ integrator: "heun", step: 2e-4 }, 1e-4],
        [{ integrator: BOGACKI_SHAMPINE, tolerance: 1e-9 }, 1e-6],
      ]) {
        const run = simulate(problem.system, {
          start: problem.start,
          model,
          duration: 2,
          ...options,
        });
        expect(furthestAngle(run.phases, expected.phases)).toBeLessThan(within);
        expect(furthest(run.meanFrequencies, expected.meanFrequencies)).toBeLessThan(within);
        expect(Math.abs(run.meanOrder - expected.meanOrder)).toBeLessThan(within);
        expect(run.velocities !== undefined).toBe(problem.system.inertia.some(Boolean));
        if (run.velocities)
          expect(furthest(run.velocities, expected.velocities)).toBeLessThan(10 * within);
      }
    });
  });

  it("runs with delays as an integration with fine steps does", () => {
    const delayed = wideSystems(["delays", ...terms]).filter(({ system }) => system.delays);
    forAll(delayed, 5, (problem) => {
      const expected = steppedReference(problem, 1.5, { step: 2e-4, model });
      for (const [options, within] of [
        [{}, 1e-5],
        [{ kernel: "scalar", tolerance: 1e-7 }, 1e-5],
        [{ integrator: "dop853" }, 1e-5],
        [{ integrator: "rkc" }, 1e-4],
        [{ integrator: "rk4", step: 2e-3 }, 1e-5],
        [{ integrator: "heun", step: 5e-4 }, 1e-4],
      ]) {
        const run = simulate(problem.system, {
          start: problem.start,
          model,
          duration: 1.5,
          ...options,
        });
        expect(furthestAngle(run.phases, expected)).toBeLessThan(within);
      }
    });
  });

  it("takes noise as a force, in both kernels", () => {
    forAll(wideSystems(["delays", ...terms]), 12, (problem) => {
      // Between steps the kernels take the pulls of the past to be straight, and the oracle its phases.
      const within = problem.system.delays ? 2e-4 : 1e-10;
      const [step, normal] = [1e-3, normalRandom(seededRandom(1, "noise"))];
      const noise = () => 0.3 * Math.sqrt(step) * normal();
      const expected = steppedReference(problem, 1, { step, model, noise });
      for (const kernel of KERNELS) {
        const options = { start: problem.start, model, kernel, duration: 1, noise: 0.3, step };
        expect(furthestAngle(simulate(problem.system, options).phases, expected)).toBeLessThan(
          within,
        );
      }
    });
  });
});

describe("inertia", () => {
  const FOUR = {
    network: fromMatrix([
      [0, 1, 1, 1],
      [1, 0, 1, 0],
      [1, 1, 0, 1],
      [1, 0, 1, 0],
    ]),
    frequencies: [0.3, -0.1, 0.2, -0.4],
    shifts: [
      [0, -0.21, 0.24, 0.07],
      [-0.32, 0, -0.02, 0],
      [0.19, -0.31, 0, 0.01],
      [-0.06, 0, 0.19, 0],
    ],
    inertia: [2, 0, 5, 1],
    damping: [0.5, 1, 0.3, 0.8],
    startFrequency: 0,
  };
  const start = [0, 1, -2, 0.5];
  const AT_TEN = [0.901086233916, 1.323856142466, 1.636031976975, 0.830862773701];

  it.each(KERNELS)("gives SciPy's phases in the %s kernel", (kernel) => {
    const { phases } = simulate(FOUR, { start, kernel, duration: 10 });
    expect(furthest(phases, AT_TEN)).toBeLessThan(1e-7);
  });

  it("goes on from a run's phases and velocities, or through an update", () => {
    const first = simulate(FOUR, { start, duration: 4 });
    const rest = { start: first.phases, startVelocities: first.velocities, duration: 6 };
    expect(furthest(simulate(FOUR, rest).phases, AT_TEN)).toBeLessThan(1e-7);
    const simulator = createSimulator(FOUR, { start });
    simulator.advance(4);
    simulator.update({ startFrequency: 3 });
    simulator.advance(6);
    expect(furthest(simulator.phases, AT_TEN)).toBeLessThan(1e-7);
    const idle = simulate({ network: ring(3) }, { startVelocities: 1, duration: 1 });
    expect(idle.noteCodes).toEqual(["no-effect"]);
  });

  it("keeps speeds and past through an update under delays, and speeds where it is switched on", () => {
    const system = { ...FOUR, delays: 0.3 };
    const simulator = createSimulator(system, { start });
    simulator.advance(4);
    simulator.update({});
    simulator.advance(6);
    expect(
      furthestAngle(simulator.phases, simulate(system, { start, duration: 10 }).phases),
    ).toBeLessThan(1e-6);
    const before = simulator.velocities;
    simulator.update({ inertia: 3, lags: 1 });
    expect(furthest(simulator.velocities, before)).toBeLessThan(1e-14);
  });

  it("starts at the operating point, unless told otherwise", () => {
    const system = { ...FOUR, operatingPoint: start };
    expect(furthest(simulate(system, { duration: 10 }).phases, AT_TEN)).toBeLessThan(1e-7);
    expect(simulate(system, { duration: 1, start: "random" })).toEqual(
      simulate(FOUR, { duration: 1 }),
    );
  });

  it("is as accurate, for the same work, in any unit of time and at any common frequency", () => {
    const usual = simulate(FOUR, { start, duration: 10 });
    for (const unit of [1e-4, 1e4]) {
      const inertia = FOUR.inertia.map((mass) => mass * unit ** 2);
      const damping = FOUR.damping.map((drag) => drag * unit);
      const run = simulate({ ...FOUR, inertia, damping }, { start, duration: 10 * unit });
      expect(furthest(run.phases, AT_TEN)).toBeLessThan(1e-7);
      expect(run.evaluations).toBeLessThan(1.1 * usual.evaluations);
    }
    const frequencies = FOUR.frequencies.map((own, i) => own + 314 * FOUR.damping[i]);
    const fast = simulate({ ...FOUR, frequencies, startFrequency: 314 }, { start, duration: 10 });
    expect(
      furthestAngle(
        fast.phases,
        AT_TEN.map((phase) => phase + 3140),
      ),
    ).toBeLessThan(1e-7);
    expect(fast.evaluations).toBeLessThan(1.1 * usual.evaluations);
  });

  it.each([0, 0.5])("speeds a network up as the closed form says, at damping %d", (damping) => {
    const system = { network: ring(3), frequencies: 2, inertia: 4, damping, startFrequency: 0 };
    const run = simulate(system, { start: 0, duration: 100 });
    const angle = (t) => (damping ? 4 * (t + 8 * Math.expm1(-t / 8)) : t ** 2 / 4);
    expect(
      furthestAngle(
        run.phases,
        [0, 1, 2].map(() => angle(100)),
      ),
    ).toBeLessThan(1e-7);
    expect(furthest(run.meanFrequencies, (angle(100) - angle(50)) / 50)).toBeLessThan(1e-8);
    expect(furthest(run.velocities, damping ? -4 * Math.expm1(-12.5) : 50)).toBeLessThan(1e-8);
  });

  it("keeps the energy without damping", () => {
    const network = randomRegular(30, 4);
    const inertia = uniform(30, 0.8).map((x) => 1 + x);
    const { rowStarts, columns } = network.weights;
    const energy = (phases, speeds) =>
      sumOf(inertia, (mass, i) => {
        const inputs = columns.subarray(rowStarts[i], rowStarts[i + 1]);
        return (mass * speeds[i] ** 2 - sumOf(inputs, (j) => Math.cos(phases[j] - phases[i]))) / 2;
      });
    const [first, speeds] = [uniform(30, 3, 2), uniform(30, 1, 3)];
    const options = { start: first, startVelocities: speeds, duration: 200, tolerance: 1e-11 };
    const run = simulate({ network, inertia, damping: 0 }, options);
    expect(Math.abs(energy(run.phases, run.velocities) - energy(first, speeds))).toBeLessThan(1e-7);
    expect(run.integrator).toBe("dop853");
  });

  it("gives speeds the variance σ² / (2 m d) under noise", () => {
    const system = { network: ring(4000), coupling: 0.3, inertia: 2, damping: 0.5 };
    const { velocities } = simulate(system, { start: 0, noise: 0.4, duration: 30 });
    expect(sumOf(velocities, (speed) => speed ** 2) / 4000 / 0.08).toBeCloseTo(1, 1);
  });

  it("says when the steps of heun feed a swing", () => {
    const swing = (damping) =>
      simulate(
        { network: fromEdges([[0, 1]]), inertia: 2, damping },
        { start: [0, 0.001], integrator: "heun", step: 0.1, duration: 2000 },
      );
    expect(swing(0).notes.join()).toMatch(/feed the fastest swings/);
    expect(swing(0.1).notes).toEqual([]);
  });

  it("leaves a tiny one to the implicit method, all to all without stored edges", () => {
    const size = 20_000;
    const system = { network: normalize(complete(size), "size"), frequencies: uniform(size, 0.3) };
    const options = { start: 0, duration: 3, tolerance: 1e-6 };
    const run = simulate({ ...system, inertia: 1e-7 }, { ...options, integrator: "rodas4" });
    expect(furthestAngle(run.phases, simulate(system, options).phases)).toBeLessThan(1e-5);
    expect(run.evaluations).toBeLessThan(500);
  });
});

describe("an interaction", () => {
  it("equals the built-in model if it is a sine", () => {
    forAll(wideSystems(["shifts", "inertia", "damping", "delays"]), 20, ({ system, start }) => {
      // The plain sine would be recognised, and take the built-in path.
      const interaction = { name: "sine", evaluate: (x) => 2 * Math.sin(x + 0.5) };
      const lags = system.lags.map((lag) => lag + 0.5);
      const given = { ...system, interaction, lags, coupling: system.coupling / 2 };
      expect(checkSystem(given).interaction).not.toBeNull();
      const options = { start, duration: 3, tolerance: 1e-11 };
      expect(
        furthestAngle(simulate(given, options).phases, simulate(system, options).phases),
      ).toBeLessThan(1e-9);
    });
  });

  const rough = {
    name: "rough",
    evaluate: (x) => sumOf({ length: 100 }, (_, k) => Math.sin((k + 1) * x) / (k + 1) ** 2),
  };

  it("may have a hundred harmonics, all to all without stored edges", () => {
    const size = 30_000;
    const start = uniform(size, 3);
    const system = { network: normalize(complete(size), "size"), interaction: rough };
    const { velocities } = createSimulator(system, { start });
    expect(velocities[7]).toBeCloseTo(
      sumOf(start, (phase) => rough.evaluate(phase - start[7])) / size,
      12,
    );
  });

  it("is refused by the linear model, and can be changed in a running simulator", () => {
    const [system, start] = [{ network: ring(5), interaction: rough }, uniform(5, 1)];
    expect(thrownBy(() => simulate(system, { model: "linear" })).code).toBe("bad-interaction");
    const simulator = createSimulator({ network: ring(5) }, { start });
    simulator.update({ interaction: rough });
    expect(
      furthest(simulator.velocities, createSimulator(system, { start }).velocities),
    ).toBeLessThan(1e-12);
  });

  it("is refused where its harmonics would not fit in memory", () => {
    const system = { network: ring(10_000), delays: 1, interaction: rough };
    expect(thrownBy(() => simulate(system))).toMatchObject(
      refusal("too-many-harmonics", /at most 55,/),
    );
  });
});
