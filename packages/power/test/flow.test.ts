import { readPowerCase } from "@ks/io";
import { expect, test } from "vitest";
import { acPowerFlow, dcPowerFlow } from "../src/index.js";
import { awkward, expectNear, fixture, gridOf, refusal, scipy } from "./cases.js";

const SLACK = { type: "slack" } as const;
const feeder = (load: number, start = {}) => gridOf([SLACK, { load, ...start }], [[1, 2]]);

test("the AC flow is SciPy's, with taps, shifters, shunts, charging and a DC line", () => {
  const flow = acPowerFlow(awkward);
  expect(flow.labels).toEqual(["20", "7", "3", "4", "5", "6", "8"]);
  for (const name of ["angles", "voltages", "powers", "reactivePowers"] as const)
    expectNear(flow[name], scipy.ac[name], 9);
  // A wrong derivative would still converge, but not quadratically.
  expect(flow.iterations).toBeLessThanOrEqual(5);
  expect(flow.noteCodes).toEqual(["dc-lines"]);
});

test("the DC flow is SciPy's, and the slack bus covers the shunts and the DC line's loss", () => {
  const { angles, powers } = dcPowerFlow(awkward);
  expectNear(angles, scipy.dc.linear);
  expect(powers.reduce((sum, power) => sum + power)).toBeCloseTo(3 / 50, 12);
});

test("the case is the same in a MAT-file", async () => {
  expect(await readPowerCase(fixture("awkward.mat"))).toEqual({ ...awkward, format: "mat" });
});

test("one line carries up to 1/(2x), on the branch of high voltage from any start", () => {
  // Without reactive load V = cos δ, so P x = sin δ cos δ.
  const delta = Math.asin(2 * 0.1 * 4) / 2;
  for (const start of [{}, { voltage: 0 }, { voltage: 0.4, angle: -1.1 }]) {
    const { angles, voltages } = acPowerFlow(feeder(4, start));
    expectNear([angles[1], voltages[1]], [-delta, Math.cos(delta)]);
  }
  expect(() => acPowerFlow(feeder(5.01))).toThrow(refusal("no-power-flow", /bus 2.*grid: "dc"/));
  expect(acPowerFlow(feeder(0, { reactiveLoad: 2.4 })).noteCodes).toEqual(["low-voltage"]);
});

test("the worst bus of a flow that fails is the overloaded one", () => {
  const grid = gridOf(
    [SLACK, { load: 0.5 }, { load: 9 }, { load: 0.5 }],
    [
      [1, 2],
      [1, 3],
      [1, 4],
    ],
  );
  expect(() => acPowerFlow(grid)).toThrow(expect.objectContaining({ bus: "3" }));
});

test("a transformer that turns by 150° is followed from a flat start", () => {
  const shift = (5 * Math.PI) / 6;
  const { angles } = acPowerFlow(gridOf([SLACK, { load: 1 }], [[1, 2, { shift }]]));
  expect(Math.cos(angles[1] + shift + Math.asin(0.2) / 2)).toBeCloseTo(1, 14);
});

test("without a working slack bus, the first PV bus of each island stands in", () => {
  const grid = gridOf(
    [{ load: 1 }, { type: "PV" }, { type: "PV" }, SLACK, { load: 2 }],
    [
      [1, 2],
      [2, 3],
      [4, 5],
    ],
  );
  for (const flow of [dcPowerFlow(grid), acPowerFlow(grid)]) {
    expectNear(flow.powers, [-1, 1, 0, 2, -2]);
    expect(flow.notes).toEqual([expect.stringMatching(/Bus 2 takes/)]);
  }
  const dead = { ...grid, generators: grid.generators.slice(0, 2) };
  expect(() => dcPowerFlow(dead)).toThrow(refusal("no-slack", /2 islands.*"4" and "5"/));
  expect(() => acPowerFlow({ ...feeder(1), generators: [] })).toThrow(
    refusal("no-slack", /No bus/),
  );
});

test("several slack buses each keep their angle", () => {
  const grid = gridOf([SLACK, { ...SLACK, angle: -0.3 }], [[1, 2]]);
  expectNear(dcPowerFlow(grid).powers, [3, -3]);
  expectNear(acPowerFlow(grid).powers, [10 * Math.sin(0.3), -10 * Math.sin(0.3)]);
  expect(acPowerFlow(grid).noteCodes).toEqual(["several-slacks"]);
});

test("of generators that disagree on a voltage, the last holds it", () => {
  const grid = feeder(1);
  const generators = [...grid.generators, { ...grid.generators[0], voltage: 1.05 }];
  const flow = acPowerFlow({ ...grid, generators });
  expect([flow.voltages[0], flow.noteCodes]).toEqual([1.05, ["several-setpoints"]]);
});

test("a pure resistance suits only the AC flow", () => {
  const grid = gridOf([SLACK, { load: 0.9 }], [[1, 2, { resistance: 0.1, reactance: 0 }]]);
  expectNear(acPowerFlow(grid).voltages, [1, 0.9]);
  expect(() => dcPowerFlow(grid)).toThrow(refusal("bad-weight", /bus 1 to bus 2/));
});

test("a case that makes no sense is refused", () => {
  const two = [SLACK, { load: 1 }];
  const cancelling = gridOf(two, [
    [1, 2],
    [1, 2, { reactance: -0.1 }],
  ]);
  for (const [grid, code, pattern] of [
    [feeder(Number.NaN), "bad-case", /buses\[1\]\.load/],
    [feeder(1, { number: 1 }), "bad-case", /same number/],
    [feeder(1, { type: 2 }), "bad-case", /type of bus 2/],
    [{ ...feeder(1), baseMVA: 0 }, "bad-case", /baseMVA/],
    [{ network: {} }, "bad-case", /readPowerCase/],
    [gridOf(two, [[1, 3]]), "unknown-node", /bus 3/],
    [gridOf(two, [[1, 2, { ratio: 0 }]]), "bad-case", /tap ratio/],
    [gridOf(two, [[1, 2, { reactance: 0 }]]), "bad-weight", /small reactance/],
    [cancelling, "no-power-flow", /power flow/],
  ]) {
    for (const flow of [acPowerFlow, dcPowerFlow])
      expect(() => flow(grid)).toThrow(refusal(code, pattern));
  }
});
