import { ring } from "@ks/graph";
import { expect, test } from "vitest";
import { predictLinear } from "../src/index.js";
import { derivativeAt, harmonicsOf } from "../src/interaction.js";
import { assertInteractionContract } from "../src/testing/index.js";

const named = (evaluate) => ({ name: "mine", evaluate });

test("a sum of harmonics gives its coefficients, and no others", () => {
  const { cosines, sines } = harmonicsOf(named((x) => 0.3 + Math.sin(x) - 0.2 * Math.cos(64 * x)));
  expect(sines).toHaveLength(65);
  expect([cosines[0], sines[1], cosines[64]]).toEqual(
    [0.3, 1, -0.2].map((c) => expect.closeTo(c, 14)),
  );
  expect([...cosines, ...sines].filter(Boolean)).toHaveLength(3);
});

test("the Poisson kernel gives its geometric series, to rounding", () => {
  const series = harmonicsOf(named((x) => (0.7 * Math.sin(x)) / (1.49 - 1.4 * Math.cos(x))));
  expect(series.sines.length).toBeGreaterThan(80);
  series.sines.forEach((sine, k) => void expect(sine).toBeCloseTo(k && 0.7 ** k, 13));
});

test("derivatives are those of the function", () => {
  const series = harmonicsOf(named((x) => Math.exp(Math.sin(x))));
  const [sin, cos] = [Math.sin(0.8), Math.cos(0.8)];
  const factors = [1, cos, cos ** 2 - sin, cos ** 3 - 3 * sin * cos - cos];
  factors.forEach((factor, order) => {
    expect(derivativeAt(series, 0.8, order)).toBeCloseTo(factor * Math.exp(sin), 10);
  });
});

test("the sine is known for what it is, and twice the sine is not", () => {
  expect(harmonicsOf(named(Math.sin))).toBeNull();
  expect(harmonicsOf(named((x) => 2 * Math.sin(x))).sines[1]).toBeCloseTo(2, 14);
});

let calls = 0;
test.each([
  ["period", (x) => x],
  ["period", (x) => Math.sin(x / 2)],
  ["period", (x) => Math.sin(1.001 * x)],
  ["smoothness", (x) => Math.sign(Math.sin(x))],
  ["smoothness", (x) => Math.abs(Math.sin(x))],
  // This one takes the same values as the sine at all samples.
  ["smoothness", (x) => Math.sin(513 * x)],
  ["result", () => 1],
  ["result", (x) => Math.sqrt(Math.sin(x))],
  ["result", (x) => String(x)],
  ["determinism", (x) => Math.sin(x) + 1e-3 * Math.random()],
  ["determinism", (x) => Math.sin(x) + 1e-9 * calls++],
  ["throws", () => JSON.parse("{")],
])("a breach of the rule on %s is named", (rule, evaluate) => {
  expect(() => assertInteractionContract(named(evaluate))).toThrow(
    expect.objectContaining({ code: "bad-plugin", plugin: "mine", rule }),
  );
});

test("the linear model refuses an interaction", () => {
  const interaction = named((x) => Math.sin(2 * x));
  expect(() => predictLinear({ network: ring(4), interaction })).toThrow(
    /no place for another `interaction`/,
  );
});
