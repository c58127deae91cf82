import { describe, expect, it } from "vitest";
import { withoutNoise } from "../src/output/noise.js";
import { near, workspace } from "./ks.js";

const { ks, json, read } = workspace();

describe("switching a tuning on", () => {
  it("tells that a ring in phase stays in phase, and exits as before", () => {
    const result = json("tune ring:16 --target splay --report ring.html");
    expect([result.reached, result.noteCodes]).toEqual([true, ["ends-elsewhere"]]);
    expect(result.verification.fromPresent).toEqual({
      reached: false,
      maxError: near(Math.PI),
      outcome: "elsewhere",
      start: "lock",
    });
    expect(read("ring.html")).toContain("from the present state: locks elsewhere, 3.1 rad");
    expect(read("ring.html")).toContain("Each phase after the tuning is switched on");
  });

  it("aims at the pattern that a few nodes promise", () => {
    const { stdout } = ks("select paper7 --count 1 --lags 0.1");
    expect(stdout).toMatch(/Switched on +from the present state: gets there/);
  });
});

describe("rounding noise", () => {
  it("is 0 for people, and stays in files", () => {
    const line = "tune ring:6 --target splay --adjust frequencies --report six.html --out six.csv";
    const table = ks(line).stdout.split("\n\n").at(-1);
    expect(read("six.csv")).toMatch(/e-1\d/);
    expect(table).not.toMatch(/e-1\d/);
    expect(read("six.html")).not.toMatch(/e-1\d<\/td>/);
  });

  it("is told from numbers that are really small", () => {
    const noisy = { lag: [0.3, 1e-12], target: [0, 0], phase: [0, -2e-10], score: [2, 1e-16] };
    const clean = { lag: [0.3, 0], target: [0, 0], phase: [0, 0], score: [2, 0] };
    expect(withoutNoise(noisy)).toEqual(clean);
    const small = {
      lag: [3e-13, 1e-12],
      frequency: [1, 1e-12],
      phase: [0, 2e-10],
      score: [1e-20, null],
    };
    expect(withoutNoise(small)).toEqual(small);
  });
});
