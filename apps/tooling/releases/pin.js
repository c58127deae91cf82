// Keeps what a release writes, in a folder named for its version, for the tests of later code.
// Usage: node apps/tooling/releases/pin.js CHECKOUT, a checkout of the release after `pnpm build`.
import { spawnSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { readManifest } from "../workspace.js";
import { COMMANDS, INPUTS, SCENE } from "./cases.js";

if (process.argv.length !== 3) throw new Error("Name one built checkout of a release.");
const checkout = resolve(process.argv[2]);
const pinned = join(import.meta.dirname, readManifest(join(checkout, "apps/cli")).version);
const scratch = mkdtempSync(join(tmpdir(), "ks-pin-"));
const written = (name) => readFileSync(join(scratch, name), "utf8");
const json = (value) => `${JSON.stringify(value, null, 2)}\n`;

function keep(name, text) {
  mkdirSync(dirname(join(pinned, name)), { recursive: true });
  writeFileSync(join(pinned, name), text);
}

function pinCommands() {
  for (const [name, text] of Object.entries(INPUTS)) {
    writeFileSync(join(scratch, name), text);
    keep(`files/${name}`, text);
  }
  const commands = Object.entries(COMMANDS).map(([name, line]) => {
    const words = [join(checkout, "apps/cli/bin/ks.js"), ...line.split(" "), "--json"];
    const { status, stdout, stderr } = spawnSync(process.execPath, words, { cwd: scratch });
    if (stdout.length === 0) throw new Error(`ks ${line} gave no document:\n${stderr}`);
    keep(`results/${name}.json`, stdout);
    return { name, line, exitCode: status };
  });
  keep("commands.json", json(commands));
  keep("files/lags.csv", written("lags.csv"));
}

/** Cuts the finished sweep back to what `kill -9` leaves: half of its runs, and a torn one. */
function pinSweep() {
  for (const name of ["results.csv", "summary.csv"])
    keep(`results/${name}`, written(`sweep/${name}`));
  keep("half-sweep/sweep.json", written("sweep/sweep.json"));
  const [journal] = readdirSync(join(scratch, "sweep/runs"));
  const runs = written(`sweep/runs/${journal}`).trimEnd().split("\n");
  const half = Math.floor(runs.length / 2);
  keep(`half-sweep/runs/${journal}`, [...runs.slice(0, half), runs[half].slice(0, 30)].join("\n"));
}

async function pinLink() {
  const outfile = join(scratch, "link.mjs");
  const entryPoints = [join(checkout, "docs/playground/link.ts")];
  await build({ entryPoints, outfile, bundle: true, format: "esm", conditions: ["@ks/source"] });
  const { writeLink } = await import(pathToFileURL(outfile).href);
  const fields = Object.entries(SCENE).map(([key, value]) => [
    key,
    value.file ? { name: value.file, data: Buffer.from(INPUTS[value.file]) } : value,
  ]);
  keep("link.json", json({ fragment: await writeLink(Object.fromEntries(fields)), scene: SCENE }));
}

try {
  rmSync(pinned, { recursive: true, force: true });
  pinCommands();
  pinSweep();
  await pinLink();
  cpSync(join(checkout, "apps/tooling/api-report"), join(pinned, "api"), { recursive: true });
  console.log(`Pinned in ${pinned}.`);
} finally {
  rmSync(scratch, { recursive: true });
}
