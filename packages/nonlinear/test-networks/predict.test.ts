import { readFileSync } from "node:fs";
import { join } from "node:path";
import { largestComponent } from "@ks/graph";
import { readNetwork } from "@ks/io";
import { seededRandom } from "@ks/linalg";
import { clusters, predictLinear, randomTarget, tuneLinear, wrapPhase } from "@ks/tuning";
import { expect, test } from "vitest";
import { largestGap } from "../../linalg/test/gaps.js";
import { predictExact, tuneExact } from "../src/index.js";

const folder = process.env.KS_NETWORKS;
if (!folder) throw new Error("Set KS_NETWORKS to the absolute path of a folder of networks.");

async function systemOf(name, coupling = 1) {
  const file = await readNetwork(readFileSync(join(folder, name)), { name });
  const network = largestComponent(file.network);
  const random = seededRandom(1);
  const frequencies = network.strengths.map(
    (s) => 0.1 * Math.min(1, coupling * s) * (random() - 0.5),
  );
  return { network, frequencies, coupling };
}

const distance = (x, y) => largestGap(x, y, wrapPhase);

test.each([
  ["power.gml", 1],
  ["case1354pegase.m", 0.3],
  ["celegansneural.gml", 1],
  ["foodweb-baydry.konect", 0.3],
])("predicting from tuned lags returns the target on %s", async (name, spread) => {
  const system = await systemOf(name);
  for (const [tune, predict] of [
    [tuneLinear, predictLinear],
    [tuneExact, predictExact],
  ]) {
    const { lags, target } = tune(system, { target: randomTarget(spread) });
    const { phases, stability } = predict({ ...system, lags });
    expect(distance(phases, target)).toBeLessThan(1e-9);
    expect(stability.verdict).toBe("stable");
  }
});

test("a food web's slow mode is not judged by its heaviest node", async () => {
  const { network } = await systemOf("foodweb-baydry.konect");
  const { stability, cost } = tuneExact({ network }, { target: randomTarget(1.2) });
  expect([stability.verdict, cost.optimality]).toEqual(["stable", "proven"]);
  expect(stability.growthRate).toBeGreaterThan(-1e-7 * Math.max(...network.strengths));
});

test.each([4, 6])("finds a connectome's halves 1/%i of a cycle apart", async (parts) => {
  const system = await systemOf("enigma_strucMatrix_ctx.csv", 0.05);
  const sides = system.network.labels.map((_, i) => +(i >= 34));
  const { lags, target } = tuneExact(system, {
    target: clusters(sides, [0, (2 * Math.PI) / parts]),
  });
  expect(distance(predictExact({ ...system, lags }).phases, target)).toBeLessThan(1e-12);
});
