// Three equations in a triangle's three weights leave one solution at each Ω, so a scan finds any optimum.
import { largest, squared, weighted } from "@ks/cost";
import { expressionCost } from "@ks/cost/expression";
import { fromEdges, karate, toEdges } from "@ks/graph";
import { EigenvalueDecomposition, Matrix, pseudoInverse } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { tuneWeights } from "../src/weights/index.js";
import cases from "./karate-weights.json";

const EDGES = [
  [0, 1, 1],
  [0, 2, 0.7],
  [1, 2, 1.4],
];
const triangle = {
  network: fromEdges(EDGES),
  frequencies: [0.9, 0.2, -0.6],
  lags: [0.1, -0.15, 0.2],
};
const target = [0.5, 0.1, -0.3];
const total = (list) => list.reduce((a, b) => a + b, 0);
const determinant = ([a, b, c]) =>
  total(
    [0, 1, 2].map(
      (k) => a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]),
    ),
  );

/** By Cramer's rule. */
function weightsAt(frequency, delay = 0, H = Math.sin) {
  const pull = (i, j) => H(target[j] - target[i] - triangle.lags[i] - frequency * delay);
  const columns = EDGES.map(([a, b]) =>
    target.map((_, i) => (i === a ? pull(a, b) : i === b ? pull(b, a) : 0)),
  );
  const wanted = triangle.frequencies.map((own) => frequency - own);
  return columns.map((_, e) => determinant(columns.with(e, wanted)) / determinant(columns));
}

function scanned(priceOf, weightsOf = weightsAt, [low, high] = [-0.1, 0.2]) {
  const costAt = (x) => {
    const weights = weightsOf(x);
    if (!weights.every((weight, e) => weight >= 0.1 * EDGES[e][2])) return Infinity;
    return priceOf(
      weights.map((weight, e) => weight - EDGES[e][2]),
      x,
      weights,
    );
  };
  const step = (high - low) / 3000;
  const samples = Array.from({ length: 3001 }, (_, k) => [low + k * step, costAt(low + k * step)]);
  const [x, least] = samples.reduce((a, b) => (b[1] < a[1] ? b : a));
  return step < 1e-12 ? least : scanned(priceOf, weightsOf, [x - step, x + step]);
}

const PRICES = [5, 0.3, 1];
const squares = (changes) => total(changes.map((x) => x * x));
const huber = {
  name: "huber",
  evaluate: (changes) =>
    total(changes.map(Math.abs).map((x) => (x < 0.2 ? x * x : 0.4 * x - 0.04))),
  marginalPrices: (changes, _, out) => out.set(changes.map((x) => Math.min(2 * Math.abs(x), 0.4))),
};
/** A cost, its price of the changes, Ω and the final weights, and what is claimed without delays. */
const COSTS = [
  [weighted(PRICES), (x) => total(x.map((change, e) => PRICES[e] * Math.abs(change))), "proven"],
  [squared, squares, "proven"],
  [largest, (x) => Math.max(...x.map(Math.abs)), "proven"],
  [huber, huber.evaluate, "proven"],
  [
    expressionCost("finalWeight^2 / weight"),
    (_, __, w) => total(w.map((x, e) => x ** 2 / EDGES[e][2])),
    "searched",
  ],
  [
    expressionCost("change > 0.05 ? Infinity : change^2"),
    // What it allows is narrower than the scan, which a steep penalty leads there.
    (x) => squares(x) + 1e3 * Math.max(0, Math.max(...x) - 0.05),
    "searched",
  ],
  [
    {
      ...squared,
      name: "drift",
      evaluate: (x, context) => squares(x) + 99 * (context.collectiveFrequency - 0.1) ** 2,
    },
    (x, frequency) => squares(x) + 99 * (frequency - 0.1) ** 2,
    "searched",
  ],
].map(([cost, priceOf, optimality]) => ({ name: cost.name, cost, priceOf, optimality }));

describe.each(COSTS)("weights under the cost $name", ({ name, cost, priceOf, optimality }) => {
  const expectLeast = (tuning, weightsOf, least, digits = 7) => {
    expect(toEdges(tuning.network).map(([, , weight]) => weight)).toEqual(
      weightsOf(tuning.collectiveFrequency).map((weight) => expect.closeTo(weight, 9)),
    );
    expect(tuning.cost).toMatchObject({ name, value: expect.closeTo(least, digits) });
  };

  test("are the cheapest", async () => {
    const tuning = await tuneWeights(triangle, { target, cost });
    expectLeast(tuning, weightsAt, scanned(priceOf));
    expect(tuning.cost.optimality).toBe(optimality);
  });

  test("also under delays", async () => {
    const tuning = await tuneWeights({ ...triangle, delays: 0.6 }, { target, cost });
    const weightsOf = (x) => weightsAt(x, 0.6);
    expectLeast(tuning, weightsOf, scanned(priceOf, weightsOf), 5);
    expect(tuning.cost.optimality).toBe(name === "weighted" ? "proven" : "searched");
  }, 60_000);
});

test.each(COSTS.slice(0, 3))(
  "a least decay rate is met most cheaply under $name",
  async ({ cost, priceOf }) => {
    const decayOf = ([a, b, c]) =>
      new EigenvalueDecomposition(
        new Matrix([
          [a + b, -a, -b],
          [-a, a + c, -c],
          [-b, -c, b + c],
        ]),
      ).realEigenvalues[1];
    const options = { target, cost, method: "linear" };
    const minDecay = -1.02 * (await tuneWeights(triangle, options)).stability.growthRate;
    const least = scanned(
      (x, _, weights) => (decayOf(weights) >= minDecay ? priceOf(x) : Infinity),
      (x) => weightsAt(x, 0, (angle) => angle),
    );
    const tuning = await tuneWeights(triangle, { ...options, minDecay });
    expect(tuning.cost).toMatchObject({ value: expect.closeTo(least, 5), optimality: "proven" });
  },
  60_000,
);

test("l2 on the karate club is the solution of least norm, where no bound is met", async () => {
  const network = karate();
  const edges = toEdges(network).map(([a, b]) => [Number(a), Number(b)]);
  const phases = cases.target;
  const pulls = new Matrix(
    phases.map((own, i) =>
      edges.map(([a, b]) => (i === a || i === b ? Math.sin(phases[a + b - i] - own) : 0)),
    ),
  );
  const other = Matrix.columnVector(edges.map((_, e) => 1 + 0.3 * Math.sin(e)));
  const frequencies = pulls
    .mmul(other)
    .to1DArray()
    .map((pull) => -pull);
  const least = pseudoInverse(pulls, 1e-10)
    .mmul(pulls.mmul(other.clone().sub(1)))
    .to1DArray();
  const tuning = await tuneWeights(
    { network, frequencies },
    { target: phases, cost: squared, allowUnstable: true },
  );
  expect(tuning.cost).toMatchObject({
    value: expect.closeTo(squares(least), 10),
    optimality: "proven",
  });
  expect(toEdges(tuning.network).map(([, , weight]) => weight - 1)).toEqual(
    least.map((x) => expect.closeTo(x, 6)),
  );
}, 60_000);

test("Infinity keeps an edge as it is, or rules all weights out", async () => {
  const keeping = (...kept) => ({
    name: "keeping",
    evaluate: (x, { edges }) =>
      kept.some((weight) => x[edges.weights.indexOf(weight)]) ? Infinity : squares(x),
  });
  const { changes } = await tuneWeights(triangle, { target, cost: keeping(0.7) });
  expect(changes.map(({ from }) => from)).toEqual([1, 1.4]);
  await expect(tuneWeights(triangle, { target, cost: keeping(0.7, 1) })).rejects.toMatchObject({
    code: "forbidden",
  });
  await expect(tuneWeights(triangle, { target, cost: weighted([1, 2]) })).rejects.toThrow(
    /for 3 edges/,
  );
});

test("a cost that is finite only near one collective frequency gets it", async () => {
  const cost = expressionCost("abs(collectiveFrequency - 0.12) > 1e-4 ? Infinity : change^2");
  const { collectiveFrequency } = await tuneWeights(triangle, { target, cost });
  expect(Math.abs(collectiveFrequency - 0.12)).toBeLessThanOrEqual(1e-4);
});

test("an edge may be free", async () => {
  const { cost } = await tuneWeights(triangle, { target, cost: weighted([0, 1, 1]) });
  expect(cost.value).toBeCloseTo(
    scanned((x) => Math.abs(x[1]) + Math.abs(x[2])),
    9,
  );
});
