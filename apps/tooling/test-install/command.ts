import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, readManifest } from "../workspace.js";

export const COMMAND_FIXTURES = ["pair.csv", "frequencies.csv", "target.csv", "experiment.yaml"];

// Two nodes linked with weight 1, of frequencies ∓0.3, the faster to lead by 0.2 at coupling 1.
const PAIR = ["pair.csv", "--frequencies", "frequencies.csv", "--target", "target.csv"];
const [SPREAD, LEAD] = [0.3, 0.2];

/** What an installed `ks` must do. `home` is the folder of its bundle in the project. */
export function testCommand(project, home) {
  const ks = (...words) => project.run(join(project.folder, "node_modules/.bin/ks"), ...words);
  const json = async (...words) => JSON.parse(await ks(...words, "--json"));

  test("prints the version of the release", async () => {
    expect((await ks("--version")).trim()).toBe(readManifest(ROOT).version);
  });

  test("tunes and verifies", async () => {
    const { lags, stability, verification } = await json("tune", ...PAIR);
    const slow = -SPREAD + Math.sin(LEAD - lags[0]);
    const fast = SPREAD + Math.sin(-LEAD - lags[1]);
    expect(slow).toBeCloseTo(fast, 12);
    expect(stability.verdict).toBe("stable");
    expect(verification.locked).toBe(true);
    expect(verification.maxError).toBeLessThan(1e-6);
  });

  test("writes a report and a PNG", async () => {
    await ks("tune", ...PAIR, "--report", "report.html", "--plot", "figure.png");
    expect(project.read("report.html")).toMatch(/^<!doctype html>.*<svg.*<\/html>/is);
    const png = project.read("figure.png", null);
    expect(png.toString("latin1", 1, 4)).toBe("PNG");
    expect(png.length).toBeGreaterThan(5000);
  });

  test("adjusts weights", async () => {
    const { weights, verification } = await json("tune", ...PAIR, "--adjust", "weights");
    expect(weights[0][2]).toBeCloseTo(SPREAD / Math.sin(LEAD), 9);
    expect(verification.locked).toBe(true);
  });

  test("runs a sweep on workers", async () => {
    await ks("sweep", "experiment.yaml", "--out", "sweep", "--workers", "2");
    const [header, ...lines] = project.read("sweep/results.csv").trim().split(/\r?\n/);
    const column = (name) => lines.map((line) => line.split(",")[header.split(",").indexOf(name)]);
    expect(column("status")).toEqual(Array(4).fill("ok"));
    // Untuned, the pair locks asin(0.3 / K) apart, and its order is the cosine of half that.
    column("coupling").forEach((coupling, row) => {
      const apart = column("tuning")[row] === "none" ? Math.asin(SPREAD / coupling) : 0;
      expect(Number(column("order")[row])).toBeCloseTo(Math.cos(apart / 2), 5);
    });
  });

  test("calls a factory in TypeScript, also in a sweep's workers", async () => {
    project.write(
      "power.ts",
      `export const power = (p: number) => ({
        name: "power",
        evaluate: (lags: Float64Array) => lags.reduce((sum, lag) => sum + Math.abs(lag) ** p, 0),
      });`,
    );
    const words = { network: "pair.csv", frequencies: "frequencies.csv", cost: "power.ts#power:4" };
    const least = 2 * Math.asin(SPREAD) ** 4;
    const { cost } = await json("tune", ...PAIR.slice(0, 3), "--cost", words.cost);
    expect(cost.value).toBeCloseTo(least, 9);
    project.write("typed.json", JSON.stringify({ ...words, tuning: "exact", realisations: 4 }));
    await ks("sweep", "typed.json", "--out", "typed", "--workers", "2");
    const [header, row] = project.read("typed/summary.csv").split(/\r?\n/);
    expect(Number(row.split(",")[header.split(",").indexOf("costMean")])).toBeCloseTo(least, 9);
  });

  test("carries the licences of what is bundled, and no workspace", () => {
    const notices = project.read(`${home}/dist/THIRD-PARTY-NOTICES.txt`);
    for (const words of ["commander", "mathjs", "Apache License", "SIL Open Font License"]) {
      expect(notices).toContain(words);
    }
    expect(readdirSync(join(project.folder, home))).not.toContain("src");
  });
}
