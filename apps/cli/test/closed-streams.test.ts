import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { BIN, workspace } from "./ks.js";

const { folder } = workspace({
  "loud.mjs": 'export default { name: "l", evaluate() { console.log("hi"); return 0; } };',
  "study.yaml":
    "network: ring:5\ncoupling: [1, 2]\ntuning: exact\ncost: ./loud.mjs\nrealisations: 1\n",
});

/** Runs the command with these of its streams closed from the start. */
async function run(line, closed, stdout = "pipe") {
  const stdio = ["ignore", stdout, "pipe"];
  const child = spawn(process.execPath, [BIN, ...line.split(" ")], { cwd: folder, stdio });
  let stderr = "";
  child.stdout?.resume();
  child.stderr.on("data", (text) => {
    stderr += text;
  });
  for (const name of closed) child[name].destroy();
  const [status] = await once(child, "close");
  return { status, stderr };
}

describe.each([[["stdout"]], [["stderr"]], [["stdout", "stderr"]]])("with %j closed", (closed) => {
  const start = closed.join("-");

  it.each([
    ["tune karate --json --out $.csv --plot $.png --report $.html", 0, "$.csv $.png $.html"],
    ["tune ring:3 --target splay --allow-unstable --no-verify --out $-bad.json", 3, "$-bad.json"],
    ["sweep study.yaml --out $ --plot $.svg", 0, "$/results.csv $.svg"],
    ["tune nowhere.csv --json", 2, ""],
    ["tune --help", 0, ""],
  ])("%s keeps its exit code and files", async (line, code, files) => {
    const { status, stderr } = await run(line.replaceAll("$", start), closed);
    expect(status, stderr).toBe(code);
    expect(stderr).not.toMatch(/EPIPE|bug|Cannot write/);
    const paths = files.split(" ").map((file) => join(folder, file.replace("$", start)));
    expect(paths.filter((path) => !existsSync(path))).toEqual([]);
  });
});

it.runIf(existsSync("/dev/full"))(
  "reports a full disk on stdout, after writing the files",
  async () => {
    const full = openSync("/dev/full", "w");
    const { status, stderr } = await run("tune karate --plot full.png", [], full);
    closeSync(full);
    expect(status).toBe(2);
    expect(stderr).toMatch(/Wrote full.png\nError: Cannot write the result: ENOSPC/);
  },
);
