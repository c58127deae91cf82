// Runs the repository's own Biome settings on small projects.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ROOT } from "../workspace.js";

const BIOME = createRequire(import.meta.url).resolve("@biomejs/biome/bin/biome");

/** The exit code and the rules that object to `a.ts`, where `b.tsx` imports a type from it. */
function lint(folder, text) {
  const cwd = mkdtempSync(join(tmpdir(), "ks-circles-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const path of ["biome.json", ".gitignore", "apps/tooling/no-inline-import-type.grit"]) {
    cpSync(join(ROOT, path), join(cwd, path));
  }
  mkdirSync(join(cwd, folder), { recursive: true });
  writeFileSync(join(cwd, folder, "a.ts"), `${text}\nexport type A = number;\n`);
  const back = 'import type { A } from "./a.js";\nexport type B = A[];\nexport const b = 1;\n';
  writeFileSync(join(cwd, folder, "b.tsx"), back);
  const words = [BIOME, "lint", "--reporter=github", folder];
  const { status, stdout } = spawnSync(process.execPath, words, { cwd, encoding: "utf8" });
  return [status, ...(stdout.match(/(?<=title=)[^,]*(?=,file=[^,]*a\.ts,)/g) ?? [])];
}

const CIRCLE = "lint/suspicious/noImportCycles";

test.each([
  ["packages/a/src", 'import { b } from "./b.js"; export const c = b;', CIRCLE],
  ["packages/a/src", 'import type { B } from "./b.js"; export type C = B;', CIRCLE],
  ["docs/playground", 'export type { B } from "./b.js";', CIRCLE],
  ["apps/cli/src", 'export const load = () => import("./b.js");', CIRCLE],
  ["packages/a/src", 'export type C = import("./b.js").B;', "plugin"],
  ["packages/a/src", 'export type C = typeof import("./b.js");', "plugin"],
])("the lint refuses a circle in %s through: %s", (folder, text, rule) => {
  expect(lint(folder, text)).toEqual([1, rule]);
});

test("the lint passes imports that go one way", () => {
  expect(lint("packages/a/src", "")).toEqual([0]);
});
