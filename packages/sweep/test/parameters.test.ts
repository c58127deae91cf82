import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { checkExperiment } from "../src/experiment/check.js";
import { runExperiment, runSweep } from "../src/index.js";
import { plotSweep } from "../src/plot.js";
import { refusal, results, scratch } from "./helpers.js";

const PAIR = { network: "complete:2", frequencies: "0.3,-0.3", start: 0 };
const POWER = {
  "size.ts": "export const size = (lag: number) => Math.abs(lag);",
  "power.ts": `import { size } from "./size.js";
    export default (p: number, unit: string) => ({
      name: unit,
      evaluate: (lags: Float64Array) => lags.reduce((sum, lag) => sum + size(lag) ** p, 0),
    });`,
};

it("sweeps the common lag, at which a pair locks at sin Δ = δ / cos α", async () => {
  const out = join(scratch(), "out");
  const lags = { from: 0, to: "pi/3", count: 3 };
  const { summary } = await runSweep({ ...PAIR, lags }, { out, workers: 1 });
  const order = (lag) => Math.cos(Math.asin(0.3 / Math.cos(lag)) / 2);
  expect(summary.map((row) => row.orderMean)).toEqual(
    [0, 1, 2].map((k) => expect.closeTo(order((k * Math.PI) / 6), 7)),
  );
  expect(results(out)).toMatch(/,lags\n.*,0\n.*,0\.5235987/);
  expect(plotSweep(summary)).toContain("Common lag");
  expect((await runSweep({ ...PAIR, lags }, { out, workers: 1 })).reused).toBe(3);
}, 60_000);

it("takes one value of the lags as no axis, and tries every word before any run", async () => {
  expect(checkExperiment({ ...PAIR, lags: [0.1] }).lags).toBe("0.1");
  const missing = await refusal(runExperiment({ ...PAIR, lags: [0, 0.1, "absent.csv"] }));
  expect(missing.code).toBe("missing-file");
  const lags = { from: 0, to: "a.csv", count: 3 };
  expect(() => checkExperiment({ ...PAIR, lags })).toThrow(/Give two numbers/);
});

it("sweeps a parameter of a plugin in TypeScript, and notices a change in what that imports", async () => {
  const directory = scratch(POWER);
  const powers = [2, 3, 4];
  const cost = powers.map((p) => `power.ts#default:${p},euro`);
  const options = { directory, out: join(directory, "out"), workers: 1 };
  const start = () => runSweep({ ...PAIR, cost, tuning: "linear" }, options);
  const { summary } = await start();
  expect(summary.map((row) => row.costMean)).toEqual(
    powers.map((p) => expect.closeTo(2 * 0.3 ** p, 9)),
  );
  expect(plotSweep(summary)).toContain("x in default:x,euro");
  appendFileSync(join(directory, "size.ts"), "\n// a remark");
  expect((await refusal(start)).message).toContain("power.ts has changed");
}, 60_000);

it("sweeps shifts and damping, under which a pair locks at sin Δ = δ / cos β whatever its inertia", async () => {
  const experiment = { ...PAIR, shifts: [0, "30°"], damping: [1, 2], inertia: 0.2 };
  const { summary } = await runSweep(experiment, { out: join(scratch(), "out"), workers: 1 });
  const order = (shift) => expect.closeTo(Math.cos(Math.asin(0.3 / Math.cos(shift)) / 2), 7);
  expect(summary.map(({ damping, orderMean }) => [damping, orderMean])).toEqual(
    [1, 2].flatMap((damping) => [0, Math.PI / 6].map((shift) => [damping, order(shift)])),
  );
  expect(plotSweep(summary)).toContain("Shift β");
}, 60_000);

it("sweeps an interaction, and takes the terms at their defaults for none", async () => {
  const interaction = ["sine", "expr:2 sin(x)"];
  const { summary } = await runSweep(
    { ...PAIR, interaction },
    { out: join(scratch(), "out"), workers: 1 },
  );
  expect(summary.map((row) => row.orderMean)).toEqual(
    [0.3, 0.15].map((sine) => expect.closeTo(Math.cos(Math.asin(sine) / 2), 7)),
  );
  const defaults = { shifts: 0, inertia: 0, damping: [1], interaction: "sine" };
  expect(checkExperiment({ ...PAIR, ...defaults })).toStrictEqual(checkExperiment(PAIR));
  expect(() => checkExperiment({ ...PAIR, interaction, tuning: "linear" })).toThrow(/no place/);
  const idle = await refusal(runExperiment({ ...PAIR, damping: [1, 0] }));
  expect(idle.code).toBe("bad-damping");
}, 60_000);
