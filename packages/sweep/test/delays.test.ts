import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadSystem } from "@ks/inputs";
import { nodeHost } from "@ks/inputs/node";
import { readNetwork } from "@ks/io";
import { expect, it, vi } from "vitest";
import { checkExperiment } from "../src/experiment/check.js";
import { countRuns, pointOf } from "../src/grid.js";
import { runExperiment, runSweep } from "../src/index.js";
import { plotSweep } from "../src/plot.js";
import { Scenes } from "../src/run/scenes.js";
import { refusal, results, SMALL, scratch } from "./helpers.js";

vi.mock("@ks/io", async (original) => {
  const io = await original();
  return { ...io, readNetwork: vi.fn(io.readNetwork) };
});

const TRACTS = "source,target,weight,length\na,b,1,30\nb,c,2,70\nc,a,1,110\nc,d,1,50\n";
const settled = (keys) => checkExperiment({ network: "karate", ...keys });

/** The root of a function that rises from below 0 at `low` to above it at `high`. */
function root(f, low, high) {
  const middle = (low + high) / 2;
  if (high - low < 1e-14) return middle;
  return f(middle) < 0 ? root(f, middle, high) : root(f, low, middle);
}

it("locks a detuned pair where the closed form has it, at each delay and speed", async () => {
  // With ω ± δ and a gap φ: Ω = ω − K sin(Ωτ) cos φ and δ = K cos(Ωτ) sin φ. Then r = cos(φ / 2).
  const [mean, detuning, coupling] = [1, 0.1, 0.5];
  const order = (delay) => {
    const gap = (rate) => Math.asin(detuning / (coupling * Math.cos(rate * delay)));
    const excess = (rate) => rate - mean + coupling * Math.sin(rate * delay) * Math.cos(gap(rate));
    return expect.closeTo(Math.cos(gap(root(excess, 0, 1.01)) / 2), 7);
  };
  const pair = { network: "complete:2", frequencies: "1.1,0.9", coupling, start: 0, duration: 200 };
  const orders = async (keys) =>
    (await runExperiment({ ...pair, ...keys }, { workers: 1 })).rows.map((row) => row.order);
  expect(await orders({ delays: { from: 0, to: "1000ms", count: 3 } })).toEqual(
    [0, 0.5, 1].map(order),
  );
  expect(await orders({ lengths: 600, speed: ["1m/s", 2000] })).toEqual([0.6, 0.3].map(order));
});

it("writes values in one spelling, and takes no delay for none", () => {
  expect(settled({ speed: { from: "5 m/s", to: "20m/s", count: 3, scale: "log" } }).speed).toEqual([
    "5m/s",
    "10m/s",
    "20m/s",
  ]);
  const mixed = settled({ delays: ["0.50", "5.0ms", "tau.csv"], startFrequency: 3 });
  expect(mixed.delays).toEqual([0.5, "5ms", "tau.csv"]);
  expect(checkExperiment(JSON.parse(JSON.stringify(mixed)))).toEqual(mixed);
  for (const delays of [0, "0ms", [0]]) expect(settled({ delays })).toStrictEqual(settled({}));
});

it.each([
  [{ speed: [1, 0] }, /speed holds 0/],
  [{ speed: ["5m/s", "5ms"] }, /speed holds "5ms"/],
  [{ speed: "fast" }, /speed is "fast"/],
  [{ speed: ["5m/s", 5000] }, /5000 twice/],
  [{ delays: "-1ms" }, /delays holds "-1ms"/],
  [{ delays: { from: 1, to: "5ms", count: 2 } }, /both bare or both in ms/],
  [{ delays: { from: "a.csv", to: 1, count: 2 } }, /Give two numbers/],
  [{ speed: { from: 1, to: 2, cont: 2 } }, /Did you mean "count"/],
  [{ speed: 1, delays: 1 }, /Keep one/],
  [{ lengths: 1 }, /with a speed/],
])("refuses %j", (keys, message) => {
  expect(() => settled(keys)).toThrow(message);
});

it("parses a network no more often for more speeds and realisations", async () => {
  const host = nodeHost({ directory: scratch({ "net.csv": TRACTS }) });
  const words = { network: "net.csv", directed: false };
  const settings = settled({ ...words, speed: [3, 7, "2m/s"], realisations: 2 });
  const scenes = new Scenes(settings, host);
  readNetwork.mockClear();
  const found = [];
  for (let run = 0; run < countRuns(settings); run++)
    found.push((await scenes.of(pointOf(settings, run), run < 3 ? 1 : 2)).system.delays);
  // Once for the weights, and once for the lengths.
  expect(readNetwork).toHaveBeenCalledTimes(2);
  for (const [run, delays] of found.entries()) {
    const { system } = await loadSystem({ ...words, speed: settings.speed[run % 3] }, { host });
    expect(delays).toEqual(system.delays);
  }
});

it.each([
  ["delays", { delays: [0.1, "values.txt", 0.2] }],
  ["speed", { lengths: "values.txt", speed: [1, 2] }],
])("adds the column %s, and notices a change of its file", async (column, keys) => {
  const directory = scratch({ "values.txt": "0 0.3\n0.3 0\n" });
  const options = { directory, out: join(directory, "out"), workers: 1 };
  const experiment = { network: "complete:2", duration: 5, ...keys };
  const { files } = await runSweep(experiment, options);
  for (const path of [files.results, files.summary]) {
    const lines = readFileSync(path, "utf8").trim().split("\n");
    expect(lines.map((line) => line.split(",").at(-1))).toEqual([
      column,
      ...keys[column].map(String),
    ]);
  }
  writeFileSync(join(directory, "values.txt"), "0 0.4\n0.4 0\n");
  expect((await refusal(runSweep(experiment, options))).message).toMatch(/values.txt has changed/);
});

it("keeps the released columns without delays, and resumes with `delays: 0`", async () => {
  const options = { out: join(scratch(), "out"), workers: 1 };
  const experiment = { ...SMALL, realisations: 1 };
  await runSweep(experiment, options);
  const { reused, summary } = await runSweep({ ...experiment, delays: 0 }, options);
  expect(reused).toBe(6);
  expect(results(options.out)).toMatch(/^coupling,.*,network,frequencies,seed,message\n/);
  expect(Object.keys(summary[0]).join()).not.toMatch(/speed|delays/);
});

it("warns of the longest delay, and draws against the speed in its unit", async () => {
  const directory = scratch({ "net.csv": TRACTS });
  const experiment = { network: "net.csv", directed: false, frequencies: "10Hz", duration: 0.1 };
  const speed = ["10m/s", "0.1m/s", "20m/s"];
  const { summary, noteCodes } = await runExperiment(
    { ...experiment, speed, coupling: [1, 2] },
    { directory, workers: 1 },
  );
  expect(noteCodes).toEqual(["long-delays"]);
  for (const text of [">Speed (m/s)<", ">20<", ">coupling 2<"])
    expect(plotSweep(summary)).toContain(text);
  const named = summary.map(({ speed, ...row }) => ({ ...row, delays: `${speed}.csv` }));
  for (const text of [">Coupling K<", ">delays 10m/s.csv<"])
    expect(plotSweep(named)).toContain(text);
});
