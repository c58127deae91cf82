import { complete, fromEdges, fromMatrix, karate, ring } from "@ks/graph";
import { describe, expect, it } from "vitest";
import { forAll, furthest, systems, thrownBy } from "../../tuning/test/random-systems.js";
import { createSimulator, simulate } from "../src/index.js";
import { furthestAngle, orderOf, reference, refusal, uniform } from "./oracles.js";

const pair = fromEdges([[0, 1]]);
const club = {
  network: karate(),
  frequencies: uniform(34, 1),
  lags: uniform(34, 0.3, 2),
  coupling: 0.1,
};

describe("against odex, mid-transient", () => {
  const SETTINGS = [
    [{ tolerance: 1e-11 }, 1e-9],
    [{ tolerance: 1e-11, kernel: "scalar" }, 1e-9],
    [{ tolerance: 1e-11, model: "linear" }, 1e-9],
    [{ tolerance: 1e-11, integrator: "dopri5" }, 1e-8],
    [{ tolerance: 1e-11, integrator: "rodas4" }, 1e-8],
    [{ tolerance: 1e-11, integrator: "rodas4", model: "linear" }, 1e-8],
    [{ tolerance: 1e-11, integrator: "rkc" }, 1e-5],
    [{ step: 5e-4 }, 1e-8],
    [{ step: 5e-5, integrator: "heun" }, 1e-5],
  ];

  it.each(SETTINGS)("%o gives its phases, mean order and mean frequencies", (options, bound) => {
    forAll(systems(), 12, ({ W, system, draw }) => {
      const lagged = { ...system, lags: draw(0.5), coupling: system.coupling / 3 };
      const start = draw(3);
      const [half, end] = [0.5, 1].map((time) => reference(W, lagged, start, time, options.model));
      const run = simulate(lagged, { ...options, start, duration: 1 });
      const gained = end.phases.map((phase, i) => 2 * (phase - half.phases[i]));
      expect(furthestAngle(run.phases, end.phases)).toBeLessThan(bound);
      expect(furthest(run.meanFrequencies, gained)).toBeLessThan(bound);
      expect(Math.abs(run.order - orderOf(end.phases))).toBeLessThan(bound);
      expect(Math.abs(run.meanOrder - 2 * (end.orderIntegral - half.orderIntegral))).toBeLessThan(
        bound,
      );
    });
  });

  it("an all-to-all network does too, with the implicit method", () => {
    const W = Array.from({ length: 7 }, (_, i) => Array.from({ length: 7 }, (_, j) => +(i !== j)));
    const system = { frequencies: uniform(7, 1), lags: uniform(7, 1, 2), coupling: 0.4 };
    const options = {
      start: uniform(7, 3, 3),
      duration: 2,
      integrator: "rodas4",
      tolerance: 1e-10,
    };
    const run = simulate({ ...system, network: complete(7) }, options);
    expect(furthestAngle(run.phases, reference(W, system, options.start, 2).phases)).toBeLessThan(
      1e-8,
    );
    // A wrong Jacobian would show as many more steps.
    const stored = simulate({ ...system, network: fromMatrix(W) }, options);
    expect(run.evaluations / stored.evaluations).toBeCloseTo(1, 1);
  });

  it("so does a trajectory, which changes nothing else", () => {
    forAll(systems(), 5, ({ W, system, draw }) => {
      const fast = { ...system, lags: draw(0.5), frequencies: draw(60), coupling: 0.3 };
      const options = { start: draw(3), duration: 3, tolerance: 1e-11 };
      const { trajectory, ...run } = simulate(fast, { ...options, samples: 4 });
      expect([...trajectory.times]).toEqual([0, 1, 2, 3]);
      for (const time of [1, 2]) {
        const { phases } = reference(W, fast, options.start, time);
        expect(furthestAngle(trajectory.phases[time], phases)).toBeLessThan(1e-8);
        expect(trajectory.order[time]).toBeCloseTo(orderOf(phases), 8);
      }
      expect(furthestAngle(trajectory.phases[0], options.start)).toBeLessThan(1e-15);
      expect(trajectory.phases[3]).toEqual(run.phases);
      expect({ ...run, trajectory: null }).toEqual(simulate(fast, options));
    });
  });
});

describe("closed forms", () => {
  it("two drifting oscillators beat at Adler's frequency over many turns", () => {
    const beat = Math.sqrt(3 ** 2 - 2 ** 2);
    const duration = (2 * 500 * 2 * Math.PI) / beat;
    const { meanFrequencies } = simulate({ network: pair, frequencies: [0, 3] }, { duration });
    expect(furthest(meanFrequencies, [1.5 - beat / 2, 1.5 + beat / 2])).toBeLessThan(1e-8);
  });

  it("uncoupled oscillators turn freely, and the mean of |cos| is 2/π", () => {
    const duration = 4000 * Math.PI;
    const run = simulate(
      { network: pair, frequencies: [0, 2], coupling: 0 },
      { start: [1, 1], duration },
    );
    expect(furthestAngle(run.phases, [1, 1])).toBeLessThan(1e-9);
    expect(run.meanOrder).toBeCloseTo(2 / Math.PI, 5);
  });

  it("a lone node with a loop is slowed by its lag", () => {
    const run = simulate({ network: fromMatrix([[2]]), frequencies: 1, lags: 0.3 }, { start: 0 });
    const frequency = 1 - 2 * Math.sin(0.3);
    expect(run.meanFrequencies[0]).toBeCloseTo(frequency, 12);
    expect(furthestAngle(run.phases, [100 * frequency])).toBeLessThan(1e-10);
  });

  it("100,000 nodes, all to all, reach Kuramoto's order with no edges stored", () => {
    const size = 100_000;
    // Quantiles of a Lorentzian of width 1/2, cut where they cannot lock: r² = 1 − 1/K.
    const frequencies = Float64Array.from({ length: size }, (_, i) =>
      Math.max(-6, Math.min(6, 0.5 * Math.tan(Math.PI * ((i + 0.5) / size - 0.5)))),
    );
    const system = { network: complete(size), frequencies, coupling: 2 / size };
    const { meanOrder } = simulate(system, { start: 0, duration: 16, tolerance: 1e-4 });
    expect(meanOrder).toBeCloseTo(Math.SQRT1_2, 2);
  });

  it.each([314, 1e6])(
    "a common frequency of %d turns the frame and changes nothing else",
    (common) => {
      const frequencies = club.frequencies.map((value) => Math.round(value * 1024) / 1024);
      const slow = simulate({ ...club, frequencies }, { duration: 10 });
      const fast = simulate(
        { ...club, frequencies: frequencies.map((f) => f + common) },
        { duration: 10 },
      );
      expect(
        furthestAngle(
          fast.phases,
          slow.phases.map((phase) => phase + 10 * common),
        ),
      ).toBeLessThan(1e-8);
      expect(
        furthest(
          fast.meanFrequencies.map((f) => f - common),
          slow.meanFrequencies,
        ),
      ).toBeLessThan(1e-9);
      expect(fast.evaluations).toBe(slow.evaluations);
    },
  );

  it("a run too short to move the phases still gives their frequencies", () => {
    const run = simulate(
      { network: pair, frequencies: [1, 2] },
      { start: [0, 1], duration: 1e-30 },
    );
    expect(furthest(run.meanFrequencies, [1 + Math.sin(1), 2 - Math.sin(1)])).toBeLessThan(1e-14);
    expect(run.meanOrder).toBeCloseTo(Math.cos(0.5), 12);
  });

  it("a stiff run goes implicit by itself, and keeps its slow part accurate", () => {
    // The first two nodes move as one, so tan(φ/2) decays at the rate 3/2.
    const network = fromEdges([
      [0, 1, 1e9],
      [1, 2, 1],
    ]);
    const run = simulate({ network }, { start: [0, 0, 2], duration: 2 });
    expect(run.phases[2] - run.phases[0]).toBeCloseTo(2 * Math.atan(Math.tan(1) * Math.exp(-3)), 6);
    expect(run.integrator).toBe("rodas4");
    expect(run.evaluations).toBeLessThan(5000);
  });
});

describe("noise", () => {
  it("gives the variance of an Ornstein-Uhlenbeck process in the linear model", () => {
    const [size, noise] = [20_000, 0.3];
    const system = { network: complete(size), coupling: 1 / size };
    const { phases, integrator } = simulate(system, {
      model: "linear",
      start: 0,
      duration: 8,
      noise,
    });
    const variance = phases.reduce((sum, phase) => sum + phase ** 2, 0) / size;
    expect(integrator).toBe("heun");
    expect(Math.abs(variance / (noise ** 2 / 2) - 1)).toBeLessThan(3 * Math.sqrt(2 / size));
  });

  it("follows the seed, in either kernel", () => {
    const run = (options) =>
      simulate(club, { start: 0, noise: 0.2, duration: 2, ...options }).phases;
    expect(run({ seed: 5 })).toEqual(run({ seed: 5 }));
    expect(furthestAngle(run({ seed: 5 }), run({ seed: 5, kernel: "scalar" }))).toBeLessThan(1e-12);
    expect(furthestAngle(run({ seed: 5 }), run({ seed: 6 }))).toBeGreaterThan(0.1);
  });
});

describe("a simulator", () => {
  it("goes in pieces where one run goes at once", () => {
    const simulator = createSimulator(club, { tolerance: 1e-10 });
    for (let frame = 0; frame < 80; frame++) simulator.advance(0.125);
    const whole = simulate(club, { duration: 10, tolerance: 1e-10 });
    expect(simulator.time).toBe(10);
    expect(furthestAngle(simulator.phases, whole.phases)).toBeLessThan(1e-8);
    expect(simulator.order).toBeCloseTo(whole.order, 8);
  });

  it.each(["nonlinear", "linear"])("takes new lags from the present phases, %s", (model) => {
    const W = [
      [0, 1],
      [1, 0],
    ];
    const before = { frequencies: [5, 14], lags: [0, 0], coupling: 0.5 };
    const after = { ...before, lags: [0.4, -0.2] };
    const simulator = createSimulator({ ...before, network: pair }, { start: [0, 1], model });
    simulator.advance(3);
    expect(thrownBy(() => simulator.update({ lags: [1] })).code).toBe("wrong-length");
    simulator.update({ lags: after.lags });
    simulator.advance(1);
    const { phases } = reference(W, after, reference(W, before, [0, 1], 3, model).phases, 1, model);
    expect(simulator.time).toBe(4);
    expect(furthestAngle(simulator.phases, phases)).toBeLessThan(1e-7);
    expect(simulator.velocities[0] + simulator.velocities[1]).toBeCloseTo(
      model === "linear"
        ? 18.9
        : 19 + (Math.sin(phases[1] - phases[0] - 0.4) + Math.sin(phases[0] - phases[1] + 0.2)) / 2,
      6,
    );
  });
});

describe("bad input", () => {
  it.each([
    [{ duration: 0 }, "bad-duration"],
    [{ duration: Number.NaN }, "bad-duration"],
    [{ duration: 1e300 }, "bad-duration"],
    [{ duration: 1e20 }, "too-long", /Give a duration below/],
    [{ duration: 1e12 }, "too-long", /Give a duration below/],
    [{ step: 1e-300 }, "bad-step"],
    [{ step: 1e-12 }, "too-long", /longer step/],
    [{ step: 5 }, "unstable-step", /shorter step/],
    [{ tolerance: -1 }, "bad-tolerance"],
    [{ noise: -1 }, "bad-noise"],
    [{ noise: 1e40 }, "too-long"],
    [{ noise: 1, integrator: "dop853" }, "bad-integrator"],
    [{ integrator: "euler" }, "bad-integrator", /dop853/],
    [{ model: "sine" }, "bad-model"],
    [{ kernel: "gpu" }, "bad-kernel"],
    [{ start: "zero" }, "bad-start"],
    [{ start: [1, 2] }, "wrong-length"],
    [{ start: Infinity }, "not-finite"],
    [{ seed: 0.5 }, "bad-seed"],
    [{ samples: 1 }, "bad-samples"],
    [{ samples: 1e9 }, "too-many-samples", /at most/],
  ])("%o is refused as %s", (options, code, remedy) => {
    expect(thrownBy(() => simulate(club, options))).toMatchObject(refusal(code, remedy));
  });

  it("an unstable linear model is refused before its phases mean nothing", () => {
    const run = () => simulate({ network: ring(5), coupling: -1 }, { model: "linear" });
    expect(thrownBy(run)).toMatchObject(refusal("diverged", /Shorten/));
  });

  it("no fixed step gives a wrong result quietly", () => {
    const seen = new Set();
    for (const system of [
      { ...club, coupling: 1 },
      { network: pair, frequencies: [0, 40], coupling: 0.1 },
    ]) {
      const expected = simulate(system, { duration: 20 }).phases;
      const outcomeAt = (step) => {
        try {
          const { phases, notes } = simulate(system, { duration: 20, step });
          if (notes.length > 0) return "warned";
          return furthestAngle(phases, expected) < 1e-3 ? "right" : "wrong";
        } catch (error) {
          return error.code;
        }
      };
      const outcomes = Array.from({ length: 31 }, (_, k) => outcomeAt(0.01 * 1.3 ** k));
      expect(outcomes.slice(0, 4)).toEqual(Array(4).fill("right"));
      for (const outcome of outcomes) seen.add(outcome);
    }
    expect(seen).toEqual(new Set(["right", "warned", "unstable-step"]));
  });

  it("a tolerance below rounding is met as far as it can be", () => {
    const run = (tolerance) => simulate(club, { duration: 5, tolerance }).phases;
    expect(furthestAngle(run(1e-300), run(1e-13))).toBeLessThan(1e-11);
  });

  it.each([
    [{ step: 0.7 }, club, /shorter step/],
    [{ integrator: "rk4" }, club, /No step was given/],
    [{}, { ...club, frequencies: 1e13 }, /rounding shifts all phases/],
  ])("%o runs, with a note", (options, system, note) => {
    expect(simulate(system, options).notes.join()).toMatch(note);
    expect(simulate(club).notes).toEqual([]);
  });
});
