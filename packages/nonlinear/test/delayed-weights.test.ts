import { complete, fromEdgeArrays, fromEdges, ring, toEdges } from "@ks/graph";
import { describe, expect, test, vi } from "vitest";
import { tunedSystem, verify } from "../src/index.js";
import { tuneWeights } from "../src/weights/index.js";
import { delayedSystem, grid, imbalances } from "./delayed-systems.js";
import scans from "./delayed-weights.json";

const refusal = (promise) =>
  promise.then(
    () => expect.unreachable("It was not refused."),
    (error) => error,
  );

function toMatrix(network) {
  const W = network.labels.map(() => network.labels.map(() => 0));
  for (const [source, target, weight] of toEdges(network)) {
    const [j, i] = [source, target].map((label) => network.labels.indexOf(label));
    W[i][j] = weight;
    if (!network.directed) W[j][i] = weight;
  }
  return W;
}

/** The tuned weights lock the target in the equation as it is written, and keep to their limits. */
function expectLocked({ W, system, target }, tuning, { method = "exact", keep = 0.1 } = {}) {
  const tuned = toMatrix(tuning.network);
  const pull = method === "linear" ? (x) => x : Math.sin;
  const misses = imbalances(tuned, system, target, tuning.collectiveFrequency, pull);
  expect(Math.max(...misses.map(Math.abs))).toBeLessThan(1e-11 * (1 + tuning.cost.value));
  let cost = 0;
  W.forEach((row, i) => {
    row.forEach((weight, j) => {
      if (weight) expect(tuned[i][j] / weight).toBeGreaterThanOrEqual(keep - 1e-15);
      else expect(tuned[i][j]).toBe(0);
      if (system.network.directed || i <= j) cost += Math.abs(tuned[i][j] - weight);
    });
  });
  expect(tuning.cost.value).toBeCloseTo(cost, 9);
}

function uniform(network, { delay, frequencies, target = frequencies.map(() => 0), coupling = 1 }) {
  const W = toMatrix(network);
  const delays = W.map((row) => Array.from(row, () => delay));
  return {
    W,
    target,
    system: { network, frequencies, coupling, delays, lags: target.map(() => 0) },
  };
}

describe("the least change", () => {
  // The least costs of a dense scan of Ω with SciPy's linprog, refined about its minima.
  test.each(scans)("seed $seed, $method, keep $keep", async ({ seed, method, keep, cost }) => {
    const problem = delayedSystem(seed);
    const options = { target: problem.target, method, keep, allowUnstable: true };
    const tuning = await tuneWeights(problem.system, options);
    expectLocked(problem, tuning, options);
    expect(tuning.cost).toMatchObject({ optimality: "proven", provenOver: "all" });
    expect(tuning.cost.value / cost).toBeCloseTo(1, 5);
  });

  test("finds the single frequencies at which one edge locks two nodes", async () => {
    const [frequencies, target] = [
      [3, 3.7],
      [0, 0.4],
    ];
    const delays = [
      [0, 0.9],
      [0.3, 0],
    ];
    const system = {
      network: fromEdges([[0, 1, 5]]),
      frequencies,
      coupling: 1,
      delays,
      lags: [0, 0],
    };
    // Each node asks for its own weight, and the two must agree.
    const pulls = (x) => [Math.sin(0.4 - 0.9 * x), Math.sin(-0.4 - 0.3 * x)];
    const gap = (x) => (x - 3) * pulls(x)[1] - (x - 3.7) * pulls(x)[0];
    const weights = grid(-30, 30, 6000).flatMap((x) => {
      let [low, high] = [x, x + 0.01];
      if (gap(low) * gap(high) > 0) return [];
      while (high - low > 1e-13) {
        const middle = (low + high) / 2;
        [low, high] = gap(low) * gap(middle) > 0 ? [middle, high] : [low, middle];
      }
      return (low - 3) / pulls(low)[0];
    });
    const least = Math.min(...weights.filter((w) => w >= 0.5).map((w) => Math.abs(w - 5)));
    const tuning = await tuneWeights(system, { target, allowUnstable: true });
    expectLocked({ W: toMatrix(system.network), system, target }, tuning);
    expect(tuning.cost).toMatchObject({ value: expect.closeTo(least, 9), optimality: "proven" });
  });

  test.each(["exact", "linear"])("locks a path in phase under one delay, %s", async (method) => {
    // The middle node feels what both ends do, so Ω − ω_1 = (Ω − ω_0) + (Ω − ω_2), and Ω = 2.1.
    const path = fromEdges([
      [0, 1],
      [1, 2],
    ]);
    const problem = uniform(path, { delay: 0.2, frequencies: [2.4, 3.1, 2.8] });
    const tuning = await tuneWeights(problem.system, { target: problem.target, method });
    const pull = method === "exact" ? Math.sin(0.42) : 0.42;
    expect(tuning.collectiveFrequency).toBeCloseTo(2.1, 12);
    expect(toEdges(tuning.network).map((edge) => edge[2])).toEqual(
      [0.3, 0.7].map((lack) => expect.closeTo(lack / pull, 12)),
    );
    expect(tuning.cost.optimality).toBe("proven");
  });

  test("costs nothing where the present weights lock, and takes a stable frequency", async () => {
    const problem = uniform(ring(5), { delay: 2, frequencies: Array(5).fill(1.5) });
    const unstable = await tuneWeights(problem.system, {
      target: problem.target,
      allowUnstable: true,
    });
    const stable = await tuneWeights(problem.system, { target: problem.target });
    for (const tuning of [unstable, stable]) {
      expectLocked(problem, tuning);
      expect(tuning).toMatchObject({ cost: { value: 0, optimality: "proven" }, changes: [] });
    }
    expect(Math.cos(2 * unstable.collectiveFrequency)).toBeLessThan(0);
    expect(Math.cos(2 * stable.collectiveFrequency)).toBeGreaterThan(0);
  });

  test("is that without delays if they are zero, and near it if they are tiny", async () => {
    const { system, target } = delayedSystem(2, { size: 6 });
    const hidden = delayedSystem(2, { size: 6 }).W.map((row, i) =>
      row.map((w, j) => w * (1 + 0.1 * (i + j))),
    );
    const still = { ...system, delays: hidden.map((row) => row.map(() => 0)) };
    const frequencies = imbalances(hidden, still, target, 3).map(
      (miss, i) => system.frequencies[i] - miss,
    );
    const tune = (delays) =>
      tuneWeights({ ...system, frequencies, delays }, { target, allowUnstable: true });
    const plain = await tune(undefined);
    expect(await tune(still.delays)).toEqual(plain);
    expect((await tune(1e-9)).cost).toEqual({
      ...plain.cost,
      value: expect.closeTo(plain.cost.value, 5),
    });
  });
});

describe("refusals", () => {
  test("are proven where a node without inputs sets the frequency", async () => {
    const network = fromEdges([["a", "b"]], { directed: true });
    const system = { network, frequencies: [2, 1], delays: 0.5 };
    const error = await refusal(tuneWeights(system, { target: [0, 0] }));
    expect(error).toMatchObject({ code: "weights-infeasible", figures: { proven: true } });
    expect(error.message).toContain("at the collective frequency 2");
    const tuning = await tuneWeights(system, { target: [0, -1.5] });
    expect(tuning.changes[0].to).toBeCloseTo(1 / Math.sin(0.5), 12);
    expect(tuning).toMatchObject({ collectiveFrequency: 2, cost: { optimality: "proven" } });
  });

  test("are not proven where only a search failed", async () => {
    // Both nodes feel the same pull at every Ω, and their frequencies differ.
    const { system, target } = uniform(complete(2), { delay: 1, frequencies: [1, 2] });
    const error = await refusal(tuneWeights(system, { target, timeLimit: 0.1 }));
    expect(error).toMatchObject({ code: "weights-infeasible", figures: { proven: false } });
    expect(error.message).toContain("though some may exist");
    expect(error.message).toContain("stopped at its time limit");
  });

  // SciPy's scan finds no lock for either.
  test.each([
    [4, { proven: false, leastCost: expect.toSatisfy((cost) => cost > 1000) }],
    [29, { proven: true, leastCost: null }],
  ])("in the linear model give the bound that was reached, seed %i", async (seed, figures) => {
    const { system, target } = delayedSystem(seed);
    const error = await refusal(tuneWeights(system, { target, method: "linear", keep: 0.5 }));
    expect(error).toMatchObject({ code: "weights-infeasible", figures });
  });
});

describe("stability", () => {
  test("a least change that is unstable gives way to stable weights at another frequency", async () => {
    const problem = delayedSystem(8);
    const { system, target } = problem;
    const least = await tuneWeights(system, { target, keep: 0, allowUnstable: true });
    const tuning = await tuneWeights(system, { target, keep: 0 });
    expectLocked(problem, tuning, { keep: 0 });
    expect(tuning.cost).toMatchObject({ optimality: "searched", provenOver: null });
    expect(tuning.noteCodes).toContain("cheapest-not-stable");
    expect(verify(system, least).maxError).toBeGreaterThan(0.01);
    expect(verify(system, tuning).maxError).toBeLessThan(1e-6);
  });

  test("minDecay is met at the least cost where the characteristic equation can be solved", async () => {
    // λ + input + loop · (1 − e^{−λ}) = 0 has the root −1 if input = 1 + loop · (e − 1).
    const network = fromEdges(
      [
        ["a", "b"],
        ["b", "b"],
      ],
      { directed: true },
    );
    const tuning = await tuneWeights({ network, delays: 1 }, { target: [0, 0], minDecay: 1 });
    expect(tuning.changes.map(({ to }) => to)).toEqual(
      [1 + 0.1 * (Math.E - 1), 0.1].map((weight) => expect.closeTo(weight, 4)),
    );
    expect(tuning.cost.optimality).toBe("searched");
  });

  test("a rate that is out of reach is refused without a proof", async () => {
    const network = fromEdges([["a", "b"]], { directed: true });
    const system = { network, frequencies: [2, 1], delays: 0.5 };
    expect(await refusal(tuneWeights(system, { target: [0, -1.5], minDecay: 5 }))).toMatchObject({
      code: "min-decay",
      figures: { proven: false, fastestDecay: expect.closeTo(1 / Math.tan(0.5), 6) },
    });
  });
});

test("each arc keeps its delay, also where edges drop out", async () => {
  const problem = delayedSystem(2);
  const { system, target } = problem;
  const tuning = await tuneWeights(system, { target, keep: 0, allowUnstable: true });
  expect(tuning.network.arcs).toBeLessThan(system.network.arcs);
  const saved = JSON.parse(
    JSON.stringify({ labels: tuning.labels, weights: toEdges(tuning.network), directed: false }),
  );
  const kept = toMatrix(tuning.network).flatMap((row, i) =>
    system.delays[i].filter((_, j) => row[j]),
  );
  for (const setting of [tuning, saved])
    expect([...tunedSystem(system, setting).delays]).toEqual(kept);
});

test("the tuned network keeps an attribute that the system names as its delays", async () => {
  const edges = { size: 3, sources: [0, 1], targets: [1, 2], attributes: { delay: [0.2, 0.3] } };
  const system = { network: fromEdgeArrays(edges), frequencies: [2.4, 3.1, 2.8], delays: "delay" };
  const { network } = await tuneWeights(system, { target: [0, 0, 0] });
  expect([...network.edgeAttributes.get("delay")]).toEqual([0.2, 0.2, 0.3, 0.3]);
});

test("reports progress, and stops at a signal", async () => {
  const { system, target } = delayedSystem(2);
  const onProgress = vi.fn();
  await tuneWeights(system, { target, onProgress, allowUnstable: true });
  const shares = onProgress.mock.calls.map(([share]) => share);
  expect(shares).toEqual([...shares].sort((a, b) => a - b));
  expect(shares.at(-1)).toBe(1);
  const controller = new AbortController();
  const stopping = { target, signal: controller.signal, onProgress: () => controller.abort() };
  expect((await refusal(tuneWeights(system, stopping))).name).toBe("AbortError");
});
