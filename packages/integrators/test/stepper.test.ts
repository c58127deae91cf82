import { normalRandom, seededRandom } from "@ks/linalg";
import fc from "fast-check";
import { Solver } from "odex";
import { describe, expect, it } from "vitest";
import { createStepper } from "../src/index.js";
import { ADAPTIVE, distance, exact, planar, smooth, solve } from "./problems.js";

const decay = (rate) => ({ derivative: (_t, y, out) => out.set(y.map((value) => -rate * value)) });
const refusal = (code) => expect.objectContaining({ code });

describe("against another library", () => {
  const SETTINGS = [
    [{ integrator: "heun", step: 2e-4 }, 1e-6],
    [{ integrator: "rk4", step: 2e-3 }, 1e-9],
    [{ integrator: "rkc", tolerance: 1e-11 }, 1e-6],
    ...["auto", "dopri5", "dop853", "rodas4"].map((name) => [
      { integrator: name, tolerance: 1e-11 },
      1e-9,
    ]),
  ];

  it.each(SETTINGS)("%o agrees with odex mid-transient on forced pendulums", (options, bound) => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    const property = fc.property(
      between(0, 1),
      between(0, 2),
      between(-2, 2),
      (drag, force, angle) => {
        const f = (t, [x, v]) => [v, force * Math.cos(t) - drag * v - Math.sin(x)];
        const pendulum = planar(f, (_t, [x]) => [0, 1, -Math.cos(x), -drag], 2);
        const odex = new Solver(2);
        odex.absoluteTolerance = odex.relativeTolerance = 1e-13;
        const expected = odex.solve(f, 0, [angle, 0.5], 3).y;
        const { state } = solve(pendulum, { ...options, start: [angle, 0.5] }, 3);
        expect(distance(state, expected)).toBeLessThan(bound);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 8 });
  });
});

describe.each(ADAPTIVE)("%s", (integrator) => {
  it("keeps the true error of every step near the tolerance or below", () => {
    const tolerance = 1e-7;
    const stepper = createStepper(smooth, { integrator, tolerance, start: exact(0) });
    while (stepper.time < 4) {
      const from = { time: stepper.time, start: stepper.state.slice(), tolerance: 1e-14 };
      stepper.step(4);
      expect(stepper.error).toBeLessThanOrEqual(tolerance);
      expect(distance(stepper.state, solve(smooth, from, stepper.time).state)).toBeLessThan(
        3 * tolerance,
      );
    }
    expect(stepper.time).toBe(4);
  });

  it("takes the same steps whether or not it is interpolated", () => {
    const options = { integrator, start: exact(0), tolerance: 1e-9 };
    const stepper = createStepper(smooth, options);
    while (stepper.time < 2) {
      const before = stepper.time;
      stepper.step(2);
      const middle = (before + stepper.time) / 2;
      expect(distance(stepper.interpolate(middle), exact(middle))).toBeLessThan(1e-5);
    }
    const plain = solve(smooth, options, 2);
    expect([stepper.state, stepper.evaluations]).toEqual([plain.state, plain.evaluations]);
  });
});

describe("stiff problems", () => {
  // Prothero and Robinson's equation, whose solution is sin t at any stiffness, beside a slow decay.
  const stiff = (rate) =>
    planar(
      (t, [u, v]) => [Math.cos(t) - rate * (u - Math.sin(t)), -v],
      () => [-rate, 0, 0, -1],
      rate,
    );
  const options = { start: [1, 1], tolerance: 1e-6 };
  const end = [Math.sin(3), Math.exp(-3)];

  it("go to the implicit method by themselves, at a hundredth of the work", () => {
    const auto = solve(stiff(1e5), options, 3);
    expect(auto.integrator).toBe("rodas4");
    expect(distance(auto.state, end)).toBeLessThan(1e-5);
    expect(auto.work).toBeLessThan(
      solve(stiff(1e5), { ...options, integrator: "dop853" }, 3).work / 100,
    );
  });

  it("go to the Chebyshev method where there are no linear solves", () => {
    const system = { ...stiff(1e5), implicit: () => null };
    const auto = solve(system, options, 3);
    expect(auto.integrator).toBe("rkc");
    expect(distance(auto.state, end)).toBeLessThan(1e-4);
    expect(auto.work).toBeLessThan(solve(system, { ...options, integrator: "dop853" }, 3).work / 5);
  });

  it("return to the explicit pair when the stiffness ends", () => {
    const rate = (t) => 1e5 * Math.exp(-t * t);
    const fading = planar(
      (t, [u]) => [-rate(t) * u, 20 * Math.cos(20 * t) * Math.exp(-rate(t))],
      (t) => [-rate(t), 0, 0, 0],
      1e5,
    );
    const stepper = createStepper(fading, { start: [1, 0] });
    const used = new Set();
    for (; stepper.time < 20; used.add(stepper.integrator)) stepper.step(20);
    expect(used).toContain("rodas4");
    expect(stepper.integrator).toBe("dop853");
  });

  it("are not suspected where there is no stiffness", () => {
    const auto = solve(smooth, { start: exact(0) }, 6);
    const plain = solve(smooth, { start: exact(0), integrator: "dop853" }, 6);
    expect(auto.integrator).toBe("dop853");
    expect(auto.work).toBeLessThan(1.2 * plain.work);
  });
});

describe("noise", () => {
  it("gives an Ornstein-Uhlenbeck process its mean and variance", () => {
    const [rate, sigma, time, paths] = [2, 0.7, 0.5, 40_000];
    const normal = normalRandom(seededRandom(1));
    const noise = (out) => out.set(out.map(() => sigma * normal()));
    const start = new Float64Array(paths).fill(1);
    const { state, integrator } = solve(decay(rate), { start, step: 0.05, noise }, time);
    const mean = state.reduce((sum, y) => sum + y) / paths;
    const variance = state.reduce((sum, y) => sum + (y - mean) ** 2, 0) / (paths - 1);
    const expected = (sigma ** 2 * (1 - Math.exp(-2 * rate * time))) / (2 * rate);
    // Three standard errors. Euler's method, at this step, is out by ten or more in both.
    expect(integrator).toBe("heun");
    expect(Math.abs(mean - Math.exp(-rate * time))).toBeLessThan(3 * Math.sqrt(expected / paths));
    expect(Math.abs(variance / expected - 1)).toBeLessThan(3 * Math.sqrt(2 / paths));
  });
});

describe("refusals", () => {
  it.each([
    [{ integrator: "euler" }, "bad-integrator"],
    [{ integrator: "dopri5", noise() {} }, "bad-integrator"],
    [{ integrator: "dopri5", step: 0.1 }, "bad-step"],
    [{ integrator: "rk4" }, "bad-step"],
    [{ step: -1 }, "bad-step"],
    [{ tolerance: 0 }, "bad-tolerance"],
    [{ start: [Number.NaN] }, "not-finite"],
    [{ integrator: "rkc" }, "integrator-unavailable"],
    [{ integrator: "rodas4" }, "integrator-unavailable"],
  ])("%o is %s", (options, code) => {
    expect(() => createStepper(decay(1), { start: [1], ...options })).toThrow(refusal(code));
  });

  it("a fixed step beyond the stability limit, even where the state stays bounded", () => {
    const bounded = { derivative: (_t, y, out) => out.set([-100 * Math.sin(y[0])]) };
    expect(() => solve(bounded, { start: [0.1], step: 0.03 }, 10)).toThrow(
      refusal("unstable-step"),
    );
    expect(solve(bounded, { start: [0.1], step: 0.02 }, 10).state[0]).toBeCloseTo(0, 12);
  });

  it("a solution that blows up", () => {
    const square = { derivative: (_t, y, out) => out.set([y[0] ** 2]) };
    expect(() => solve(square, { start: [1] }, 2)).toThrow(refusal("step-underflow"));
  });

  it("a time that is not ahead, or not within the last step", () => {
    const stepper = solve(decay(1), { start: [1] }, 1);
    expect(() => stepper.step(1)).toThrow(refusal("bad-time"));
    expect(() => stepper.interpolate(2)).toThrow(refusal("bad-time"));
  });
});

it("goes on from a changed state after a restart", () => {
  const stepper = solve(decay(1), { start: [1] }, 1);
  stepper.state[0] = 5;
  stepper.restart();
  while (stepper.time < 2) stepper.step(2);
  expect(stepper.state[0]).toBeCloseTo(5 / Math.E, 8);
});
