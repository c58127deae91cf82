import { expect, it } from "vitest";
import { spellFlags } from "../src/output/spelling.js";
import { createProgram } from "../src/program.js";
import { workspace } from "./ks.js";

const { ks, json } = workspace();
const flagsOf = (name) => createProgram([]).commands.find((one) => one.name() === name).options;

it.each([
  ["tune", "Use `largestComponent` or `maxLag`.", "Use --largest-component or --max-lag."],
  ["tune", 'Use `method: "exact"` and `weight: NAME`.', "Use --method exact and --weight NAME."],
  ["tune", "`directed: true`, `directed: false`", "--directed, --undirected"],
  ["tune", "`verify: false`", "--no-verify"],
  ["select", "`exhaustive`, `exhaustive: false`", "--exhaustive, --no-exhaustive"],
  ["rank", "Give `probes: 200`.", "Give --probes 200."],
  ["info", 'Give `weight: "a `seed`; b"`.', "Give --weight 'a `seed`; b'."],
  ["tune", 'No node "a \\" `seed`". Set `seed`.', 'No node "a \\" `seed`". Set --seed.'],
  ["tune", "`probes: 200`, `transpose: false`", "`probes: 200`, `transpose: false`"],
  ["sweep", "`largestComponent`, `workers: 2`", "`largestComponent`, --workers 2"],
])("ks %s spells %s", (command, message, spelt) => {
  expect(spellFlags(message, flagsOf(command))).toBe(spelt);
});

it("leaves a user's label alone", () => {
  expect(json("tune ring:3 --control `seed`", 2).error.message).toContain('"`seed`"');
});

it("gives a note its code, and prints a warning as one", () => {
  const line = "tune karate --target random:1 --method linear";
  const { notes, noteCodes } = JSON.parse(ks(`${line} --json`).stdout);
  expect(notes[noteCodes.indexOf("linear-miss")]).toMatch(/^Warning: .*--method exact/);
  expect(ks(line).stderr).toMatch(/^Warning: /m);
});
