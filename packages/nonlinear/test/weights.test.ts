import { complete, fromEdges, fromMatrix, karate, ring, toEdges } from "@ks/graph";
import { seededRandom } from "@ks/linalg";
import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix";
import { describe, expect, test, vi } from "vitest";
import { verify } from "../src/index.js";
import { tuneWeights } from "../src/weights/index.js";
import cases from "./karate-weights.json";

const club = { network: karate(), frequencies: cases.frequencies };
const KINDS = ["undirected", "directed", "signed", "loops"];
const refusal = (promise) =>
  promise.then(
    () => expect.unreachable("It was not refused."),
    (error) => error,
  );

/** Σ_j W_ij f(φ_j − φ_i − α_i) for each node. */
function pulls(edges, { directed, target, lags, method }) {
  const f = method === "linear" ? (x) => x : Math.sin;
  const sums = target.map(() => 0);
  for (const [j, i, weight] of edges) {
    sums[i] += weight * f(target[j] - target[i] - lags[i]);
    if (!directed && i !== j) sums[j] += weight * f(target[i] - target[j] - lags[j]);
  }
  return sums;
}

/** A ring with chords. Other weights lock the target, unless the frequencies are `scrambled`. */
function randomProblem(seed, size, { kind, method, decades = 0, scrambled = false }) {
  const random = seededRandom(seed, "weights");
  const weight = () => (0.5 + random()) * 10 ** (decades * (random() - 0.5));
  const edges = Array.from({ length: size }, (_, i) => [i, (i + 1) % size, weight()]);
  for (let i = 0; i + 2 < size; i += 2) {
    edges.push([i, i + 2, weight() * (kind === "signed" ? -0.05 : 1)]);
  }
  if (kind === "loops") edges.push([1, 1, weight()]);
  const values = (width) => Array.from({ length: size }, () => width * (2 * random() - 1));
  const model = { directed: kind === "directed", target: values(0.4), lags: values(0.2), method };
  const hidden = edges.map(([a, b, w]) => [a, b, w * (0.5 + random())]);
  const frequencies = scrambled ? values(1) : pulls(hidden, model).map((pull) => -2 * pull);
  const system = { network: fromEdges(edges, model), frequencies, coupling: 2, lags: model.lags };
  return { system, edges, model, hidden };
}

/** The least change over all vertices of the programme: each edge is unchanged, at its floor, or solved for. */
function cheapestVertex({ system, edges, model }, keep) {
  const size = model.target.length;
  const columns = edges.map(([a, b]) => pulls([[a, b, 1]], model));
  let best = Infinity;
  for (let code = 0; code < 3 ** edges.length; code++) {
    const roles = edges.map((_, e) => Math.floor(code / 3 ** e) % 3);
    const free = [...edges.keys()].filter((e) => roles[e] === 2);
    if (free.length !== size - 1) continue;
    const weights = edges.map(([, , w], e) => [w, keep * w, 0][roles[e]]);
    const fixed = pulls(
      edges.map(([a, b], e) => [a, b, weights[e]]),
      model,
    );
    const matrix = new Matrix(fixed.map((_, i) => [...free.map((e) => columns[e][i]), -1]));
    const side = Matrix.columnVector(fixed.map((pull, i) => -pull - system.frequencies[i] / 2));
    const x = solve(matrix, side, true);
    if (matrix.mmul(x).sub(side).norm() > 1e-10) continue;
    for (const [k, e] of free.entries()) weights[e] = x.get(k, 0);
    if (edges.some(([, , w], e) => weights[e] / w < keep - 1e-12)) continue;
    best = Math.min(
      best,
      edges.reduce((sum, [, , w], e) => sum + Math.abs(weights[e] - w), 0),
    );
  }
  return best;
}

test("karate-weights", async () => {
  const tuning = await tuneWeights(club, { target: cases.target });
  expect(tuning.cost).toEqual({
    name: "l1",
    value: expect.closeTo(cases.cost, 9),
    optimality: "proven",
    provenOver: "all",
  });
  expect(verify(club, tuning).maxError).toBeLessThan(1e-8);
  expect(tuning.network.directed).toBe(false);
  const changed = toEdges(tuning.network).filter(([, , weight]) => weight !== 1);
  expect(tuning.changes.map(({ source, target, to }) => [source, target, to])).toEqual(changed);
  expect(Math.min(...tuning.network.weights.values)).toBeGreaterThanOrEqual(0.1);
});

test("karate-weights-sync", async () => {
  expect(await refusal(tuneWeights(club))).toMatchObject({
    name: "NoSolutionError",
    code: "weights-infeasible",
    nodes: ["7", "22"],
    gap: expect.closeTo(0.41 + 0.467, 12),
  });
});

describe.each(KINDS)("on %s networks", (kind) => {
  test.each(["exact", "linear"])(
    "the %s answer or refusal agrees with every vertex",
    async (method) => {
      const outcomes = new Set();
      for (let seed = 1; seed <= 12; seed++) {
        const problem = randomProblem(seed, 4, { kind, method, scrambled: seed > 3 });
        const options = { target: problem.model.target, method, keep: 0.3, allowUnstable: true };
        const answer = await tuneWeights(problem.system, options).catch((error) => error);
        const best = cheapestVertex(problem, 0.3);
        outcomes.add(best < Infinity);
        if (best < Infinity) expect(answer.cost.value / best).toBeCloseTo(1, 9);
        else expect(answer.code).toBe("weights-infeasible");
      }
      expect(outcomes.size).toBe(2);
    },
  );

  test("a simulation confirms the exact answer", async () => {
    for (let seed = 1; seed <= 4; seed++) {
      const { system, model } = randomProblem(seed, 16, { kind });
      const tuning = await tuneWeights(system, { target: model.target, keep: 0.4 });
      const run = verify(system, tuning);
      expect(run.maxError).toBeLessThan(1e-8);
      expect(run.collectiveFrequency).toBeCloseTo(tuning.collectiveFrequency, 8);
    }
  });

  test("weights over twelve decades lock each node to its own rounding", async () => {
    for (let seed = 1; seed <= 20; seed++) {
      const { system, model } = randomProblem(seed, 30, { kind, decades: 12 });
      const tuning = await tuneWeights(system, { target: model.target, allowUnstable: true });
      const edges = toEdges(tuning.network);
      pulls(edges, model).forEach((pull, i) => {
        const near = edges.filter(([a, b]) => +b === i || (!model.directed && +a === i));
        const reach = near.reduce(
          (sum, [, , w]) => sum + Math.abs(w),
          Math.abs(tuning.collectiveFrequency),
        );
        const miss = system.frequencies[i] + 2 * pull - tuning.collectiveFrequency;
        expect(Math.abs(miss) / reach).toBeLessThan(1e-12);
      });
    }
  });

  test("every refusal of a larger problem names nodes", async () => {
    for (let seed = 1; seed <= 20; seed++) {
      const { system, model } = randomProblem(seed, 30, {
        kind,
        scrambled: true,
        decades: seed % 7,
      });
      const error = await refusal(tuneWeights(system, { target: model.target }));
      expect(error.code).toBe("weights-infeasible");
      expect(Math.min(error.fast.length, error.slow.length, error.gap)).toBeGreaterThan(0);
    }
  });
});

test("the unit of the weights and a large common frequency change nothing", async () => {
  for (const unit of [1e-12, 1e12]) {
    const network = fromEdges(toEdges(club.network).map(([a, b]) => [a, b, unit]));
    const frequencies = cases.frequencies.map((omega) => omega + 314);
    const system = { network, frequencies, coupling: 1 / unit };
    const tuning = await tuneWeights(system, { target: cases.target });
    expect(tuning.cost.value / unit).toBeCloseTo(cases.cost, 8);
    expect(verify(system, tuning).maxError).toBeLessThan(1e-8);
  }
});

test("a cut shows that a group which lags cannot be the faster one", async () => {
  const network = fromEdges(["ab", "bc", "ac", "cd", "de", "ef", "df"].map((edge) => [...edge]));
  const system = { network, frequencies: [0.2, 0.1, 0.6, -0.4, 0.1, 0.3] };
  const error = await refusal(tuneWeights(system, { target: [-0.1, -0.2, 0, 0.3, 0.4, 0.5] }));
  expect(error).toMatchObject({ fast: ["a", "b", "c"], slow: ["d", "e", "f"], cut: [["d", "c"]] });
  expect(error.gap).toBeCloseTo(0.3 + (2 / 3) * 0.1 * Math.sin(0.3), 12);
});

test("a target that holds already needs no change", async () => {
  const target = Array.from({ length: 7 }, (_, i) => (2 * Math.PI * i) / 7);
  const tuning = await tuneWeights({ network: ring(7), frequencies: 0.1 }, { target });
  expect(tuning).toMatchObject({
    cost: { value: 0 },
    changes: [],
    stability: { verdict: "stable" },
  });
});

test("an unstable least change gives way to a stable one", async () => {
  const system = {
    network: fromEdges([
      [0, 1],
      [1, 2],
      [0, 2, -0.8],
    ]),
  };
  const cheapest = await tuneWeights(system, { allowUnstable: true });
  expect(cheapest).toMatchObject({ cost: { value: 0 }, stability: { verdict: "unstable" } });
  const tuning = await tuneWeights(system);
  expect(tuning.cost.optimality).toBe("searched");
  expect(verify(system, tuning).maxError).toBeLessThan(1e-8);
  // The edge that repels is halved, as in the first release.
  expect(tuning.changes).toEqual([{ source: "0", target: "2", from: -0.8, to: -0.4 }]);

  // With sides a and the base −0.8, the rates are a − 1.6 and 3a. In phase and attracting, they are 2.6 and 3.
  const kept = await tuneWeights(system, { keep: 1 });
  expect(kept.cost).toMatchObject({
    value: expect.closeTo(2 * (1.6 + 1.3 - 1), 5),
    optimality: "searched",
  });
  expect(kept.stability.growthRate).toBeCloseTo(-1.3, 5);
  const stiff = await tuneWeights(system, { minDecay: 50 });
  expect(stiff.cost).toMatchObject({
    value: expect.closeTo(2 * (50 + 0.16 - 1) + 0.72, 3),
    optimality: "proven",
  });
});

describe("a least decay rate", () => {
  /** From the dense eigenvalues of the Jacobian as it is written. */
  function decayOf({ network, coupling, lags, target, method }) {
    const J = Matrix.zeros(network.size, network.size);
    for (const [a, b, weight] of toEdges(network)) {
      const [from, to] = [a, b].map((label) => network.labels.indexOf(label));
      for (const [j, i] of network.directed
        ? [[from, to]]
        : [
            [from, to],
            [to, from],
          ]) {
        const slope =
          coupling * weight * (method === "linear" ? 1 : Math.cos(target[j] - target[i] - lags[i]));
        J.set(i, j, J.get(i, j) + slope);
        J.set(i, i, J.get(i, i) - slope);
      }
    }
    const rates = new EigenvalueDecomposition(J).realEigenvalues.sort(
      (a, b) => Math.abs(a) - Math.abs(b),
    );
    return -Math.max(...rates.slice(1));
  }
  const spread = fromMatrix([
    [0, 1, 1, 1, 1],
    [1, 0, 1, 0, 1],
    [1, 1, 0, 1, 0],
    [1, 0, 1, 0, 1],
    [1, 1, 0, 1, 0],
  ]);

  test.each([
    ["stiff-weights", { network: ring(6) }, { minDecay: 2 }, 6],
    [
      "stiff-weights-spread",
      { network: spread, frequencies: [-0.1, 1.3, 0.3, -1.1, -0.4] },
      { target: [0, 0.3, 0.1, -0.3, -0.1], minDecay: 3.5 },
      2.1552804146281273,
    ],
    // By symmetry and convexity, equal weights are cheapest.
    ["a sevenfold rate", { network: complete(8) }, { minDecay: 12 }, 14],
    [
      "the linear model",
      { network: ring(6), lags: 0.3, coupling: 2 },
      { minDecay: 6, method: "linear" },
      12,
    ],
    [
      "tiny weights",
      { network: fromEdges(toEdges(ring(6)).map(([a, b]) => [a, b, 1e-12])) },
      { minDecay: 2e-12 },
      6e-12,
    ],
  ])("is met at the proven least cost: %s", async (_, system, options, cost) => {
    const tuning = await tuneWeights(system, options);
    expect(tuning.cost.optimality).toBe("proven");
    expect(Math.abs(tuning.cost.value / cost - 1)).toBeLessThan(2e-6);
    expect(-tuning.stability.growthRate).toBeGreaterThanOrEqual(options.minDecay);
    expect(decayOf(tuning) / options.minDecay).toBeGreaterThan(1 - 1e-12);
  });

  test.each(KINDS)(
    "is found on %s networks with lags, for no more than a witness costs",
    async (kind) => {
      let searches = 0;
      for (let seed = 1; seed <= 4; seed++) {
        const { system, model, edges, hidden } = randomProblem(seed, 8, { kind });
        const minDecay = decayOf({ ...system, ...model, network: fromEdges(hidden, model) });
        const tuning = await tuneWeights(system, { target: model.target, minDecay });
        const witness = edges.reduce((sum, [, , w], e) => sum + Math.abs(hidden[e][2] - w), 0);
        expect(tuning.cost.value).toBeLessThan(witness);
        expect(decayOf(tuning) / minDecay).toBeGreaterThan(1 - 1e-12);
        for (const [i, pull] of pulls(toEdges(tuning.network), model).entries()) {
          expect(system.frequencies[i] + 2 * pull).toBeCloseTo(tuning.collectiveFrequency, 12);
        }
        if (!tuning.noteCodes.includes("cheapest-not-stable")) continue;
        expect(tuning.cost.optimality).toBe("searched");
        searches++;
      }
      expect(searches).toBeGreaterThan(0);
    },
  );

  test("is refused with a proof only where the problem is convex", async () => {
    // Locking fixes the first edge at 1 / sin 0.5. However stiff the triangle, the rate stays below 4/3 cot 0.5.
    const network = fromEdges([
      [0, 1],
      [1, 2],
      [2, 3],
      [1, 3],
    ]);
    const system = { network, frequencies: [-1, 1 / 3, 1 / 3, 1 / 3] };
    const target = [0, 0.5, 0.6, 0.7];
    const error = await refusal(tuneWeights(system, { target, minDecay: 2.5 }));
    expect(error).toMatchObject({ code: "min-decay", proven: true, minDecay: 2.5 });
    expect(error.fastestDecay).toBeLessThan(4 / 3 / Math.tan(0.5));
    const within = await tuneWeights(system, { target, minDecay: error.fastestDecay * 0.999 });
    expect(decayOf(within)).toBeGreaterThan(error.fastestDecay * 0.998);

    const lagged = { ...system, lags: [0, 0, 0.001, 0] };
    const unsure = await refusal(tuneWeights(lagged, { target, minDecay: 2.5 }));
    expect(unsure).toMatchObject({ code: "min-decay", proven: false });
    expect(unsure.message).toMatch(/some may exist/);

    const apart = await tuneWeights({ network: fromEdges([[0, 1]]) }, { target: [0, Math.PI] });
    expect(apart.notes.join()).toMatch(/No allowed weights are stable/);
  });

  test("gives way to the time limit and to a signal", async () => {
    const system = { network: ring(30) };
    const shares = [];
    const stop = new AbortController();
    const onProgress = (share) => shares.push(share) && share > 0.52 && stop.abort();
    const stopped = await refusal(
      tuneWeights(system, { minDecay: 1, signal: stop.signal, onProgress }),
    );
    expect(stopped.name).toBe("AbortError");
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));

    const clock = vi.spyOn(performance, "now");
    const late = await tuneWeights(system, {
      minDecay: 1,
      onProgress: (share) => share > 0.52 && clock.mockReturnValue(1e12),
    }).finally(() => clock.mockRestore());
    expect(late.cost.optimality).toBe("searched");
    expect(late.noteCodes).toContain("search-stopped");
    expect(decayOf(late)).toBeGreaterThan(1 - 1e-12);
  });
});

test("weights that cut the network are not called stable", async () => {
  const tuning = await tuneWeights({ network: fromEdges([[0, 1]]) }, { target: [0, 1], keep: 0 });
  expect(tuning.stability.verdict).toBe("marginal");
  expect(tuning.notes.join()).toMatch(/cut the network apart/);
});

test("bad input is refused, and the solver can be stopped and used again", async () => {
  const target = cases.target;
  for (const options of [{ keep: -1 }, { keep: 2 }, { method: "x" }, { timeLimit: 0 }]) {
    expect((await refusal(tuneWeights(club, { target, ...options }))).code).toBe("bad-option");
  }
  expect((await refusal(tuneWeights({ network: complete(2000) }))).code).toBe("too-large");
  const stop = new AbortController();
  const onProgress = (share) => share > 0.05 && stop.abort();
  const stopped = await refusal(tuneWeights(club, { target, signal: stop.signal, onProgress }));
  expect(stopped.name).toBe("AbortError");
  expect((await tuneWeights(club, { target })).cost.value).toBeCloseTo(cases.cost, 9);
});

describe("at a pinned collective frequency", () => {
  // Node 1 drives node 0 and the other way round, each by a weight of its own.
  const system = {
    network: fromMatrix([
      [0, 1],
      [2, 0],
    ]),
    frequencies: [1, -1],
  };
  const options = { target: [0, -0.5], keep: 0 };

  test.each([0, 0.25])("each weight balances its node, with the delay %d", async (delays) => {
    const tuning = await tuneWeights(
      { ...system, delays },
      { ...options, collectiveFrequency: 0.4 },
    );
    const right = [0.6 / Math.sin(0.5 + 0.4 * delays), 1.4 / Math.sin(0.5 - 0.4 * delays)];
    expect([...tuning.network.weights.values]).toEqual(right.map((w) => expect.closeTo(w, 12)));
    expect(tuning.collectiveFrequency).toBe(0.4);
  });

  test("one that no weights reach is refused, with the node that shows it", async () => {
    const error = await refusal(tuneWeights(system, { ...options, collectiveFrequency: 1.5 }));
    expect(error).toMatchObject({ code: "weights-infeasible", proven: true, slow: ["0"] });
    const bad = await refusal(tuneWeights(system, { collectiveFrequency: Number.NaN }));
    expect(bad.code).toBe("bad-option");
  });
});

test("a dead end whose angle is only rounding does not make a target infeasible", async () => {
  // Nodes 2 and 3 hang on node 1 and carry nothing.
  const network = fromEdges([
    [0, 1],
    [1, 2, 500],
    [1, 3, 500],
  ]);
  const system = { network, frequencies: [-Math.sin(0.5), Math.sin(0.5), 0, 0] };
  const tuning = await tuneWeights(system, { target: [0, 0.5, 0.5 + 1.5e-15, 0.5] });
  expect(tuning.cost.value).toBeLessThan(1e-9);
});
