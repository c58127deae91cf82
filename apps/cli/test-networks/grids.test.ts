import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, it } from "vitest";
import { near, workspace } from "../test/ks.js";

if (!process.env.KS_NETWORKS) throw new Error("Set KS_NETWORKS to the folder of networks.");
const shared = resolve(process.env.KS_NETWORKS, "..");
const cases = JSON.parse(readFileSync(join(shared, "cases/grids.json"), "utf8"));
const grids = cases.filter(({ given }) => given.grid);
const { ks, json, write } = workspace();

function wordsOf({ network, grid, hertz, machines }) {
  const words = [join(shared, "cases", network), "--grid", grid];
  if (!machines) return words;
  const rows = machines.map(({ bus, reactance, H, D }) => [bus, reactance, H, D]);
  const file = write("machines.csv", ["bus,reactance,H,D", ...rows].join("\n"));
  return [...words, "--machines", file, "--hertz", hertz];
}

it.each(grids)("predicts $name", ({ given, expect: right }) => {
  const isStable = right.growthRate < 0;
  expect(json(["predict", ...wordsOf(given), "--growth-rate"], isStable ? 0 : 3)).toMatchObject({
    phases: near(right.phases),
    collectiveFrequency: near(0, 1e-9),
    stability: { verdict: isStable ? "stable" : "unstable", growthRate: near(right.growthRate) },
  });
});

it.each(grids.filter(({ given }) => given.machines))(
  "finds the published modes of $name",
  ({ given, expect: right }) => {
    const count = right.frequenciesWithoutDamping.length;
    const undamped = [...wordsOf(given), "--damping", 0, "--modes", count];
    const { modes, stability } = json(["predict", ...undamped], 3);
    expect(stability.verdict).toBe("marginal");
    const found = modes.map(({ frequency }) => frequency);
    expect(modes[0].hertz).toBeCloseTo(found[0] / (2 * Math.PI), 12);
    expect(found).toEqual(near(right.frequenciesWithoutDamping));
  },
);

it("says why case300 is unstable, and warns of the far-off state without --grid", () => {
  const file = join(shared, "data/case300.m");
  expect(ks(["predict", file, "--grid", "ac"]).stdout).toMatch(/negative reactance.*artefact/s);
  const plain = ks(["predict", file, "--frequencies", "attr:injection"]);
  expect(plain.stdout).toMatch(/negative reactance.*far from.*--grid/s);
});
