import { normalRandom, seededRandom } from "@ks/linalg";
import { describe, expect, it } from "vitest";
import { createDelayStepper } from "../src/index.js";

/** dy/dt = a y + Σ_k b_k y(t − τ_k). */
const linear = (a, b, delays) => ({
  delays,
  derivative(time, [y], past, out) {
    out[0] = delays.reduce((sum, delay, k) => sum + b[k] * past.at(time - delay, 0), a * y);
  },
});

function solve(system, options, end, afterStep?) {
  const stepper = createDelayStepper(system, options);
  while (stepper.time < end) {
    const from = stepper.time;
    stepper.step(end);
    afterStep?.(stepper, from);
  }
  return stepper;
}

/** dy/dt = −y(t − τ) after a past at 1, by the method of steps: Σ_k (−1)^k (t − (k − 1) τ)^k / k!. */
function afterRest(time, delay) {
  let sum = 1;
  for (let k = 1, factorial = 1; time > (k - 1) * delay && k < 60; factorial *= ++k) {
    sum += (-(time - (k - 1) * delay)) ** k / factorial;
  }
  return sum;
}

/** dy/dt = a y + b y(t − τ), with the a and b for which sin 2t is a solution. */
const wave = (time) => [Math.sin(2 * time)];
const waveSystem = (delay) => linear(2 / Math.tan(2 * delay), [-2 / Math.sin(2 * delay)], [delay]);

/** Makes an adaptive method take equal steps, by a tolerance that all of them meet. */
function errorWithSteps(system, options, step, end, exact) {
  const isFixed = ["rk4", "heun"].includes(options.integrator);
  const stepper = createDelayStepper(system, {
    ...options,
    ...(isFixed ? { step } : { tolerance: 1e-13 }),
  });
  let worst = 0;
  for (let k = 1; k <= Math.round(end / step); k++) {
    while (stepper.time < k * step) {
      stepper.step(k * step);
      stepper.tolerance = 1;
    }
    worst = Math.max(worst, Math.abs(stepper.state[0] - exact(stepper.time)));
  }
  return worst;
}

describe("the order of convergence", () => {
  const orderOf = (errorAt, step, halvings = 2) =>
    Math.log2(errorAt(step) / errorAt(step / 2 ** halvings)) / halvings;

  it.each([
    ["heun", 2, 0.05],
    ["rk4", 4, 0.1],
    ["dopri5", 5, 0.1],
    ["dop853", 8, 0.5],
  ])("of %s is %i", (integrator, order, step) => {
    const options = { integrator, start: [0], history: wave };
    const errorAt = (h) => errorWithSteps(waveSystem(1.13), options, h, 6, (t) => wave(t)[0]);
    expect(Math.abs(orderOf(errorAt, step) - order)).toBeLessThan(0.5);
  });

  it.each([
    ["heun", 2],
    ["rk4", 4],
  ])("of %s stays %i across the jumps that a start brings", (integrator, order) => {
    const [system, options] = [linear(0, [-1], [0.737]), { integrator, start: [1] }];
    const errorAt = (h) => errorWithSteps(system, options, h, 6, (t) => afterRest(t, 0.737));
    // The error also depends on where in a step the delay ends, which a wide range evens out.
    expect(Math.abs(orderOf(errorAt, 0.1, 5) - order)).toBeLessThan(0.3);
  });

  it.each([
    ["heun", 2],
    ["rk4", 4],
  ])("of %s stays %i with steps of many delays", (integrator, order) => {
    const [system, options] = [linear(0, [-1], [0.001]), { integrator, start: [1] }];
    const errorAt = (h) => errorWithSteps(system, options, h, 3, (t) => afterRest(t, 0.001));
    expect(Math.abs(orderOf(errorAt, 0.2) - order)).toBeLessThan(0.4);
  });
});

describe.each(["dopri5", "dop853"])("%s with delays", (integrator) => {
  it.each([1, 0.3, 1e-2, 1e-5, 1e-30])("follows the tolerance at a delay of %d", (delay) => {
    for (const tolerance of [1e-5, 1e-8, 1e-11]) {
      let [worst, longest] = [0, 0];
      const options = { integrator, tolerance, start: [1] };
      solve(linear(0, [-1], [delay]), options, 5, (stepper, from) => {
        longest = Math.max(longest, stepper.time - from);
        for (const time of [from + 0.37 * (stepper.time - from), stepper.time]) {
          const exact = afterRest(time, delay);
          worst = Math.max(worst, Math.abs(stepper.interpolate(time)[0] - exact));
          worst = Math.max(worst, Math.abs(stepper.past.at(time, 0) - exact));
        }
      });
      expect(worst).toBeLessThan(10 * tolerance);
      expect(longest).toBeGreaterThan(0.03);
    }
  });

  it("steps onto the sums of the delays", () => {
    const times = [];
    solve(linear(0, [-1, 0.5], [1, 0.7]), { integrator, start: [1] }, 3, ({ time }) =>
      times.push(time),
    );
    for (const sum of [0.7, 1, 1.4, 1.7, 2, 2.1, 2.4, 2.7, 2.8]) {
      expect(times.filter((time) => Math.abs(time - sum) < 1e-9)).toHaveLength(1);
    }
  });

  it("leaves the jumps of a thousand delays to its control of errors", () => {
    const delays = Array.from({ length: 1000 }, (_, k) => 0.5 + k / 2000);
    const system = linear(0, Array(1000).fill(-1e-3), delays);
    // Up to t = 1 only the first jumps have come: y = 1 − t + the mean of (t − τ)² / 2.
    const exact = delays.reduce((sum, delay) => sum + (1 - delay) ** 2 / 2000, 0);
    const stepper = solve(system, { integrator, start: [1], tolerance: 1e-8 }, 1);
    expect(Math.abs(stepper.state[0] - exact)).toBeLessThan(1e-6);
    expect(stepper.evaluations).toBeLessThan(1000);
  });

  it("takes a start that differs from the history, and a history with a jump", () => {
    const history = (time) => [time < -0.3 ? 2 : 1];
    const stepper = solve(linear(0, [-1], [1]), { integrator, start: [5], history }, 1.5);
    // y = 5 − 2t up to 0.7, and y(1) = 3.3. After that the slope is −(5 − 2 (t − 1)).
    expect(Math.abs(stepper.state[0] - (3.3 - 2.25))).toBeLessThan(1e-5);
  });
});

it("turns to rkc where a stiff term is quick against the delay", () => {
  // dy/dt = −λ (y − sin 2t) + 2 cos 2t + y(t − 1) − sin 2 (t − 1), which sin 2t solves.
  const stiffness = 1e6;
  const system = {
    delays: [1],
    spectralRadius: stiffness,
    derivative(time, [y], past, out) {
      const delayed = past.at(time - 1, 0) - wave(time - 1)[0];
      out[0] = -stiffness * (y - wave(time)[0]) + 2 * Math.cos(2 * time) + delayed;
    },
  };
  const stepper = solve(system, { start: [0], history: wave, tolerance: 1e-5 }, 3);
  expect(stepper.integrator).toBe("rkc");
  expect(stepper.evaluations).toBeLessThan(stiffness / 2);
  expect(Math.abs(stepper.state[0] - wave(3)[0])).toBeLessThan(1e-4);
});

it("keeps only the steps within the longest delay", () => {
  let most = 0;
  const options = { start: [0], history: wave, step: 0.01 };
  const stepper = solve(waveSystem(1), options, 100, ({ past }) => {
    most = Math.max(most, past.pieces.length);
  });
  expect(most).toBeLessThan(120);
  expect(stepper.past.pieces[0].start).toBeLessThanOrEqual(99);
});

it("goes on from the pieces of another solution", () => {
  const system = linear(0, [-1], [1]);
  const { state, time, past } = solve(system, { start: [1], tolerance: 1e-11 }, 2.5);
  const later = solve(system, { start: state, time, history: past.pieces, tolerance: 1e-11 }, 6);
  expect(Math.abs(later.state[0] - afterRest(6, 1))).toBeLessThan(1e-9);
});

it("draws noise once a step, however often the step is taken", () => {
  let draws = 0;
  const noise = (out) => out.fill(Math.sin(++draws));
  const stepper = solve(linear(0, [-1], [0.01]), { start: [1], step: 0.1, noise }, 10);
  expect(draws).toBe(100);
  expect(stepper.evaluations).toBeGreaterThan(300);
});

it.each([0.8, 0.02])("gives the variance of dy = −y(t − %d) dt + dB", (delay) => {
  const normal = normalRandom(seededRandom(1, "noise"));
  let [sum, count] = [0, 0];
  const options = { start: [0], step: 0.1, noise: (out) => out.fill(normal()) };
  solve(linear(0, [-1], [delay]), options, 1e4, ({ state }) => {
    sum += state[0] ** 2;
    count++;
  });
  // Küchler and Mensch (1992).
  const variance = (1 + Math.sin(delay)) / (2 * Math.cos(delay));
  expect(Math.abs(sum / count / variance - 1)).toBeLessThan(0.05);
});

it.each([
  ["bad-integrator", /rodas4 cannot take delays/, [1], { integrator: "rodas4" }],
  ["bad-delay", /is 0/, [1, 0], {}],
  ["bad-delay", /is NaN/, [1, NaN], {}],
  ["bad-delay", /is Infinity/, [1, Infinity], {}],
  ["bad-delay", /no `delays`/, [], {}],
  ["bad-history", /as many numbers/, [1], { history: () => [1, 2] }],
  ["bad-history", /not finite/, [1], { history: () => [NaN] }],
  ["bad-history", /without gaps/, [1], { history: [] }],
  ["unstable-step", /unstable/, [1e-3], { step: 30 }],
])("refuses with %s, saying %s", (code, message, delays, options) => {
  const run = () => solve(linear(0, [-1, 0], delays), { start: [1], ...options }, 300);
  expect(run).toThrow(message);
  expect(run).toThrow(expect.objectContaining({ code }));
});
