import { absolute, largest, squared } from "@ks/cost";
import { complete, fromMatrix, ring } from "@ks/graph";
import { predictLinear, syncLags, tuneLinear } from "@ks/tuning";
import { describe, expect, test } from "vitest";
import { exactFamily, exactLandscape, predictExact, simulate, tuneExact } from "../src/index.js";
import { tuneWeights } from "../src/weights/index.js";
import {
  imbalanceOf,
  leastOnGrid,
  nearestChanges,
  randomModel,
  range,
  systemOf,
  worstImbalance,
  wrap,
} from "./dense-model.js";

const SEEDS = 3;
const COSTS = [
  [absolute, (sizes) => sizes.reduce((a, b) => a + b)],
  [squared, (sizes) => sizes.reduce((sum, size) => sum + size * size, 0)],
  [largest, (sizes) => Math.max(...sizes)],
];
const STATIC_TERMS = [
  ["shifts"],
  ["damping", "inertia", "lags"],
  ["shifts", "damping", "undamped node"],
  ["shifts", "damping", "delays"],
  ["damping", "undamped node", "delays", "lags"],
];
const INTERACTIONS = [
  ["interaction"],
  ["interaction", "shifts", "damping", "undamped node", "lags"],
  ["interaction", "delays", "damping"],
];
const cases = (lists) => lists.map((terms) => [terms.join(", "), terms]);
const refusalOf = (action) => {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("It was not refused.");
};

test("shifts, uneven damping and mixed orders give the figures of NumPy", () => {
  const tuning = tuneExact(
    {
      network: fromMatrix([
        [0, 1, 1, 1],
        [1, 0, 1, 0],
        [1, 1, 0, 1],
        [1, 0, 1, 0],
      ]),
      frequencies: [0.3, -0.1, 0.2, -0.4],
      shifts: [
        [0, -0.21, 0.24, 0.07],
        [-0.32, 0, -0.02, 0],
        [0.19, -0.31, 0, 0.01],
        [-0.06, 0, 0.19, 0],
      ],
      inertia: [2, 0, 5, 1],
      damping: [0.5, 1, 0.3, 0.8],
    },
    { target: [0, 0.3, -0.2, 0.4] },
  );
  expect(tuning.cost).toMatchObject({
    value: expect.closeTo(1.4994511294816906, 9),
    optimality: "proven",
  });
  expect(tuning.collectiveFrequency).toBeCloseTo(-0.5417805088481499, 9);
  expect([...tuning.lags]).toEqual(
    [0.349946680025, 0, 0.601649631424, -0.547854818033].map((lag) => expect.closeTo(lag, 9)),
  );
  expect(tuning.stability.growthRate).toBeCloseTo(-0.12069523517885841, 9);
});

describe.each(cases([...STATIC_TERMS, ...INTERACTIONS]))("with %s", (_, terms) => {
  const isScanned = terms.includes("interaction") && terms.includes("delays");

  test.each(["restoring", "all"])("no lags on %s roots are cheaper than the answer", (roots) => {
    let solved = 0;
    for (const seed of range(SEEDS)) {
      const model = randomModel(seed, 4, terms, seed % 2 ? 1.6 : 0.6);
      const [cost, price] = COSTS[seed % 3];
      const maxLag = seed % 4 === 2 ? 0.9 : Infinity;
      const admits = ({ lag, restores }) =>
        (restores || roots === "all") && Math.abs(lag) <= maxLag;
      const costAt = (x) => price(nearestChanges(model, x, admits) ?? [Infinity]);
      const least = leastOnGrid(costAt, 4);
      const options = { target: model.target, cost, maxLag, roots, allowUnstable: true };
      if (least === Infinity) continue;
      const { lags, collectiveFrequency, cost: found } = tuneExact(systemOf(model), options);
      expect(worstImbalance({ ...model, lags }, model.target, collectiveFrequency)).toBeLessThan(
        1e-12,
      );
      expect(Math.max(...lags.map(Math.abs))).toBeLessThanOrEqual(maxLag);
      const sizes = lags.map((lag, i) => Math.abs(wrap(lag - (model.lags?.[i] ?? 0))));
      expect(found.value).toBeCloseTo(price([...sizes]), 11);
      expect(found.value).toBeLessThanOrEqual(least + 1e-9);
      expect(found.optimality).toBe(isScanned ? "searched" : "proven");
      for (const [i, lag] of roots === "restoring" ? lags.entries() : []) {
        const at = (step) => imbalanceOf(model, model.target, collectiveFrequency, i, lag + step);
        expect(at(1e-6) - at(-1e-6)).toBeLessThan(1e-12);
      }
      solved++;
    }
    expect(solved).toBeGreaterThan(SEEDS / 2);
  });

  test("the family exists just where every node has a root", () => {
    for (const seed of range(SEEDS)) {
      const model = randomModel(seed, 4, terms);
      const { ranges, lagsAt } = exactFamily(systemOf(model), model.target);
      for (const x of range(41).map((k) => 0.3 * (k - 20))) {
        const depth = Math.max(...ranges.map(([low, high]) => Math.min(x - low, high - x)));
        if (Math.abs(depth) < 0.02) continue;
        expect(nearestChanges(model, x, () => true) !== null).toBe(depth > 0);
        if (depth > 0)
          expect(worstImbalance({ ...model, lags: lagsAt(x) }, model.target, x)).toBeLessThan(
            1e-12,
          );
      }
    }
  });

  test.skipIf(isScanned)("the least coupling is where tuning begins to work", () => {
    for (const seed of range(SEEDS)) {
      const model = randomModel(seed, 4, terms);
      const options = { target: model.target, allowUnstable: true };
      const at = (coupling) => tuneExact(systemOf({ ...model, coupling }), options);
      const { minimumCoupling } = at(model.coupling);
      const coupling = minimumCoupling * (1 + 1e-6);
      const { lags, collectiveFrequency } = at(coupling);
      expect(
        worstImbalance({ ...model, coupling, lags }, model.target, collectiveFrequency),
      ).toBeLessThan(1e-10);
      expect(refusalOf(() => at(minimumCoupling * 0.999))).toMatchObject({
        code: "weak-coupling",
        minimumCoupling: expect.closeTo(minimumCoupling, 8),
      });
      const weaker = { ...model, coupling: minimumCoupling * 0.99 };
      const costAt = (x) =>
        nearestChanges(weaker, collectiveFrequency + x, () => true) ? 0 : Infinity;
      expect(leastOnGrid(costAt, 0.1, 20)).toBe(Infinity);
    }
  });

  test("no frequencies are cheaper than the answer", () => {
    for (const seed of range(SEEDS)) {
      const model = randomModel(seed, 5, terms);
      const [cost, price] = COSTS[seed % 3];
      const options = { target: model.target, cost, adjust: "frequencies", allowUnstable: true };
      const { frequencies, collectiveFrequency, cost: found } = tuneExact(systemOf(model), options);
      expect(
        worstImbalance({ ...model, frequencies }, model.target, collectiveFrequency),
      ).toBeLessThan(1e-12);
      const costAt = (x) =>
        price(range(5).map((i) => Math.abs(imbalanceOf(model, model.target, x, i))));
      expect(found.value).toBeCloseTo(costAt(collectiveFrequency), 11);
      expect(found.value).toBeLessThanOrEqual(leastOnGrid(costAt, 10, 400) + 1e-9);
    }
  });

  test("a predicted state leaves no imbalance", () => {
    for (const seed of range(SEEDS)) {
      const model = randomModel(seed, 6, terms);
      // Delays make a node without damping swing up, and only an operating point keeps an unstable state.
      const swingsUp = terms.includes("undamped node") && terms.includes("delays");
      const system = { ...systemOf(model), ...(swingsUp && { operatingPoint: 0 }) };
      const { phases, collectiveFrequency } = predictExact(system, { randomStarts: 2 });
      expect(worstImbalance(model, phases, collectiveFrequency)).toBeLessThan(1e-11);
    }
  });

  test("weights that were disturbed are mended at no more than the disturbance", async () => {
    for (const seed of range(SEEDS)) {
      const drawn = randomModel(seed, 5, terms);
      const frequencies = range(5).map(
        (i) => drawn.frequencies[i] - imbalanceOf(drawn, drawn.target, 0.3, i),
      );
      const weights = drawn.weights.map((row, i) =>
        row.map((weight, j) => weight * (1 + 0.1 * Math.cos(i + 3 * j))),
      );
      const model = { ...drawn, frequencies, weights };
      const tuning = await tuneWeights(systemOf(model), {
        target: model.target,
        allowUnstable: true,
      });
      const tuned = weights.map((row) => [...row]);
      for (const { source, target, to } of tuning.changes) tuned[target][source] = to;
      expect(
        worstImbalance({ ...model, weights: tuned }, model.target, tuning.collectiveFrequency),
      ).toBeLessThan(1e-11);
      const disturbance = weights
        .flat()
        .reduce((sum, weight, k) => sum + Math.abs(weight - drawn.weights.flat()[k]), 0);
      expect(tuning.cost.value).toBeLessThanOrEqual(disturbance);
    }
  });
});

test.each(cases(STATIC_TERMS))("the linear model with %s", (_, terms) => {
  for (const seed of range(SEEDS)) {
    const model = { ...randomModel(seed, 5, terms), isLinear: true };
    const { isLinear: _linear, ...plain } = model;
    const { phases, collectiveFrequency } = predictLinear(systemOf(plain));
    expect(worstImbalance(model, phases, collectiveFrequency)).toBeLessThan(1e-11);
    const [cost, price] = COSTS[seed % 3];
    const tuning = tuneLinear(systemOf(plain), { target: model.target, cost });
    const tuned = { ...model, lags: tuning.lags };
    expect(worstImbalance(tuned, model.target, tuning.collectiveFrequency)).toBeLessThan(1e-12);
    const gains = model.weights.map((row) => model.coupling * row.reduce((a, b) => a + b));
    const costAt = (x) =>
      price(gains.map((gain, i) => Math.abs(imbalanceOf(model, model.target, x, i) / gain)));
    expect(tuning.cost).toMatchObject({ optimality: "proven" });
    expect(tuning.cost.value).toBeLessThanOrEqual(leastOnGrid(costAt, 10, 400) + 1e-9);
  }
});

test("all-to-all networks take damping and an interaction as stored ones do", () => {
  const size = 80;
  const stored = range(size).map((i) => range(size).map((j) => Number(i !== j)));
  for (const terms of [["damping"], ["damping", "interaction"]]) {
    const model = { ...randomModel(2, size, terms, 0.3), weights: stored, coupling: 0.05 };
    const system = { ...systemOf(model), network: complete(size) };
    const { phases, collectiveFrequency } = predictExact(system, { randomStarts: 0 });
    expect(worstImbalance(model, phases, collectiveFrequency)).toBeLessThan(1e-11);
    const tuning = tuneExact(system, { target: model.target });
    expect(
      worstImbalance({ ...model, lags: tuning.lags }, model.target, tuning.collectiveFrequency),
    ).toBeLessThan(1e-11);
  }
});

describe("without damping", () => {
  const pair = {
    network: fromMatrix([
      [0, 1],
      [1, 0],
    ]),
    inertia: [1, 3],
    damping: 0,
  };

  test.each([predictExact, predictLinear])(
    "a balanced pair keeps its start frequency",
    (predict) => {
      const found = predict({ ...pair, frequencies: [0.5, -0.5], startFrequency: 2 });
      expect(found.phases[1]).toBeCloseTo(predict === predictExact ? -Math.PI / 6 : -0.5, 12);
      expect(found).toMatchObject({ collectiveFrequency: 2, stability: { verdict: "marginal" } });
      expect(found.noteCodes).toContain("undamped");
    },
  );

  test.each([predictExact, predictLinear])("a surplus is refused with Σω / Σm", (predict) => {
    const refusal = refusalOf(() => predict({ ...pair, frequencies: [0.5, 0.1] }));
    expect(refusal).toMatchObject({ code: "no-lock", acceleration: expect.closeTo(0.15, 12) });
  });

  test("each lag balances its own node, and the state is marginal", () => {
    const tuning = tuneExact({ ...pair, frequencies: [0.5, 0.1] });
    expect([...tuning.lags]).toEqual([0.5, 0.1].map((own) => expect.closeTo(Math.asin(own), 12)));
    expect(tuning).toMatchObject({
      collectiveFrequency: 0,
      minimumCoupling: 0.5,
      stability: { verdict: "marginal" },
    });
    expect(refusalOf(() => tuneExact({ ...pair, frequencies: [1.5, 0] }))).toMatchObject({
      minimumCoupling: 1.5,
      message: expect.stringContaining('node "0" has no damping'),
    });
    expect(refusalOf(() => tuneExact(pair, { minDecay: 0.1 }))).toMatchObject({
      code: "min-decay",
      proven: true,
    });
    expect(refusalOf(() => tuneExact(pair, { control: { node: "0" } })).message).toMatch(
      /no damping/,
    );
    expect(refusalOf(() => exactLandscape(pair)).message).toMatch(/needs damping/);
  });

  test("a refusal under delays is about one frequency, and says so", () => {
    // The two inputs of node 0 all but cancel at Ω = 0, and line up at Ω = 3.
    const network = fromMatrix([
      [0, 1, 1],
      [1, 0, 0],
      [1, 0, 0],
    ]);
    const delays = [
      [0, 0, 1],
      [0, 0, 0],
      [0, 0, 0],
    ];
    const system = { network, delays, frequencies: [1.5, 0, 0], inertia: 1, damping: 0 };
    const options = { target: [0, 0, 3], allowUnstable: true };
    expect(refusalOf(() => tuneExact(system, options))).toMatchObject({
      proven: false,
      message: expect.stringContaining("at the collective frequency 0"),
    });
    expect(tuneExact(system, { ...options, collectiveFrequency: 3 }).lags[0]).toBeCloseTo(
      Math.asin(0.75),
      12,
    );
  });

  test("weights cannot take up a surplus", async () => {
    const options = { target: [0, -0.3] };
    const { changes } = await tuneWeights({ ...pair, frequencies: [0.5, -0.5] }, options);
    expect(changes[0].to).toBeCloseTo(0.5 / Math.sin(0.3), 10);
    await expect(tuneWeights({ ...pair, frequencies: [0.5, -0.1] }, options)).rejects.toMatchObject(
      {
        code: "weights-infeasible",
        proven: true,
      },
    );
  });
});

describe("an operating point", () => {
  const pair = {
    network: fromMatrix([
      [0, 1],
      [1, 0],
    ]),
    frequencies: [0.5, -0.5],
  };

  test("keeps prediction on its branch, though that is unstable", () => {
    const found = predictExact({ ...pair, coupling: 2, operatingPoint: [0, (-5 * Math.PI) / 6] });
    expect(found.phases[1]).toBeCloseTo(Math.asin(0.25) - Math.PI, 12);
    expect(found.stability.verdict).toBe("unstable");
    expect(found.noteCodes).toContain("unstable");
  });

  test("gives way to a start", () => {
    const found = predictExact({ ...pair, operatingPoint: [0, (-5 * Math.PI) / 6] }, { start: 0 });
    expect(found.phases[1]).toBeCloseTo(-Math.PI / 6, 12);
  });
});

test("the least weights for a decay rate allow for uneven damping", async () => {
  // Two nodes in phase decay at W (1/d₀ + 1/d₁).
  const system = {
    network: fromMatrix([
      [0, 1],
      [1, 0],
    ]),
    damping: [2, 0.5],
  };
  const { changes, cost } = await tuneWeights(system, { minDecay: 5 });
  expect(changes[0].to).toBeCloseTo(2, 6);
  expect(cost.optimality).toBe("proven");
});

test("the paper's formulas refuse the terms that they lack", () => {
  for (const term of [{ shifts: 0.1 }, { damping: 2 }]) {
    const { message } = refusalOf(() =>
      syncLags({ network: ring(4), ...term }, { control: { node: "0" } }),
    );
    expect(message).toContain(`no place for \`${Object.keys(term)[0]}\``);
  }
});

test("noise on nodes that are all but massless is refused at once", () => {
  const refusal = refusalOf(() => simulate({ network: ring(10), inertia: 1e-6 }, { noise: 0.1 }));
  expect(refusal).toMatchObject({
    code: "too-long",
    message: expect.stringContaining("make it 0"),
  });
});
