import { resolve } from "node:path";
import { expect, it } from "vitest";
import { near, workspace } from "../test/ks.js";

if (!process.env.KS_NETWORKS) throw new Error("Set KS_NETWORKS to the folder of networks.");
const [weights, bold] = ["weights", "bold"].map((name) =>
  resolve(process.env.KS_NETWORKS, `../data/hcp_101309_${name}.mat`),
);
const { json } = workspace();
const TUNE = ["tune", weights, "--normalize", "strength", "--no-verify"];

// From SciPy's filtfilt with butter(2) and hilbert, which keep the ends of the record.
it("finds little of a fixed pattern in a resting brain", () => {
  const signals = ["--target", `signals:${bold}`, "--frequencies", `signals:${bold}`];
  const result = json([...TUNE, ...signals, "--sampling", "1/0.72", "--band", "0.04,0.07"]);
  expect(result.targetCoherence).toEqual(near(0.3426, 0.003));
  expect(result.noteCodes).toContain("weak-pattern");
  const phases = [1, 10, 50, 93].map((i) => result.target[i]);
  expect(phases).toEqual(near([0.094, -0.859, -0.208, 0.104], 0.03));
  expect(result.frequencies.reduce((a, b) => a + b) / 94).toEqual(near(0.33, 0.002));
});

it("names signals: for a recording that is given as phases", () => {
  expect(json([...TUNE, "--target", bold], 2).error.message).toContain(`signals:${bold}`);
});
