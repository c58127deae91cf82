import {
  barabasiAlbert,
  complete,
  fromEdges,
  fromMatrix,
  grid,
  karate,
  normalize,
  ring,
  toEdges,
  wattsStrogatz,
} from "@ks/graph";
import { seededRandom } from "@ks/linalg";
import { clusters, predictLinear, randomTarget, splay, wrapPhase } from "@ks/tuning";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { largestGap } from "../../linalg/test/gaps.js";
import { predictExact, simulate, tuneExact } from "../src/index.js";

const distance = (x, y) => largestGap(x, y, wrapPhase);
const draw = (size, spread, seed) => {
  const random = seededRandom(seed, "values");
  return Float64Array.from({ length: size }, () => spread * (2 * random() - 1));
};
const halves = (size, angle) =>
  clusters(
    Array.from({ length: size }, (_, i) => +(i < size / 2)),
    [0, angle],
  );
const pair = fromEdges([[0, 1]]);

/** A path with random chords and loops, in which node 0 may be a leader without inputs. */
function tangle(seed, negative) {
  const random = seededRandom(seed);
  const size = 3 + (seed % 10);
  const weight = () => (0.5 + random()) * (random() < negative ? -0.5 : 1);
  const row = (i) =>
    Array.from({ length: size }, (_, j) => (j === i - 1 || random() < 0.25 ? weight() : 0));
  return fromMatrix(Array.from({ length: size }, (_, i) => row(i)));
}

const NETWORKS = {
  karate: () => karate(),
  smallWorld: (seed) => wattsStrogatz(20, 4, 0.2, { seed }),
  scaleFree: (seed) => barabasiAlbert(30, 2, { seed }),
  ring: (seed) => ring(5 + (seed % 12)),
  grid: () => grid(5, 6),
  allToAll: (seed) => complete(5 + (seed % 90)),
  directed: (seed) => tangle(seed, 0),
  signed: (seed) => tangle(seed, 0.2),
};

/** Checks `holds` on systems whose lags are tuned to one of the targets, with a stable result. */
function forTunedSystems(targets, holds) {
  const kinds = fc.constantFrom(...Object.keys(NETWORKS));
  const checked = new Set();
  fc.assert(
    fc.property(kinds, fc.constantFrom(...targets), fc.nat(), (kind, target, seed) => {
      const network = NETWORKS[kind](seed);
      const system = { network, frequencies: draw(network.size, 0.1, seed) };
      let tuning = null;
      try {
        tuning = tuneExact(system, {
          target: target(network.size),
          seed,
          reference: "1",
          allowUnstable: true,
        });
      } catch (error) {
        if (!["weak-coupling", "immovable-nodes"].includes(error.code)) throw error;
      }
      fc.pre(tuning?.stability.verdict === "stable");
      holds({ ...system, lags: tuning.lags }, tuning, seed);
      checked.add(kind);
    }),
    { seed: 1, numRuns: 80, endOnFailure: true },
  );
  expect(checked).toEqual(new Set(Object.keys(NETWORKS)));
}

const WIDE = [(size) => halves(size, Math.PI / 2), () => randomTarget(1)];
const WIDEST = [(size) => halves(size, Math.PI), () => randomTarget(2), () => splay];

describe("predicting from tuned lags", () => {
  test("returns the target, for groups a quarter cycle apart and for random phases", () => {
    forTunedSystems(WIDE, (system, tuning) => {
      const prediction = predictExact(system, { reference: "1", randomStarts: 0 });
      expect(distance(prediction.phases, tuning.target)).toBeLessThan(1e-9);
      expect(prediction.collectiveFrequency).toBeCloseTo(tuning.collectiveFrequency, 9);
      expect(prediction.stability.growthRate).toBeCloseTo(tuning.stability.growthRate, 7);
    });
  });

  test("returns any stable target from a start near it", () => {
    forTunedSystems([...WIDE, ...WIDEST], (system, tuning, seed) => {
      const start = draw(system.network.size, 0.02, seed).map(
        (kick, i) => tuning.target[i] + kick + 5,
      );
      const prediction = predictExact(system, { reference: "1", start, randomStarts: 0 });
      expect(distance(prediction.phases, tuning.target)).toBeLessThan(1e-9);
      expect(prediction.notes).toEqual([]);
    });
  });

  test("finds two groups half a cycle apart, where the linear guess is unstable", () => {
    const within = (i, j) => i < 4 === j < 4;
    const rows = Array.from({ length: 8 }, (_, i) =>
      Array.from({ length: 8 }, (_, j) => (i === j ? 0 : within(i, j) ? 1 : -0.2)),
    );
    const system = { network: fromMatrix(rows), frequencies: draw(8, 0.2, 1) };
    const { lags, target } = tuneExact(system, { target: halves(8, Math.PI) });
    expect(predictLinear({ ...system, lags }).stability.verdict).toBe("unstable");
    expect(distance(predictExact({ ...system, lags }).phases, target)).toBeLessThan(1e-9);
  });

  test("finds a target that only simulation leads to", () => {
    let needed = 0;
    for (let seed = 1; seed <= 10; seed++) {
      const system = { network: karate(), frequencies: draw(34, 0.2, seed) };
      const { lags, target } = tuneExact(system, { target: splay });
      let simulated = false;
      const onProgress = (share) => {
        simulated ||= share > 0.5 && share < 1;
      };
      const { phases } = predictExact({ ...system, lags }, { randomStarts: 0, onProgress });
      expect(distance(phases, target)).toBeLessThan(1e-9);
      needed += +simulated;
    }
    expect(needed).toBeGreaterThan(0);
  });
});

describe("where several states are stable", () => {
  const system = { network: ring(10) };
  const twisted = (turns) =>
    Float64Array.from({ length: 10 }, (_, i) => (2 * Math.PI * turns * i) / 10);

  test("lists the twisted states of a ring, and says that there is a choice", () => {
    const { phases, otherStates, notes } = predictExact(system);
    expect(distance(phases, twisted(0))).toBe(0);
    for (const turns of [1, -1]) {
      const state = otherStates.find((other) => distance(other.phases, twisted(turns)) < 1e-12);
      const angle = Math.PI / 5;
      expect(state.stability.growthRate).toBeCloseTo(
        2 * Math.cos(angle) * (Math.cos(angle) - 1),
        12,
      );
    }
    expect(notes).toEqual([expect.stringMatching(/other stable states turned up.*`start`/)]);
    expect(predictExact(system)).toEqual(predictExact(system));
  });

  test("ends where a long simulation from the same start ends", () => {
    const uneven = { network: ring(16), frequencies: draw(16, 0.1, 1), lags: draw(16, 0.1, 2) };
    const orders = new Set();
    for (let seed = 1; seed <= 12; seed++) {
      const start = draw(16, Math.PI, seed);
      const { phases } = simulate(uneven, { start, duration: 600, tolerance: 1e-11 });
      const prediction = predictExact(uneven, { start, randomStarts: 0 });
      expect(
        distance(
          prediction.phases,
          phases.map((phase) => phase - phases[0]),
        ),
      ).toBeLessThan(1e-8);
      orders.add(prediction.order.toFixed(6));
    }
    expect(orders.size).toBeGreaterThan(1);
  });

  test("leaves an unstable start", () => {
    const { phases } = predictExact({ network: pair }, { start: [0, Math.PI] });
    expect(phases[1]).toBeCloseTo(0, 14);
  });
});

describe("predictExact", () => {
  test("solves a pair with lags in closed form, also at 50 Hz", () => {
    const prediction = predictExact({ network: pair, frequencies: [314, 315], lags: 0.4 });
    const phase = Math.asin(1 / (2 * Math.cos(0.4)));
    expect(prediction.phases[1]).toBeCloseTo(phase, 14);
    expect(prediction.collectiveFrequency).toBeCloseTo(314 + Math.sin(phase - 0.4), 12);
    expect(prediction.order).toBeCloseTo(Math.cos(phase / 2), 14);
    expect(prediction).toMatchObject({ method: "exact", otherStates: [], notes: [] });
  });

  test("tends to the linear prediction at strong coupling", () => {
    const system = { network: karate(), frequencies: draw(34, 0.5, 1), coupling: 1000 };
    expect(distance(predictExact(system).phases, predictLinear(system).phases)).toBeLessThan(1e-10);
  });

  test("gets a link of 10⁻¹² right, and says how far rounding lets it", () => {
    const network = fromEdges([
      [0, 1, 1],
      [1, 2, 1e-12],
      [2, 3, 1],
    ]);
    const frequencies = [0, 0, 0.5e-12, 0.5e-12];
    expect(predictExact({ network, frequencies }).phases[3]).toBeCloseTo(Math.PI / 6, 9);
    const strained = [0.3, -0.3, 0.2 + 0.5e-12, -0.2 + 0.5e-12];
    const { phases, notes } = predictExact({ network, frequencies: strained });
    expect(phases[2] - phases[1]).toBeCloseTo(Math.PI / 6, 3);
    expect(notes).toEqual([expect.stringMatching(/Rounding fixes these phases only to about/)]);
  });

  test("holds a state of a network too large to factor, with weights that span 12 decades", () => {
    const random = seededRandom(1);
    const edges = toEdges(barabasiAlbert(21_000, 2)).map(([a, b]) => [a, b, 1e-12 ** random()]);
    const network = fromEdges(edges);
    const { lags, target } = tuneExact({ network }, { target: randomTarget(0.3) });
    const { phases, notes } = predictExact({ network, lags }, { start: target });
    expect(distance(phases, target)).toBeLessThan(1e-4);
    expect(notes).toEqual([expect.stringMatching(/Rounding fixes/)]);
  });

  test("follows the leader of a long directed chain", () => {
    const edges = Array.from({ length: 4999 }, (_, i) => [i, i + 1]);
    const frequencies = draw(5000, 0.4, 1);
    const system = { network: fromEdges(edges, { directed: true }), frequencies, lags: 0.3 };
    const expected = new Float64Array(5000);
    for (let i = 1; i < 5000; i++) {
      expected[i] = expected[i - 1] - 0.3 + Math.asin(frequencies[i] - frequencies[0]);
    }
    expect(distance(predictExact(system, { randomStarts: 0 }).phases, expected)).toBeLessThan(
      1e-10,
    );
  });

  test("solves an all-to-all network that is too large to store", () => {
    const network = normalize(complete(100_000), "size");
    const frequencies = network.strengths.map((_, i) => (i % 2 ? 0.25 : -0.25));
    const { phases, stability } = predictExact({ network, frequencies });
    expect(phases[1]).toBeCloseTo(Math.PI / 6, 10);
    expect(stability.verdict).toBe("stable");
  });

  test("calls the state at the least coupling marginal", () => {
    const { phases, stability, notes } = predictExact({ network: pair, frequencies: [-1, 1] });
    expect(phases[1]).toBeCloseTo(Math.PI / 2, 6);
    expect(stability.verdict).toBe("marginal");
    expect(notes[0]).toMatch(/marginal/);
  });

  test("proves that frequencies out of reach cannot lock", () => {
    expect(() => predictExact({ network: pair, frequencies: [0, 3] })).toThrow(
      expect.objectContaining({ code: "no-lock", proven: true, couplingBound: 1.5 }),
    );
  });

  test("says what it tried when it finds no lock", () => {
    const lagging = () => predictExact({ network: pair, frequencies: [0, 1.5], lags: 1 });
    expect(lagging).toThrow(expect.objectContaining({ code: "no-lock", proven: false }));
    expect(lagging).toThrow(/Newton.*continuation.*24 random starts/);
  });

  test("finds no lock across a weak link that cannot carry the load", () => {
    const network = fromEdges([
      [0, 1, 1],
      [1, 2, 1e-13],
      [2, 3, 1],
    ]);
    expect(() => predictExact({ network, frequencies: [0, 0, 2e-13, 2e-13] })).toThrow(
      expect.objectContaining({ code: "no-lock" }),
    );
  });

  test.each([
    ["wrong-length", { start: [0] }],
    ["not-finite", { start: [0, Number.NaN] }],
    ["bad-option", { randomStarts: -1 }],
    ["bad-seed", { seed: 0.5 }],
  ])("refuses with the code %s", (code, options) => {
    expect(() => predictExact({ network: pair }, options)).toThrow(
      expect.objectContaining({ code }),
    );
  });

  test("stops when told to", () => {
    const signal = AbortSignal.abort(new Error("enough"));
    expect(() => predictExact({ network: pair }, { signal })).toThrow("enough");
  });
});
