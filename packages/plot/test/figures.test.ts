import { complete, fromEdges, grid, karate, paper7, relabel } from "@ks/graph";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { panels, plotNetwork, plotOrder, plotRanking } from "../src/index.js";
import { gallery } from "./gallery.js";
import { parse, words } from "./svg.js";

const HOSTILE = [
  "<script>alert(1)</script>",
  'A & "B"',
  "]]><!--",
  "東京",
  "\u0000\u202e\ud800",
  "W".repeat(5000),
  "$& __proto__",
];

function expectSound(figures) {
  for (const [kind, svg] of Object.entries(figures)) {
    const elements = parse(svg);
    expect(elements.length, kind).toBeGreaterThan(2);
    for (const { name, attributes } of elements) {
      expect(["svg", "g", "rect", "path", "circle", "line", "text"], kind).toContain(name);
      if (name === "svg") continue;
      expect(Object.values(attributes).join(), kind).not.toMatch(/NaN|Infinity|undefined/);
    }
  }
}

describe("every figure", () => {
  it.each([
    ["7 nodes", paper7(), (i) => Math.sin(i)],
    ["2 nodes", fromEdges([["a", "b"]]), (i) => i],
    ["zeros", karate(), () => 0],
    ["equal values", paper7(), () => 314.159],
    ["values a rounding error apart", paper7(), (i) => 1 + i * 2e-16],
    ["tiny values", paper7(), (i) => i * 1e-200],
    ["huge values", paper7(), (i) => (i - 3) * 1e200],
    ["missing values", paper7(), (i) => (i % 2 ? Number.NaN : i)],
    ["no values", paper7(), () => Number.NaN],
    ["hostile labels", relabel(paper7(), HOSTILE), (i) => i / 10],
  ])("is well-formed and finite for %s", (_, network, value) => {
    expectSound(gallery(network, value));
  });

  it("is well-formed for any labels and values", () => {
    const labels = fc.uniqueArray(fc.string({ unit: "binary", minLength: 1 }), {
      minLength: 3,
      maxLength: 3,
    });
    const values = fc.array(fc.double({ min: -1e12, max: 1e12 }), { minLength: 3, maxLength: 3 });
    const property = fc.property(labels, values, (names, numbers) =>
      expectSound(gallery(relabel(complete(3), names), (i) => numbers[i])),
    );
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it("gives the same bytes for the same input", () => {
    expect(gallery(karate(), Math.sin)).toEqual(gallery(karate(), Math.sin));
  });

  it("summarises 100,000 nodes without asking for all-to-all weights", () => {
    const network = Object.create(complete(100_000), {
      weights: { get: () => expect.unreachable("the weights were read") },
    });
    for (const svg of Object.values(gallery(network, Math.sin))) {
      expect(parse(svg).length).toBeLessThan(600);
    }
  });
});

it("shows markup in a label as text", () => {
  const svg = plotRanking({ labels: HOSTILE.slice(0, 4), scores: [4, 3, 2, 1] });
  expect(words(svg)).toEqual(expect.arrayContaining(HOSTILE.slice(0, 4)));
});

it("says that a large network is summarised", () => {
  expect(words(plotNetwork(grid(101, 100))).join(" ")).toContain("10,100 nodes are too many");
});

it("letters panels and makes room for all of them", () => {
  const one = plotOrder({ times: [0, 1], order: [0, 1] });
  const [[single], [sheet, ...rest]] = [one, panels([one, one, one, one])].map(parse);
  expect(Number(sheet.attributes.width)).toBeGreaterThan(2 * single.attributes.width);
  expect(Number(sheet.attributes.height)).toBeGreaterThan(2 * single.attributes.height);
  expect(rest.map(({ text }) => text).filter((text) => text[0] === "(")).toEqual([
    "(a)",
    "(b)",
    "(c)",
    "(d)",
  ]);
});

it("refuses what it cannot draw, and says why", () => {
  expect(() => plotNetwork(paper7(), { values: [1, 2] })).toThrow("Expected 7 values");
  expect(() => plotNetwork(paper7(), { width: 10 })).toThrow("a width from 280");
  expect(() => plotNetwork(paper7(), { marked: [{ name: "x", nodes: ["9"] }] })).toThrow(
    'no node "9"',
  );
  expect(() => panels(["<svg onload='x'/>"])).toThrow("not a figure");
});
