import { readFileSync } from "node:fs";
import Ajv from "ajv";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkExperiment } from "../src/experiment/check.js";
import { KEYS } from "../src/experiment/definition.js";
import { parseExperiment } from "../src/experiment/read.js";
import { countRuns, pointOf, realisationOf, seedOf } from "../src/grid.js";
import { experimentSchema } from "../src/index.js";
import { refusal } from "./helpers.js";

const parse = (text) => parseExperiment(Buffer.from(text), "e.yaml");
const withKarate = (text) => parse(`network: karate\n${text}\n`);

const PLAIN = `network: regular:100,4   # drawn anew
frequencies: uniform:-1,1
coupling: [-0.5, 0.001, 2]
tuning:
  - none
  - exact
realisations: 10
`;

describe("reading an experiment", () => {
  it("fills in the defaults", () => {
    expect(parse(PLAIN)).toEqual({
      network: ["regular:100,4"],
      frequencies: ["uniform:-1,1"],
      coupling: [-0.5, 0.001, 2],
      tuning: ["none", "exact"],
      model: ["nonlinear"],
      target: ["sync"],
      cost: ["l1"],
      noise: [0],
      realisations: 10,
      duration: 100,
      seed: 1,
      lags: "0",
      start: "random",
    });
  });

  it.each([
    ["a byte-order mark", `\ufeff${PLAIN}`],
    ["UTF-16", Buffer.from(`\ufeff${PLAIN}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${PLAIN}`, "utf16le").swap16()],
    ["CR LF", PLAIN.replaceAll("\n", "\r\n")],
    ["CR", PLAIN.replaceAll("\n", "\r")],
    ["tabs", PLAIN.replaceAll("  - ", "\t- ").replaceAll(": ", ":\t")],
    ["no-break spaces", PLAIN.replaceAll(" ", "\u00a0")],
    ["a typographic minus", PLAIN.replace("-0.5", "−0.5")],
    ["an exponent", PLAIN.replace("0.001", "1e-3")],
    ["quoted numbers", PLAIN.replace("0.001", "'1e-3'").replace(": 10", ': "10"')],
    ["American spelling", PLAIN.replace("realisations", "realizations")],
    ["document marks", `---\n${PLAIN}...\n`],
    ["defaults", `seed: 1\nversion: 1\nnormalize: none\ntranspose: false\nlags: 0\n${PLAIN}`],
    ["JSON", JSON.stringify({ $schema: "x.json", ...parse(PLAIN) }, null, "\t")],
  ])("gives the very same settings with %s", (_, text) => {
    expect(JSON.stringify(parse(text))).toBe(JSON.stringify(parse(PLAIN)));
  });

  it("writes ranges out as the numbers that one would type", () => {
    const range = (text) => withKarate(`coupling: { ${text} }`).coupling;
    const twentieths = Array.from({ length: 20 }, (_, k) => (5 * (k + 1)) / 100);
    expect(range("from: 0.05, to: 1, count: 20")).toEqual(twentieths);
    expect(range("from: -0.3, to: 0.4, count: 8")).toEqual([
      -0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3, 0.4,
    ]);
    expect(range("from: 100, to: 0.01, count: 5, scale: log")).toEqual([100, 10, 1, 0.1, 0.01]);
  });

  it("reads angles", () => {
    const text = "target: clusters:g.csv\nclusterPhases: [0, pi/2, 180°]";
    expect(withKarate(text).clusterPhases).toEqual([0, Math.PI / 2, Math.PI]);
  });

  it.each([
    ["couplng: 1", "unknown-key", 'line 2: there is no key "couplng". Did you mean "coupling"?'],
    ["Seeds: 1", "unknown-key", 'Did you mean "seed"?'],
    ["largest-component: true", "unknown-key", 'Did you mean "largestComponent"?'],
    ["method: exact", "unknown-key", 'Did you mean "tuning"?'],
    ["zebra: 1", "unknown-key", "The keys are version, network,"],
    ["__proto__: 1", "unknown-key", '"__proto__"'],
    ["coupling: { form: 0, to: 1, count: 3 }", "unknown-key", 'Did you mean "from"?'],
    ["coupling: { from: 0, to: 1, step: 0.1 }", "unknown-key", "Give from, to and count."],
    ["tuning: [none, exakt]", "bad-value", 'holds "exakt". Did you mean "exact"?'],
    ["tuning: none, exact", "bad-value", "square brackets"],
    ["coupling: 0,5", "bad-value", "decimals with a point"],
    ["coupling: [0,5, 1,2]", "bad-experiment", "decimal one"],
    ["coupling: [0.1, .nan]", "bad-value", "holds NaN"],
    ["coupling: .inf", "bad-value", "is Infinity"],
    ["coupling: []", "bad-value", "Give a number"],
    ["coupling: [1, 1.0]", "bad-value", "twice"],
    ["coupling: [0, -0.0]", "bad-value", "twice"],
    ["coupling: { from: 0, to: 1, count: 1 }", "bad-value", "count of 2"],
    ["coupling: { from: 0, to: 1, count: 5, scale: log }", "bad-value", "positive ends"],
    ["coupling: { from: 0, to: 1, count: 1e12 }", "bad-value", "up to 100000"],
    ["noise:", "bad-value", "noise is empty"],
    ["noise: -1", "bad-value", "0 or more"],
    ["realisations: 2.5", "bad-value", "whole number"],
    ["frequencies: [0.1, 0.2, 0.3]", "bad-value", "a list is for sweeping"],
    ["frequencies: [uniform:-1,1, normal:0,1]", "bad-value", "put each in quotes"],
    ["minDecay: 0.1", "bad-value", "applies only to an exact tuning"],
    ["seed: 1\nseed: 2", "repeated-key", "line 3"],
    ["realisations: 1\nrealizations: 2", "repeated-key", "given twice"],
    ["version: 2\nnovelty: 1", "newer-format", "Update ks"],
    ["coupling: [1, 2", "bad-experiment", "close every bracket"],
    ["seed:5\nduration: 1", "bad-experiment", "space after the colon"],
    ["---\nnetwork: karate", "bad-experiment", "second document"],
    ["seed: !!python/object 1", "bad-experiment", "line 2"],
    ["coupling: &a [*a]", "bad-value", "Circular"],
    [`coupling: ${"[".repeat(20_000)}${"]".repeat(20_000)}`, "bad-experiment", "e.yaml"],
    ["realisations: 1e7\ncoupling: [1, 2]", "too-large", "20000000 runs"],
    [
      "coupling: { from: 0, to: 1, count: 1e5 }\nnoise: { from: 0, to: 1, count: 1e5 }",
      "too-large",
      "10000000000 points",
    ],
  ])("refuses mistake %#", async (text, code, words) => {
    const error = await refusal(() => withKarate(text));
    expect([error.name, error.code]).toEqual(["InputError", code]);
    expect(error.message).toContain(words);
  });

  it.each(["", "# nothing", "0 1\n1 2\n", "[1]", "seed: 1", "\0\x01\x02\x03"])(
    "refuses %j, which is no experiment",
    async (text) => expect((await refusal(() => parse(text))).code).toBe("bad-experiment"),
  );

  it("refuses aliases that multiply", async () => {
    const levels = Array.from(
      { length: 12 },
      (_, k) => `a${k + 1}: &a${k + 1} [${Array(9).fill(`*a${k}`)}]`,
    );
    const error = await refusal(() => withKarate(["a0: &a0 [x]", ...levels].join("\n")));
    expect(error.message).toMatch(/alias/);
  });
});

describe("the JSON Schema", () => {
  const file = new URL("../../../docs/public/experiment.schema.json", import.meta.url);
  const published = JSON.parse(readFileSync(file, "utf8"));

  it("is published as it is defined (if not, run pnpm --filter @ks/sweep schema)", () => {
    expect(published).toEqual(experimentSchema());
  });

  it("passes and refuses under Ajv what the checks do", () => {
    const validate = new Ajv().compile(published);
    const range = { from: 1, to: 2, count: 3 };
    const values = [
      ...[0, 1, -1, 0.5, 1e8, true, null, "", "linear", "max", "rk4", "gml", "all", "anything"],
      ...["zero", "dc"],
      ...[[], [1, 2], [-1], ["linear"], ["a", "b"], [[1]], {}, range],
      ...[{ scale: "log" }, { count: 0 }, { step: 1 }].map((change) => ({ ...range, ...change })),
    ];
    const passed = new Set();
    for (const key of [...Object.keys(KEYS), "realizations", "couplng"]) {
      for (const value of values) {
        const needed = {
          tuning: "exact",
          target: "clusters:a",
          ...(key === "lengths" && { speed: 1 }),
        };
        const given = { network: "karate", ...needed, [key]: value };
        let passes = true;
        try {
          checkExperiment(given);
        } catch (error) {
          expect(error.name).toBe("InputError");
          passes = false;
        }
        expect(validate(given), JSON.stringify(given)).toBe(passes);
        if (passes) passed.add(key);
      }
    }
    expect(passed).toEqual(new Set([...Object.keys(KEYS), "realizations"]));
  });
});

describe("the grid", () => {
  it("has each combination once in each realisation", () => {
    const some = (...values) => fc.subarray(values, { minLength: 1 });
    const experiments = fc.record({
      network: some("karate", "ring:5"),
      frequencies: some("a.csv", "b.csv"),
      coupling: some(1, 2, 3),
      tuning: some("none", "exact"),
      model: some("linear", "nonlinear"),
      target: some("sync", "splay"),
      cost: some("l1", "l2"),
      noise: some(0, 0.1, 0.2),
      realisations: fc.integer({ min: 1, max: 3 }),
    });
    const property = fc.property(experiments, ({ realisations, ...lists }) => {
      const settings = checkExperiment({ realisations, ...lists });
      const runs = Array.from({ length: countRuns(settings) }, (_, run) =>
        JSON.stringify([pointOf(settings, run), realisationOf(settings, run)]),
      );
      const expected = Object.values(lists).reduce((count, list) => count * list.length, 1);
      expect([runs.length, new Set(runs).size]).toEqual(Array(2).fill(expected * realisations));
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it("gives neighbouring seeds no realisation in common", () => {
    const seeds = [1, 2, 3].flatMap((seed) =>
      Array.from({ length: 1000 }, (_, k) => seedOf({ seed }, k + 1)),
    );
    expect(new Set(seeds).size).toBe(3000);
  });
});
