import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { summarize } from "@ks/graph";
import { expect, test } from "vitest";
import { readNetwork } from "../src/index.js";

const folder = process.env.KS_NETWORKS;
if (!folder) {
  throw new Error(
    "Set KS_NETWORKS to the absolute path of a folder of networks and their manifest.json.",
  );
}
const manifest = JSON.parse(readFileSync(join(folder, "manifest.json"), "utf8"));

function optionsOf(args) {
  const [flag, word] = [{ type: "boolean" }, { type: "string" }];
  const options = {
    directed: flag,
    undirected: flag,
    transpose: flag,
    format: word,
    symmetrize: word,
    variable: word,
    weight: word,
  };
  const { undirected, ...rest } = parseArgs({ args, options }).values;
  return undirected ? { ...rest, directed: false } : rest;
}

test.each(manifest)("$file gives its figures, with and without its name", async (entry) => {
  const bytes = readFileSync(join(folder, entry.file));
  const { weightSum, ...counts } = entry.expect;
  for (const name of [entry.file, undefined]) {
    const { network } = await readNetwork(bytes, { name, ...optionsOf(entry.flags) });
    const summary = summarize(network);
    expect(summary).toMatchObject(counts);
    expect(summary.weightSum / weightSum).toBeCloseTo(1, 10);
  }
});

test("The Virtual Brain's HDF5 gives its weights, labels and tract lengths", async () => {
  const bytes = readFileSync(join(folder, "../data/tvb_connectivity_74.h5"));
  const { network } = await readNetwork(bytes, { edgeAttributes: ["tract_lengths"] });
  expect([network.size, ...network.labels.slice(0, 2)]).toEqual([74, "lA1", "lA2"]);
  expect(summarize(network).weightSum).toBeCloseTo(2988.8456621165, 9);
  // From h5py: (weights * tract_lengths).sum().
  const lengths = network.edgeAttributes.get("tract_lengths");
  const sum = network.weights.values.reduce((total, weight, k) => total + weight * lengths[k], 0);
  expect(sum).toBeCloseTo(168343.94493567, 6);
});
