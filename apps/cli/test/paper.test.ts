import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { command as paper } from "../src/commands/paper.js";
import { Run } from "../src/run.js";
import { workspace } from "./ks.js";

// Calls within this process get a sweep in which the paper's tuning falls behind type II.
vi.mock("@ks/sweep", () => ({
  runExperiment: async () => ({
    summary: ["linear", "type2"].map((tuning, k) => ({
      model: "linear",
      tuning,
      orderMean: k,
      failed: 0,
    })),
  }),
}));

const { folder, ks, json, read: readFile, write } = workspace();

describe("ks paper", () => {
  it("reproduces the paper and writes its eight figures", () => {
    const { status, stdout, stderr } = ks("paper --out new/folder --json");
    expect(status, stderr).toBe(0);
    const read = (name) => readFile(`new/folder/${name}`);
    expect(read("numbers.json")).toBe(stdout);
    const { format, reproduced, counts, checks, figures } = JSON.parse(stdout);
    expect([format, reproduced, counts.mismatch]).toEqual(["ks.paper/1", true, 0]);
    const misprinted = checks.filter(({ status }) => status === "misprint");
    expect(misprinted.map(({ misprint }) => misprint)).toEqual([2, 2, 2, 10, 10, 1, 1, 7]);
    expect(read("numbers.csv").trim().split("\n")).toHaveLength(1 + counts.match + counts.misprint);

    const drawn = readdirSync(join(folder, "new/folder")).filter((name) => name.endsWith(".svg"));
    expect(drawn.sort()).toEqual(figures.map(({ file }) => file));
    expect(drawn).toHaveLength(8);
    for (const name of drawn) expect(read(name)).not.toContain("NaN");
    expect(read(drawn[2])).toContain("our own network");
    expect(read(drawn[4])).toContain("Exact tuning");
    expect(read("report.html").match(/<figure/g)).toHaveLength(8);
  });

  it("exits with 1 when a number differs", async () => {
    const { answer, exitCode, document } = await paper("", { out: folder }, new Run([]));
    expect([answer.status, exitCode, document.reproduced]).toEqual(["bad", 1, false]);
  });

  it("refuses a file as its folder", () => {
    write("taken", "mine");
    expect(json("paper --out taken", 2).error.code).toBe("cannot-write");
  });
});
