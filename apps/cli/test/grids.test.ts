import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { near, workspace } from "./ks.js";

const fixture = (name: string) =>
  readFileSync(new URL(`../../../packages/power/test/fixtures/${name}`, import.meta.url), "utf8");
const text = fixture("awkward.m");
const scipy = JSON.parse(fixture("awkward.json"));
const machines = (rows) => rows.map((row) => Object.values(row).join()).join("\n");
const { ks, json, write, read } = workspace({
  "grid.m": text,
  "machines.csv": `bus,reactance,H,D\n${machines(scipy.machines.rows)}`,
  "capacitor.m": text.replace("6\t8\t0.02\t0.1", "6\t8\t0\t-0.05"),
});
const MACHINES = "machines --machines machines.csv";
const relative = (angles: number[]) => angles.map((angle) => angle - angles[0]);
const MODELS = [
  ["dc --method linear", scipy.dc.linear],
  ["dc", scipy.dc.sine],
  ["ac", scipy.ac.angles],
  [MACHINES, scipy.machines.angles],
];

describe.each(MODELS)("--grid %s", (model, angles) => {
  const grid = `grid.m --grid ${model}`;
  // A linear answer is checked on the sine model, which it misses.
  const reached = !model.includes("linear");

  it("predicts SciPy's angles", () => {
    expect(json(`predict ${grid}`)).toMatchObject({
      grid: model.split(" ")[0],
      phases: near(relative(angles), 1e-9),
      collectiveFrequency: near(0, 1e-9),
    });
  });

  it("redispatches, and predicts the target from the saved table", () => {
    const target = relative(angles).map((angle) => 0.9 * angle);
    const flags = `--target=${target} --collective-frequency 0`;
    expect(json(`tune ${grid} ${flags} --adjust frequencies --out new.csv`).reached).toBe(reached);
    expect(json(`predict ${grid} --frequencies new.csv`)).toMatchObject({
      phases: near(target, 1e-9),
      noteCodes: expect.arrayContaining(["grid-frequencies"]),
    });
  });

  it("changes the weights, at the nominal frequency", () => {
    const target = relative(angles).map((angle) => 0.95 * angle);
    const tuning = json(
      `tune ${grid} --target=${target} --adjust weights --collective-frequency 0`,
    );
    expect(tuning).toMatchObject({ reached, collectiveFrequency: 0 });
    expect(tuning.cost.value).toBeGreaterThan(0.01);
    expect(tuning.noteCodes.includes("frozen-conductance")).toBe(model === "ac");
  });
});

it("takes the flow's angles as a target, and starts a simulation on them", () => {
  expect(json("tune grid.m --grid ac --target attr:angle").cost.value).toBeLessThan(1e-9);
  const run = json(`simulate grid.m --grid ${MACHINES} --duration 0.01`);
  expect(relative(run.phases)).toEqual(near(relative(scipy.machines.angles), 1e-9));
});

it("says when a tuning leaves the nominal frequency", () => {
  const { noteCodes } = json("tune grid.m --grid ac --adjust frequencies");
  expect(noteCodes).toContain("off-nominal");
});

it("solves the flow again --without a bus or a machine, as if the case lacked it", () => {
  write("no-bus.m", text.replace("8\t1\t0", "8\t4\t0"));
  write("no-generator.m", text.replace("1.08\t100\t1", "1.08\t100\t0"));
  for (const [model, node, edited] of [
    ["ac", "8", "no-bus.m"],
    [MACHINES, "5", "no-generator.m"],
  ]) {
    const { labels, phases, frequencies } = json(`predict ${edited} --grid ${model}`);
    const found = json(`predict grid.m --grid ${model} --without ${node}`);
    expect(found).toMatchObject({ labels, phases, frequencies });
  }
});

it("puts a negative reactance into the answer", () => {
  const unstable = ks("predict capacitor.m --grid ac");
  expect([unstable.status, unstable.stdout]).toEqual([3, expect.stringMatching(/artefact/)]);
  expect(json(`predict capacitor.m --grid ${MACHINES}`).stability.verdict).toBe("stable");
  const plain = ks("predict capacitor.m --frequencies attr:injection");
  expect(plain.stdout).toMatch(/^.*negative reactance.*--grid ac/);
});

it.each([
  ["predict grid.m --grid ac --normalize max", /--normalize/],
  ["predict grid.m --grid ac --shifts 0.1", /--shifts/],
  ["predict grid.m --machines machines.csv", /--grid machines/],
  ["info grid.m --grid machines", /--machines/],
  ["info karate --grid dc", /--grid is for files/],
  ["rank grid.m --grid ac --by removal", /--without/],
])("refuses %s", (line, pattern) => {
  expect(ks(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(pattern) });
});

it("sweeps a grid from its power flow, and watches the file of its machines", () => {
  write("own.csv", read("machines.csv"));
  const keys = { network: "grid.m", grid: "machines", machines: "own.csv", target: "attr:angle" };
  write("study.json", JSON.stringify({ ...keys, noise: [0, 0.1], duration: 1 }));
  const line = "sweep study.json --out study --workers 1";
  expect(ks(line).status).toBe(0);
  const [names, ...rows] = read("study/results.csv")
    .trim()
    .split("\n")
    .map((row) => row.split(","));
  const [quiet, noisy] = rows.map((row) => Number(row[names.indexOf("distance")]));
  expect([quiet < 1e-8, noisy > 1e-4]).toEqual([true, true]);
  write("own.csv", read("machines.csv").replace(",14", ",15"));
  expect(ks(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(/own\.csv/) });
});
