import { absolute } from "@ks/cost";
import { expressionCost } from "@ks/cost/expression";
import { complete, fromMatrix, ring } from "@ks/graph";
import { linearLandscape, linearProfile, tuneLinear } from "@ks/tuning";
import { assertCostContract, assertTargetContract } from "@ks/tuning/testing";
import { describe, expect, it } from "vitest";
import { exactLandscape, exactProfile, tuneExact } from "../src/index.js";

const frequencies = [0.3, -0.1, 0.2, -0.4, 0.05];
const system = { network: ring(5), frequencies };
const sum = (list) => list.reduce((a, b) => a + b, 0);
const l1 = (list) => sum([...list].map(Math.abs));

// In phase on a ring, Ω = ω_i − 2 H(α_i + Ωτ).
const METHODS = [
  ["linear", tuneLinear, (x) => frequencies.map((w) => (w - x) / 2)],
  ["exact", tuneExact, (x) => frequencies.map((w) => Math.asin((w - x) / 2))],
];

/** The least of a function on a grid that is refined about its best point. */
function scanned(f, low, high) {
  const points = Array.from({ length: 2001 }, (_, k) => low + ((high - low) * k) / 2000);
  const x = points.reduce((best, next) => (f(next) < f(best) ? next : best));
  const step = (high - low) / 2000;
  return step < 1e-13 ? f(x) : scanned(f, x - step, x + step);
}

/** It inherits every promise of `absolute`. */
const drifting = (extra) => ({
  ...absolute,
  name: "drifting",
  evaluate: (lags, context) => l1(lags) + extra(lags, context),
});

describe.each(METHODS)("under the %s method", (method, tune, lagsAt) => {
  it("a cost sees the problem", () => {
    let seen: object | undefined;
    const evaluate = (lags, context) => {
      seen = { ...context, collectiveFrequency: context.collectiveFrequency };
      return l1(lags);
    };
    const attributes = new Map([["region", ["n", "s", 3, null, "n"]]]);
    const given = { ...system, lags: 0.1, coupling: 2, attributes };
    const tuning = tune(given, { target: [1, 1.25, 1, 1, 1], cost: { name: "spy", evaluate } });
    expect(seen).toMatchObject({
      network: system.network,
      frequencies: Float64Array.from(frequencies),
      coupling: 2,
      presentLags: new Float64Array(5).fill(0.1),
      target: Float64Array.of(0, 0.25, 0, 0, 0),
      adjust: "lags",
      method,
      attributes: { region: ["n", "s", 3, null, "n"] },
      collectiveFrequency: tuning.collectiveFrequency,
    });
  });

  it.each([
    ["always", (_, context) => 4 * (context.collectiveFrequency - 1) ** 2],
    [
      "only for large lags",
      (lags, context) =>
        lags[0] < -0.4 ? -5 * Math.exp(-((context.collectiveFrequency - 1.3) ** 2)) : 0,
    ],
  ])("no promise proves a cost that reads Ω %s", (_, extra) => {
    const { cost } = tune(system, { cost: drifting(extra) });
    const costAt = (x) => l1(lagsAt(x)) + extra(lagsAt(x), { collectiveFrequency: x });
    expect(cost).toMatchObject({ optimality: "searched", provenOver: null });
    expect(cost.value).toBeCloseTo(scanned(costAt, -1.5, 1.59), 9);
  });

  it("nor one that first reads it in a promise, or late", () => {
    const marginalPrices = (_, context, out) => out.fill(1 + 0 * context.collectiveFrequency);
    let calls = 0;
    const late = drifting((_, context) => (++calls > 70 ? 0 * context.collectiveFrequency : 0));
    for (const cost of [{ name: "mine", evaluate: l1, marginalPrices }, late]) {
      expect(tune(system, { cost }).cost.optimality).toBe("searched");
    }
    expect(tune(system, { cost: drifting(() => 0) }).cost.optimality).toBe("proven");
  });

  it("landscapes and profiles price each member at its own Ω", () => {
    const cost = drifting((_, context) => 10 * context.collectiveFrequency ** 2);
    const costAt = (x) => expect.closeTo(l1(lagsAt(x)) + 10 * x ** 2, 6);
    const [landscape, profile] =
      method === "linear" ? [linearLandscape, linearProfile] : [exactLandscape, exactProfile];
    expect(landscape(system, { cost, controlLags: [0] }).costs[0]).toEqual(frequencies.map(costAt));
    const { collectiveFrequencies, costs } = profile(system, { cost, samples: 7 });
    expect(costs).toEqual([...collectiveFrequencies].map(costAt));
  });

  it("a cost on the final lag leaves lags that already hold the target, whatever it promises", () => {
    const held = { ...system, lags: lagsAt(0.9) };
    const evaluate = (lags, { presentLags }) => l1(lags.map((lag, i) => lag + presentLags[i]));
    for (const cost of [expressionCost("abs(finalLag)"), { ...absolute, evaluate }]) {
      const tuning = tune(held, { cost });
      expect(tuning.cost.optimality).toBe("searched");
      expect(tuning.cost.value).toBeCloseTo(
        scanned((x) => l1(lagsAt(x)), -1, 1),
        9,
      );
      expect(tuning.noteCodes.includes("broken-promise")).toBe("marginalPrices" in cost);
    }
  });

  it("and chooses the lag of a node without inputs", () => {
    const driven = {
      network: fromMatrix([
        [0, 0],
        [1, 0],
      ]),
      lags: 0.7,
    };
    const { lags, cost } = tune(driven, { cost: expressionCost("(finalLag - 0.2)^2") });
    expect([...lags]).toEqual([expect.closeTo(0.2, 7), expect.closeTo(0, 12)]);
    expect(cost.optimality).toBe("searched");
  });

  it.each([0, 0.3])("Infinity forbids a node, under a delay of %s", (delays) => {
    const given = { ...system, delays, lags: [0.11, 0.07, 0.13, 0.17, 0.19] };
    const cost = expressionCost('label == "3" and lag != 0 ? Infinity : abs(lag)');
    const pinned = tune(given, { control: { node: "3", lag: 0.17 } });
    expect(tune(given, { cost }).cost.value).toBeCloseTo(pinned.cost.value, 10);
  });

  it.each([
    ["abs(lag) + 3 * abs(collectiveFrequency - 50Hz)", 100 * Math.PI],
    ["abs(collectiveFrequency - 50Hz) > 0.01 ? Infinity : abs(lag)", 100 * Math.PI - 0.01],
    ["abs(finalFrequency - 777.7) + abs(collectiveFrequency - 777.7) * 9", 777.7],
  ])("frequencies go as far as %s asks", (formula, wanted) => {
    for (const delays of [0, 0.001]) {
      const options = { adjust: "frequencies", cost: expressionCost(formula) };
      expect(tune({ ...system, delays }, options).collectiveFrequency).toBeCloseTo(wanted, 7);
    }
  });
});

it("gives the right Ω on every root and under delays", () => {
  const evaluate = (lags, { collectiveFrequency: x, frequencies: own }) => {
    for (const [i, lag] of lags.entries()) misses.push(own[i] - Math.sin(lag + x * 0.4) - x);
    return l1(lags) + (x - 0.5) ** 2;
  };
  const misses: number[] = [];
  const pair = { network: complete(2), frequencies: [0.2, -0.1], delays: 0.4 };
  tuneExact(pair, { cost: { name: "spy", evaluate }, roots: "all", minDecay: 1.9 });
  // The first two calls only try the cost out.
  expect(misses.length).toBeGreaterThan(1000);
  expect(misses.slice(4).filter((miss) => Math.abs(miss) > 1e-9)).toEqual([]);
});

it("checks contracts with the whole context", () => {
  const networks = [ring(3)];
  const attributes = { rate: [1, 2, 3] };
  const cost = expressionCost('attr("rate") * abs(finalLag) + (collectiveFrequency - target)^2');
  assertCostContract(cost, { networks, attributes });
  assertCostContract(expressionCost("change^2 / abs(weight)"), { adjust: "weights" });
  const generate = (context) => context.attributes.rate;
  assertTargetContract({ name: "rates", generate }, { networks, attributes });
  const breaks = (evaluate, rule) =>
    expect(() => assertCostContract({ ...absolute, evaluate })).toThrow(
      expect.objectContaining({ rule }),
    );
  breaks((lags, { presentLags }) => l1(lags.map((x, i) => x + presentLags[i])), "marginalPrices");
  breaks((lags, { target }) => l1(lags) + 0 * target.sort()[0], "mutation");
  breaks((lags, { network }) => l1(lags) + 0 * network.weights.values.fill(9)[0], "mutation");
  breaks((_, context) => context.attributes.rate[0], "throws");
});
