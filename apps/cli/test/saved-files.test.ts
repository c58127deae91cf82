import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { near, workspace } from "./ks.js";

const saved = (path) => join(import.meta.dirname, "saved", path);
const cases = JSON.parse(readFileSync(saved("files.json"), "utf8"));
const { ks, json, write } = workspace();

const strengthsOf = ({ labels, strengths }) =>
  Object.fromEntries(labels.map((label, i) => [label, strengths[i]]));

it.each(cases)("$file $flags: $about", ({ file, flags, expect: right }) => {
  const { status, stdout, stderr } = ks(["info", saved(file), ...flags, "--json"]);
  for (const word of right.says ?? []) expect(stdout + stderr).toContain(word);
  if (right.mustRefuse) expect(status).toBe(2);
  if (!right.strengths) return;
  expect(status, stderr).toBe(0);
  const result = JSON.parse(stdout);
  expect(result.directed).toBe(right.directed);
  const entries = Object.entries(right.strengths).map(([label, sum]) => [label, near(sum, 1e-12)]);
  expect(strengthsOf(result)).toEqual(Object.fromEntries(entries));
});

it("names the flag for igraph's names, until it is given", () => {
  const file = saved("files/igraph.gml");
  expect(json(["info", file]).notes.join()).toContain("--labels attr:name");
  expect(json(["info", file, "--labels", "attr:name"]).notes.join()).not.toContain("--labels");
});

it("reads a network in an experiment as the flags do", () => {
  const experiment = { network: saved("files/lines.csv"), ends: ["bus0", "bus1"], weight: "1/x" };
  write("lines.json", JSON.stringify({ ...experiment, slice: "mean", missing: "zero" }));
  expect(ks("sweep lines.json --dry-run --out lines").status).toBe(0);
  write("swapped.json", JSON.stringify({ ...experiment, ends: ["bus0", "bus2"] }));
  expect(ks("sweep swapped.json --dry-run --out swapped").stderr).toContain(
    'no columns "bus0" and "bus2"',
  );
});

it("loads the HDF5 library beside the bundle", () => {
  const file = join(
    import.meta.dirname,
    "../../../packages/io/test/fixtures/networks/named-tvb.h5",
  );
  expect(json(["info", file]).labels).toEqual(["Zürich", "b", "New York", "d"]);
});
