// Verification and basins with delays.
import { complete, fromMatrix } from "@ks/graph";
import { describe, expect, it } from "vitest";
import { thrownBy } from "../../tuning/test/random-systems.js";
import { basin, simulate, verify } from "../src/index.js";
import { arcDelays, refusal } from "./oracles.js";

const tuned = (W, delays, frequencies, tuning) => ({
  system: { network: fromMatrix(W), frequencies, delays: arcDelays(W, delays) },
  tuning,
});
/** The rightmost characteristic roots are −0.84 and +0.046. */
const STABLE = tuned(
  [
    [0.0, 0.9, 0.0, 0.5],
    [1.7, 0.0, 1.4, 1.6],
    [1.3, 1.9, 0.0, 0.5],
    [1.8, 0.6, 1.6, 0.0],
  ],
  [
    [0.0, 1.08, 0.0, 0.49],
    [0.73, 0.0, 0.75, 0.47],
    [0.53, 1.08, 0.0, 0.79],
    [0.19, 1.02, 0.97, 0.0],
  ],
  [2.97, 3.11, 3.04, 3.07],
  {
    target: [0.0, 0.8, -0.9, -0.3],
    lags: [0.0, -1.938611136134, 0.183807001338, -0.211073445431],
    collectiveFrequency: 1.727007301720846,
  },
);
const UNSTABLE = tuned(
  [
    [0.0, 1.3, 0.0, 1.5],
    [0.8, 0.0, 1.3, 0.0],
    [1.4, 0.6, 0.0, 1.1],
    [1.0, 1.5, 1.9, 0.0],
  ],
  [
    [0.0, 1.14, 0.0, 0.32],
    [1.15, 0.0, 0.77, 0.0],
    [0.58, 1.07, 0.0, 0.34],
    [0.15, 1.03, 0.68, 0.0],
  ],
  [3.05, 3.3, 2.95, 3.02],
  {
    target: [0.0, -0.3, 0.4, 0.4],
    lags: [0.181404798982, 0.0, -0.772368340044, -1.071861457909],
    collectiveFrequency: 1.7344459506581529,
  },
);

describe.each(["simd", "scalar"])("verifying with the %s kernel", (kernel) => {
  it("reaches a stable tuning, at its frequency", () => {
    const run = verify(STABLE.system, STABLE.tuning, { kernel, samples: 5 });
    expect(run.locked).toBe(true);
    expect(run.maxError).toBeLessThan(2e-9);
    expect(run.collectiveFrequency).toBeCloseTo(STABLE.tuning.collectiveFrequency, 8);
    expect(run.trajectory.phases[4][2]).toBeCloseTo(run.phases[2], 12);
  });

  it("leaves an unstable one", () => {
    const run = verify(UNSTABLE.system, UNSTABLE.tuning, {
      kernel,
      budget: 2e4,
      fromPresent: false,
    });
    expect(run.maxError).toBeGreaterThan(0.05);
  });
});

it("misses a tuning once its delays are taken away or changed", () => {
  for (const delays of [0, 0.3]) {
    expect(verify({ ...STABLE.system, delays }, STABLE.tuning).maxError).toBeGreaterThan(0.05);
  }
});

describe("a pair that locks in phase at several frequencies", () => {
  const pair = { network: complete(2), frequencies: 2 * Math.PI, coupling: 3, delays: 3 };
  /** The root of Ω = ω − K sin Ωτ at which Ωτ is near this many turns. */
  const rootAt = (turns) => {
    let root = 2 * Math.PI;
    for (let k = 0; k < 200; k++)
      root = (2 * Math.PI * turns + Math.asin((2 * Math.PI - root) / 3)) / 3;
    return root;
  };
  const settingAt = (turns) => ({ target: [0, 0], collectiveFrequency: rootAt(turns) });

  it.each([2, 3, 4])("stays at the one with %i turns in a delay", (turns) => {
    const run = verify(pair, settingAt(turns), { fromPresent: false });
    expect(run).toMatchObject({ locked: true, noteCodes: [] });
    expect(run.maxError).toBeLessThan(1e-9);
    expect(run.collectiveFrequency).toBeCloseTo(rootAt(turns), 8);
  });

  it("does not take the running pair for one at the tuned frequency", () => {
    expect(verify(pair, settingAt(3)).fromPresent.outcome).toBe("reached");
    const { fromPresent, notes } = verify(pair, settingAt(4));
    expect(fromPresent).toMatchObject({ outcome: "elsewhere", reached: false });
    expect(notes.join()).toMatch(/tuned pattern, but at the collective frequency 6.28/);
  });

  it("starts a basin's runs at the start frequency, and tells the locks apart", () => {
    const survey = (startFrequency, setting) =>
      basin({ ...pair, startFrequency }, setting, { runs: 6 });
    const [near, far] = [4, 3].map((turns) => survey(rootAt(turns), settingAt(4)));
    expect(near.reached).toBeGreaterThan(0);
    expect(far).toMatchObject({ reached: 0, elsewhere: 6, noteCodes: ["other-frequency"] });
    expect(survey(rootAt(3), { target: [0, 0] }).reached).toBeGreaterThan(0);
  });

  it("refuses a frequency that is no number", () => {
    const error = thrownBy(() => verify(pair, { target: [0, 0], collectiveFrequency: NaN }));
    expect(error).toMatchObject(refusal("not-finite", /collectiveFrequency/));
  });
});

it("waits for the frequency where the phase differences come to rest first", () => {
  // Strong arcs without delay hold the pair together, while delayed loops slowly move it as a whole.
  const network = fromMatrix([
    [0.5, 30],
    [30, 0.5],
  ]);
  const system = { network, frequencies: 1, delays: [4, 0, 0, 4], startFrequency: 1.3 };
  const run = verify(system, { target: [0, 0], collectiveFrequency: 1.3 }, { fromPresent: false });
  const { collectiveFrequency } = run;
  expect(run.locked).toBe(true);
  expect(collectiveFrequency).toBeCloseTo(1 - 0.5 * Math.sin(4 * collectiveFrequency), 8);
  const { meanFrequencies } = simulate(system, { start: 0, duration: 300 });
  expect(meanFrequencies[0]).toBeCloseTo(collectiveFrequency, 7);
});

it("does not take the steady past before the start for a lock", () => {
  // Within the budget, each node only settles on the other's past.
  const system = { network: complete(2), frequencies: 1, delays: 2e6 * Math.PI };
  const setting = { target: [0, 0], collectiveFrequency: 1 };
  expect(verify(system, setting, { budget: 2000, fromPresent: false }).outcome).toBe(
    "out-of-budget",
  );
});
