import { spawnSync } from "node:child_process";
import {
  appendFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { Ledger } from "../src/folder/ledger.js";
import { lockFolder } from "../src/folder/lock.js";
import { readManifest } from "../src/folder/manifest.js";
import { previewSweep, runExperiment, runSweep, sweepStatus } from "../src/index.js";
import { journals, refusal, results, SMALL, savedLines, scratch } from "./helpers.js";

const sweep = (out, experiment = SMALL, options = {}) =>
  runSweep(experiment, { out, workers: 1, ...options });

describe("a sweep's folder", () => {
  it("gets the same files from one worker and from two, with the library's figures", async () => {
    const [one, two] = [scratch(), join(scratch(), "new", "folder")];
    const experiment = { ...SMALL, realisations: 50, duration: 5 };
    const result = await sweep(one, experiment);
    await sweep(two, experiment, { workers: 2 });
    for (const name of ["results.csv", "summary.csv", "order.svg", "sweep.json"]) {
      expect(readFileSync(join(two, name), "utf8")).toBe(readFileSync(join(one, name), "utf8"));
    }
    expect(readdirSync(one).sort().join(" ")).toBe(
      "order.svg results.csv runs summary.csv sweep.json",
    );
    const { rows, summary } = await runExperiment(experiment);
    expect([rows.length, summary.length]).toEqual([300, 6]);
    expect(result.summary).toEqual(summary);
    const [header, ...lines] = results(one).trimEnd().split("\n");
    expect(header).toMatch(/^coupling,tuning,model,realisation,status,order,cost,distance,locked,/);
    expect(lines.map((line) => line.split(",", 9))).toEqual(
      rows.map((row) => header.split(",", 9).map((name) => String(row[name] ?? ""))),
    );
  });

  it("says that ks 0.1.0 began it, and names options that have no effect", async () => {
    const [out, experiment] = [scratch(), { network: "ring:4", duration: 1 }];
    const fresh = await sweep(out, experiment, { worker: 2 });
    expect(fresh.noteCodes).toEqual(["unknown-key"]);
    expect(fresh.notes[0]).toContain('Did you mean "workers"?');
    expect((await sweep(out, experiment)).noteCodes).toEqual([]);
    const path = join(out, "sweep.json");
    const { leastDistances: _, ...released } = JSON.parse(readFileSync(path, "utf8"));
    writeFileSync(path, JSON.stringify(released));
    expect(await sweep(out, experiment)).toMatchObject({ reused: 1, noteCodes: ["old-distances"] });
  });

  it("knows a plugin's answers by the digests that ks 0.1.0 saved", async () => {
    const directory = scratch({
      "t.mjs": `export default { name: "t", generate: ({ frequencies, coupling, random }) =>
        frequencies.map((w) => w / coupling / 9 + random() / 9) };`,
      "c.mjs": `export default { name: "c", evaluate: (lags) =>
        lags.reduce((sum, lag) => sum + Math.abs(lag) ** 1.5, 0) };`,
    });
    const words = {
      network: "ring:6",
      frequencies: "uniform:-1,1",
      target: "t.mjs",
      cost: "c.mjs",
    };
    const out = join(directory, "out");
    await sweep(out, { ...words, coupling: [1, 3], duration: 1 }, { directory });
    expect(readManifest(out).inputs).toMatchObject({
      "what t.mjs returns": "42f15660f2c3ac044827759f183159535f946638ce52ba702ac10739b6d916d0",
      "what c.mjs returns": "dbbdfe7ea1017548919e26654d47143daf4d5dfb6013b4b058658a29e31fdd95",
    });
  });

  it("keeps a user's text as text, and marks UTF-8 even if it comes late", async () => {
    const directory = scratch({ "=1+1.txt": "0 1\n1 2\n2 3\n", "réseau.txt": "0 1\n1 2\n2 3\n" });
    const coupling = { from: 1, to: 2, count: 300 };
    const out = join(directory, "out");
    await sweep(out, { network: ["=1+1.txt", "réseau.txt"], coupling, duration: 1 }, { directory });
    const text = results(out);
    expect(text.lastIndexOf("\ufeff")).toBe(0);
    expect(text.split("\n").length).toBe(602);
    expect(text).toContain(",'=1+1.txt,");
  });

  it("counts only whole lines, wherever a journal was torn", async () => {
    const out = scratch();
    await sweep(out, { ...SMALL, realisations: 1 });
    const [journal] = journals(out);
    const bytes = readFileSync(journal);
    expect(savedLines(out)).toHaveLength(6);
    const identity = readManifest(out);
    for (let length = bytes.length; length >= 0; length--) {
      truncateSync(journal, length);
      const ledger = new Ledger(out, identity);
      await ledger.refresh();
      expect(ledger.done).toBe(bytes.subarray(0, length).filter((byte) => byte === 10).length);
    }
  });

  it("redoes what was torn or damaged, and nothing else", async () => {
    const out = scratch();
    await sweep(out);
    const whole = results(out);
    const [journal] = journals(out);
    const lines = savedLines(out);
    lines[1] = lines[1].replace(/0\.\d/, (digits) => (digits === "0.1" ? "0.2" : "0.1"));
    lines[5] = "\0".repeat(600_000);
    writeFileSync(journal, lines.slice(0, 20).join("\r\n").slice(0, -9));
    writeFileSync(join(out, ".ks-1-results.tmp"), "half a table");
    rmSync(join(out, "results.csv"));
    expect(await sweepStatus(out)).toMatchObject({ done: 17, total: 24 });
    const resumed = await sweep(out);
    expect(resumed.reused).toBe(17);
    expect(resumed.notes.join()).toContain("2 of the saved lines are damaged");
    expect(savedLines(out).length).toBe(19 + 7);
    expect(results(out)).toBe(whole);
    expect(existsSync(join(out, ".ks-1-results.tmp"))).toBe(false);
  });

  it("never takes the runs of another experiment for its own", async () => {
    const [ours, theirs] = [scratch(), scratch()];
    await sweep(theirs, { ...SMALL, seed: 2 });
    await sweep(ours);
    const whole = results(ours);
    rmSync(join(ours, "runs"), { recursive: true });
    cpSync(join(theirs, "runs"), join(ours, "runs"), { recursive: true });
    expect((await sweep(ours)).reused).toBe(0);
    expect(results(ours)).toBe(whole);
  });

  it("does failed runs again only on request", async () => {
    const directory = scratch({
      fault: "",
      "t.mjs": `import { existsSync } from "node:fs";
        export default { name: "t", generate({ coupling }) {
          if (coupling === 1 && existsSync(new URL("fault", import.meta.url))) throw new Error("no");
          return [0, 0, 0];
        } };`,
    });
    const out = join(directory, "out");
    const experiment = { network: "ring:3", coupling: [1, 2], target: "t.mjs" };
    expect((await sweep(out, experiment, { directory })).statuses.failed).toBe(1);
    rmSync(join(directory, "fault"));
    expect((await sweep(out, experiment, { directory })).statuses.failed).toBe(1);
    const retried = await sweep(out, experiment, { directory, retryFailed: true });
    expect(retried).toMatchObject({ reused: 1, statuses: { ok: 2, failed: 0 } });
    expect((await sweepStatus(out)).statuses.ok).toBe(2);
  });
});

describe("a different experiment", () => {
  const files = {
    "p/net.txt": "0 1\n1 2\n2 3\n",
    "p/power.mjs": "export const power = 2;",
    "p/scale.txt": "1",
    "p/cost.mjs": `import { readFileSync } from "node:fs";
      import { power } from "./power.mjs";
      const scale = () => Number(readFileSync(new URL("scale.txt", import.meta.url), "utf8"));
      export default { name: "c", evaluate: (lags) => scale() * Math.abs(lags[0]) ** power };`,
  };
  const experiment = { network: "net.txt", cost: "cost.mjs", duration: 1 };
  const start = (directory, given = experiment) =>
    sweep(join(directory, "out"), given, { directory });

  it.each([
    ["net.txt", "3 0\n", "net.txt has changed"],
    ["cost.mjs", "\n// a remark", "cost.mjs has changed"],
    ["power.mjs", "\n// a remark", "cost.mjs has changed"],
    ["scale.txt", "0", "what cost.mjs returns has changed"],
  ])("is one in which %s changed", async (name, addition, words) => {
    const directory = join(scratch(files), "p");
    await start(directory);
    const before = results(join(directory, "out"));
    appendFileSync(join(directory, name), addition);
    const error = await refusal(start(directory));
    expect(error.code).toBe("different-experiment");
    expect(error.message).toContain(words);
    expect(results(join(directory, "out"))).toBe(before);
  });

  it("is one with another value, but not one that was moved or reordered", async () => {
    const root = scratch(files);
    await start(join(root, "p"));
    renameSync(join(root, "p"), join(root, "q"));
    const reordered = { seed: 1, duration: 1, cost: ["cost.mjs"], network: "net.txt" };
    expect((await start(join(root, "q"), reordered)).reused).toBe(1);
    const error = await refusal(start(join(root, "q"), { ...experiment, seed: 2 }));
    expect(error.message).toContain("seed was 1 and is now 2");
  });

  it("cannot slip in between the check and the runs", async () => {
    const directory = join(scratch(files), "p");
    const onProgress = () => appendFileSync(join(directory, "net.txt"), "3 0\n");
    const out = join(directory, "out");
    const error = await refusal(sweep(out, experiment, { directory, onProgress }));
    expect(error.code).toBe("input-changed");
    expect((await sweepStatus(out)).done).toBe(0);
  });
});

describe("a folder that is not ours", () => {
  it.each([
    [{ "results.csv": "precious" }, "foreign-folder"],
    [{ ".git/HEAD": "precious" }, "foreign-folder"],
    [{ "sweep.json": '{"network": "karate"}' }, "foreign-folder"],
    [{ "sweep.json": '{"format": "ks.sweep-folder/2"}' }, "newer-format"],
    [{ "sweep.json": '{"format": "ks.sweep-folder/1", "exp' }, "damaged-folder"],
  ])("is left as it is: %j", async (files, code) => {
    const out = scratch(files);
    expect((await refusal(sweep(out))).code).toBe(code);
    const [[name, content]] = Object.entries(files);
    expect(readdirSync(out)).toEqual([name.split("/")[0]]);
    expect(readFileSync(join(out, name), "utf8")).toBe(content);
  });

  it("may be a file", async () => {
    const out = join(scratch({ file: "" }), "file");
    expect((await refusal(sweep(out))).code).toBe("cannot-write");
  });

  it("is not made by a refusal or a preview", async () => {
    const out = join(scratch(), "out");
    const error = await refusal(sweep(out, { ...SMALL, target: "absent.csv" }));
    expect(error.code).toBe("missing-file");
    expect(await previewSweep(SMALL, { out })).toMatchObject({ total: 24, done: 0, script: null });
    expect(existsSync(out)).toBe(false);
  });
});

describe("the lock", () => {
  const knowsStarts = process.platform === "linux";

  /** Leaves a lock like ours, with some fields of its name changed, last touched `age` seconds ago. */
  async function leftLock({ machine, pid, started, age = 0 }) {
    const folder = scratch();
    const lock = await lockFolder(folder);
    const fields = readdirSync(folder)[0].split("@");
    lock.release();
    fields.splice(2, 3, machine ?? fields[2], pid ?? fields[3], started ?? fields[4]);
    const path = join(folder, fields.join("@"));
    writeFileSync(path, "");
    utimesSync(path, Date.now() / 1000 - age, Date.now() / 1000 - age);
    return folder;
  }

  it.each([
    ["a dead process", () => ({ pid: spawnSync(process.execPath, ["--version"]).pid })],
    ["a process whose id is in use again", () => ({ started: 1, age: knowsStarts ? 0 : 61 })],
    ["another host that has gone silent", () => ({ machine: "far", age: 61 })],
  ])("of %s does not block", async (_, holder) => {
    const folder = await leftLock(holder());
    (await lockFolder(folder)).release();
    expect(readdirSync(folder)).toEqual([]);
  });

  it.each([
    ["a living process", {}],
    ["another host, whatever its process id means here", { machine: "far", pid: 2 ** 30, age: 30 }],
  ])("of %s does", async (_, holder) => {
    const folder = await leftLock(holder);
    expect((await refusal(sweep(folder))).code).toBe("folder-busy");
    expect(readdirSync(folder).length).toBe(1);
  });

  it("is kept fresh for other hosts to see", async () => {
    const folder = scratch();
    const lock = await lockFolder(folder);
    const path = join(folder, readdirSync(folder)[0]);
    utimesSync(path, 1, 1);
    await vi.waitUntil(() => statSync(path).mtimeMs > 1e12, { timeout: 60_000 });
    lock.release();
    expect(readdirSync(folder)).toEqual([]);
  });

  it("stops its holder when it is taken away", async () => {
    const out = scratch();
    const onProgress = () => {
      for (const name of readdirSync(out)) if (name.startsWith(".ks-lock")) rmSync(join(out, name));
    };
    const error = await refusal(sweep(out, { ...SMALL, realisations: 1e6 }, { onProgress }));
    expect(error.code).toBe("folder-busy");
  });
});
