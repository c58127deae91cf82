import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readNetwork } from "@ks/io";
import { tuneLinear } from "@ks/tuning";
import { describe, expect, it } from "vitest";
import { tuneExact, verify } from "../src/index.js";
import { uniform } from "../test/oracles.js";

const folder = process.env.KS_NETWORKS;
if (!folder) throw new Error("Set KS_NETWORKS to the absolute path of the folder of networks.");

const read = async (name, options) =>
  (await readNetwork(readFileSync(join(folder, name)), { name, ...options })).network;

describe.each([
  ["power.gml", {}],
  ["AAL_matrices.mat", { variable: "C" }],
  ["case1354pegase.m", {}],
])("%s verifies with default options", (name, options) => {
  it.each([
    ["identical oscillators", 0, 0, 0],
    ["spread frequencies", 0, 0.5, 0],
    ["a pattern at mains frequency", 314, 0.2, 0.1],
  ])("for %s", async (_case, common, spread, width) => {
    const network = await read(name, options);
    const frequencies = uniform(network.size, spread).map((frequency) => common + frequency);
    const system = { network, frequencies };
    const run = verify(system, tuneExact(system, { target: uniform(network.size, width, 2) }));
    expect([run.outcome, run.notes]).toEqual(["locked", []]);
    expect(run.maxError).toBeLessThan(1e-8);
  });
});

it.each([
  ["a small inertia", () => 1e-3, 5000],
  ["inertia at every fifth bus", (i) => (i % 5 ? 0 : 0.01), 10_000],
])("a stiff grid with %s verifies in few evaluations", async (_case, inertiaOf, most) => {
  const network = await read("case1354pegase.m");
  const system = { network, inertia: network.labels.map((_, i) => inertiaOf(i)), shifts: 1e-4 };
  const run = verify(system, { target: new Float64Array(network.size) }, { fromPresent: false });
  expect([run.outcome, run.integrator]).toEqual(["locked", "rodas4"]);
  expect(run.evaluations).toBeLessThan(most);
});

describe("the connectome with its halves apart", async () => {
  const network = await read("enigma_strucMatrix_ctx.csv");
  const values = (name) =>
    readFileSync(join(folder, "../cases", `connectome-${name}.txt`), "utf8")
      .trim()
      .split(/\s+/)
      .map(Number);
  const system = { network, coupling: 0.05, frequencies: values("frequencies") };

  it("reaches a quarter cycle with exact lags, and slips with linear ones", () => {
    const target = values("target");
    expect(verify(system, tuneExact(system, { target })).maxError).toBeLessThan(1e-8);
    expect(verify(system, tuneLinear(system, { target })).outcome).toBe("slipping");
  });

  it("misses a sixth of a cycle with linear lags, by as much as SciPy finds", () => {
    const run = verify(system, tuneLinear(system, { target: values("target-sixth") }));
    expect([run.locked, run.maxError]).toEqual([true, expect.closeTo(0.11671668, 7)]);
  });
});
