// Scripts are written against docs/reference/json.md, so the documents and the page must agree.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { workspace } from "./ks.js";

const ROOT = join(import.meta.dirname, "../../..");
const page = readFileSync(join(ROOT, "docs/reference/json.md"), "utf8");
const { json } = workspace();

const section = (name) => page.split(/^#+ /m).find((part) => part.startsWith(`\`${name}\`\n`));
const names = (text) => Array.from(text.matchAll(/`(\w+)`/g), ([, name]) => name);
const listed = (name) =>
  names(
    section(name)
      .match(/^\|[^|]+/gm)
      .join(""),
  ).sort();
const fields = (...parts) =>
  [...new Set(parts.flatMap(Object.keys))]
    .filter((key) => !/^(format|notes|noteCodes|inertiaRange)$/.test(key))
    .sort();

it.each([
  ["info", "ring:5"],
  ["simulate", "ring:5 --duration 1 --inertia 1"],
  ["predict", "ring:5"],
  ["landscape", "ring:5"],
  ["rank", "ring:5 --by removal", "ring:5 --by functionability"],
])("lists the fields of %s", (command, ...lines) => {
  const documents = lines.map((line) => json(`${command} ${line}`));
  expect(listed(documents[0].format)).toEqual(fields(...documents));
});

it("lists the fields of tune, of its parts, and of select", () => {
  const tuning = json("tune paper7 --without 6 --basin 2");
  expect(listed(tuning.format)).toEqual(fields(tuning));
  for (const part of ["verification", "failure"])
    expect(listed(part)).toEqual(fields(tuning[part]));
  const inner = fields(tuning.cost, tuning.stability, tuning.basin, tuning.sensitivity);
  expect(names(section(tuning.format))).toEqual(expect.arrayContaining(inner));

  const selection = json("select paper7 --count 1 --lags 0.1");
  const leftOut = names(section(selection.format).split("|")[0]);
  const shared = listed(tuning.format).filter((name) => !leftOut.includes(name));
  expect([...shared, ...listed(selection.format)].sort()).toEqual(fields(selection));
});

it("lists every code that an error is made with, under its exit code", () => {
  const source = readdirSync(join(ROOT, "packages"))
    .map((name) => join(ROOT, "packages", name, "src"))
    .concat(join(ROOT, "apps/cli/src"))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)))
    .filter((file) => file.endsWith(".ts") && !file.includes("generated"))
    .map((file) => readFileSync(file, "utf8"))
    .join("\n");
  const [, noSolution, badInput] = page.split(/^### .*: exit \d$/m);
  for (const [kind, text] of Object.entries({ NoSolution: noSolution, Input: badInput })) {
    const made = source.matchAll(new RegExp(`new ${kind}Error\\(\\s*"([a-z-]+)"`, "g"));
    const codes = new Set(Array.from(made, ([, code]) => code));
    expect(codes.size).toBeGreaterThan(10);
    expect([...codes].filter((code) => !text.includes(`\`${code}\``))).toEqual([]);
  }
});
