import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, it } from "vitest";
import { near, workspace } from "../test/ks.js";

if (!process.env.KS_NETWORKS) throw new Error("Set KS_NETWORKS to the folder of networks.");
const shared = resolve(process.env.KS_NETWORKS, "..");
const cases = JSON.parse(readFileSync(join(shared, "cases/cases.json"), "utf8"));
const { json } = workspace();

it.each(["connectome-exact", "connectome-linear", "connectome-linear-sixth"])(
  "solves %s",
  (name) => {
    const { given, expect: right } = cases.find((other) => other.name === name);
    const [network, frequencies, target] = [given.network, given.frequencies, given.target].map(
      (path) => join(shared, path),
    );
    const flags = ["--frequencies", frequencies, "--target", target, "--coupling", given.coupling];
    const result = json(
      ["tune", network, ...flags, "--method", given.method],
      right.locked ? 0 : 3,
    );
    expect(result).toMatchObject({
      cost: { value: near(right.cost, 1e-9) },
      collectiveFrequency: near(right.collectiveFrequency),
      verification: { locked: right.locked },
    });
    if ("growthRate" in right) expect(result.stability.growthRate).toEqual(near(right.growthRate));
    if (right.locked)
      expect(result.verification.maxError).toEqual(
        near(right.maxError, right.maxError ? 1e-6 : 1e-8),
      );
  },
);

const delayed = JSON.parse(readFileSync(join(shared, "cases/delays.json"), "utf8"));

it.each(["connectome-20", "connectome-10", "connectome-5"])(
  "solves %s under its delays",
  (name) => {
    const { given, expect: right } = delayed.find((other) => other.name === name);
    const values = ["frequencies", "target", "coupling"].map((key) => `--${key}=${given[key]}`);
    const result = json(["tune", join(shared, "cases", given.network), ...given.flags, ...values]);
    expect(result).toMatchObject({
      reached: true,
      cost: { value: near(right.cost), optimality: "proven" },
      collectiveFrequency: near(right.collectiveFrequency),
      lags: near(right.lags),
      stability: { growthRate: near(right.growthRate) },
    });
  },
);
