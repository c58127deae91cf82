import { complete, fromEdges, fromMatrix, karate, ring, toEdges } from "@ks/graph";
import { tuneLinear } from "@ks/tuning";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  forAll,
  furthest,
  systems,
  thrownBy,
  velocities,
} from "../../tuning/test/random-systems.js";
import { basin, INTEGRATORS, tuneExact, verify } from "../src/index.js";
import { wilson } from "../src/simulation/basin.js";
import { confirmedRun } from "../src/simulation/confirmed-run.js";
import { poseLockTest } from "../src/simulation/lock-test.js";
import { runToEnd } from "../src/simulation/pausable.js";
import { RunToLock } from "../src/simulation/run-to-lock.js";
import { refusal, uniform } from "./oracles.js";

const pair = fromEdges([[0, 1]]);
const club = { network: karate(), frequencies: uniform(34, 0.5) };
const zeros = (size) => ({ target: new Array(size).fill(0) });

describe("a lock on the target", () => {
  it("is reached from exact tunings of every kind of network", () => {
    let stable = 0;
    forAll(systems(fc.constant(0.2)), 80, ({ system, target }) => {
      if (system.network.strengths.some((strength) => strength < 0.5)) return;
      const tuning = tuneExact(system, { target, allowUnstable: true });
      if (!(tuning.stability.growthRate < -0.1)) return;
      stable++;
      const run = verify(system, tuning);
      expect(run.maxError).toBeLessThan(2e-9);
      expect(run.collectiveFrequency).toBeCloseTo(tuning.collectiveFrequency, 7);
      expect([run.locked, run.notes]).toEqual([true, []]);
    });
    expect(stable).toBeGreaterThan(30);
  });

  it.each(INTEGRATORS)("is reached with %s, however it hovers", (integrator) => {
    const run = verify(club, tuneExact(club), { integrator });
    expect([run.outcome, run.maxError < 1e-9]).toEqual(["locked", true]);
  });

  it.each([
    [1, 314],
    [1, 1e6],
    [1e-9, 314],
    [1e-80, 0],
    [1e80, 0],
  ])("is reached at coupling %d and frequencies near %d", (coupling, common) => {
    const frequencies = club.frequencies.map((frequency) => common + coupling * frequency);
    const system = { ...club, frequencies, coupling };
    const run = verify(system, tuneExact(system));
    expect([run.outcome, run.evaluations < 2000]).toEqual(["locked", true]);
    // At the third, the lags themselves are rounded by about ε ω / K.
    expect(run.maxError).toBeLessThan(2e-9 + (Number.EPSILON * common) / coupling);
  });

  it("is reached by 100,000 nodes, all to all", () => {
    const system = { network: complete(100_000), frequencies: uniform(100_000, 1), coupling: 3e-5 };
    expect(verify(system, tuneExact(system)).maxError).toBeLessThan(1e-9);
  });

  it("starts off the target, and its trajectory leads to the result", () => {
    const tuning = tuneExact(club, { target: uniform(34, 0.3, 4), reference: "5" });
    const { trajectory, ...run } = verify(club, tuning, { samples: 7 });
    const distances = trajectory.phases.map((phases) => furthest(phases, tuning.target));
    expect(distances).toHaveLength(7);
    expect(distances[0]).toBeGreaterThan(0.05);
    expect(distances[0]).toBeLessThanOrEqual(0.2);
    expect(distances).toEqual(distances.toSorted((a, b) => b - a));
    expect([trajectory.times[6], trajectory.phases[6], run.phases[5]]).toEqual([
      run.time,
      run.phases,
      0,
    ]);
    const fromPresent = { ...run.fromPresent, trajectory: undefined };
    expect({ ...run, trajectory: null, fromPresent }).toEqual(verify(club, tuning));
    expect(verify(club, tuning, { seed: 2 }).phases).not.toEqual(run.phases);
  });
});

describe("a lock away from the target", () => {
  it.each(INTEGRATORS)("is where Adler's equation has it, with %s", (integrator) => {
    const run = verify({ network: pair, frequencies: [0, 1] }, zeros(2), { integrator });
    expect(run.locked).toBe(true);
    expect(Math.abs(run.maxError - Math.PI / 6)).toBeLessThan(1e-9);
    expect(run.mismatch).toBeCloseTo(Math.PI / 12, 8);
  });

  it("solves the locking equation after a linear tuning", () => {
    let locked = 0;
    forAll(systems(fc.constant(0.2)), 60, ({ W, system, target }) => {
      if (W.flat().some((weight) => weight < 0)) return;
      const tuning = tuneLinear(system, { target });
      const run = verify(system, tuning);
      if (!run.locked) return expect(run.outcome).toBe("slipping");
      const found = velocities(W, { ...tuning, target: run.phases }, Math.sin);
      expect(furthest(found, run.collectiveFrequency)).toBeLessThan(1e-7);
      locked++;
    });
    expect(locked).toBeGreaterThan(30);
  });

  it("is the same on an all-to-all network and on its stored twin", () => {
    const system = { frequencies: uniform(30, 1), lags: uniform(30, 0.5, 2), coupling: 0.1 };
    const [lean, stored] = [complete(30), fromEdges(toEdges(complete(30)))].map((network) =>
      verify({ ...system, network }, zeros(30)),
    );
    expect([lean.locked, lean.notes, lean.maxError > 0.1]).toEqual([true, [], true]);
    expect(furthest(lean.phases, stored.phases)).toBeLessThan(2e-9);
  });

  it("is not mistaken for slipping where a long chain winds up by many turns", () => {
    const network = fromEdges(Array.from({ length: 199 }, (_, i) => [i, i + 1]));
    const frequencies = network.strengths.map((_, i) => (i === 0 ? -0.5 : i === 199 ? 0.5 : 0));
    const run = verify({ network, frequencies }, zeros(200));
    expect([run.locked, run.notes]).toEqual([true, []]);
    expect(Math.sin(run.phases[100] - run.phases[99])).toBeCloseTo(0.5, 8);
  });

  it("is aimed at if the tuning expects it, on the tuning's own network", () => {
    const twisted = [0, 1, 2, 3, 4, 5].map((k) => (k * Math.PI) / 3);
    const tuning = { ...zeros(6), phases: twisted, network: ring(6) };
    expect(verify({ network: complete(6) }, tuning).maxError).toBeCloseTo(Math.PI, 8);
  });
});

describe("a slow mode behind fast ones", () => {
  const bridged = (weight) => ({
    network: fromEdges([
      [0, 1],
      [1, 2],
      [0, 2],
      [3, 4],
      [4, 5],
      [3, 5],
      [2, 3, weight],
    ]),
  });

  it.each([1e-3, 1e-5, 1e-9, 1e-12])("is followed to its end across a bridge of %d", (weight) => {
    for (const offset of [0, 0.3, Math.PI]) {
      const run = verify(bridged(weight), { target: [0, 0, 0, offset, offset, offset] });
      const gap = Math.abs(Math.sin((run.phases[3] - run.phases[0]) / 2));
      // Rounding of the fast terms hides a pull below about 1e-15.
      expect([run.locked, gap < Math.max(1e-9, 2e-15 / weight)]).toEqual([true, true]);
      if (gap > 1e-9) expect(run.notes.join()).toMatch(/marginal or nearly so/);
    }
  });

  it("is not called locked by an explicit method that cannot get there", () => {
    const run = verify(bridged(1e-9), zeros(6), { integrator: "dop853", budget: 50_000 });
    expect([run.locked, run.outcome]).toEqual([false, "out-of-budget"]);
    expect(run.notes.join()).toMatch(/budget of 50000 evaluations ran out/);
    expect(run.evaluations).toBeLessThan(50_100);
  });
});

describe("no lock", () => {
  it.each([1, 1e-3, 1e-10])("is seen as slipping %d beyond the locking range", (excess) => {
    const run = verify(
      { network: pair, frequencies: [0, 2 + excess] },
      { target: [0, Math.PI / 2] },
    );
    expect([run.locked, run.outcome]).toEqual([false, "slipping"]);
    expect(run.notes.join()).toMatch(/node "1" gained \d+ turns on node "0"/);
  });

  it("is not claimed for one slip that ends on the target", () => {
    const lock = Math.asin(1 - 1e-5);
    const system = { network: pair, frequencies: [0, 2 * Math.sin(lock)] };
    const runs = [1, 2, 3, 4].map((seed) => verify(system, { target: [0, lock] }, { seed }));
    expect(runs.every(({ locked, maxError }) => locked && maxError < 2e-9)).toBe(true);
    expect(runs.flatMap(({ notes }) => notes).join()).toMatch(/gained 1 turn on/);
  });

  it.each([0, 1e-5])("is faked by long steps on an oscillation that grows at %d", (growth) => {
    // The cycle's eigenvalues are 3/2 growth ± √3 i. A stiff leaf brings in the implicit method.
    const back = -1 - growth;
    const W = [
      [0, 1, back, 0],
      [back, 0, 1, 0],
      [1, back, 0, 0],
      [1e4, 0, 0, 0],
    ];
    const options = { integrator: "rodas4", tolerance: 1e-2, budget: 1e5 };
    const trial = poseLockTest({ network: fromMatrix(W) }, zeros(4), options, Infinity);
    const start = Float64Array.of(0, 1e-8, 0, 0);
    expect(runToEnd(new RunToLock(trial, start, 5).toEnd(), {})).toBe("locked");
    expect(runToEnd(confirmedRun(trial, start, 5), {}).outcome).toBe("out-of-budget");
    expect(verify({ network: fromMatrix(W) }, zeros(4), options).locked).toBe(false);
  });

  it("is reported for a run that balances on an unstable state", () => {
    const trial = poseLockTest({ network: pair }, zeros(2), {}, 1e5);
    const ending = runToEnd(confirmedRun(trial, Float64Array.of(0, Math.PI), 5), {});
    expect(ending).toMatchObject({ outcome: "out-of-budget", falseLock: true });
  });
});

it.each([complete(6), fromEdges(toEdges(complete(6)))])(
  "a neutral state rests, with a note",
  (network) => {
    // Repelling oscillators stop anywhere on r = 0.
    const run = verify(
      { network, lags: Math.PI },
      { target: [0, 1, 2, 3, 4, 5].map((k) => (k * Math.PI) / 3) },
    );
    expect([run.locked, run.maxError > 0.01]).toEqual([true, true]);
    expect(run.notes.join()).toMatch(/marginal/);
  },
);

it.each([
  [club, {}, {}, "bad-tuning"],
  [club, zeros(3), {}, "wrong-length"],
  [club, { ...zeros(34), labels: club.network.labels.toReversed() }, {}, "bad-tuning"],
  [club, { ...zeros(34), reference: "nobody" }, {}, "unknown-node"],
  [club, zeros(34), { budget: 0 }, "bad-budget"],
  [club, zeros(34), { step: 1 }, "unstable-step"],
  [{ ...club, coupling: 1e-300 }, zeros(34), {}, "bad-coupling"],
  [
    {
      network: fromEdges([
        [0, 1],
        [2, 3],
      ]),
    },
    zeros(4),
    {},
    "disconnected",
  ],
])("refuses bad input %#", (system, tuning, options, code) => {
  expect(thrownBy(() => verify(system, tuning, options))).toMatchObject(refusal(code));
});

describe("basin", () => {
  it("finds the shares that symmetry demands", () => {
    // In a directed chain, each node falls in with its leader from any start.
    const chain = fromEdges(
      [
        [0, 1],
        [1, 2],
      ],
      { directed: true },
    );
    expect(basin({ network: chain }, zeros(3), { runs: 20 })).toMatchObject({
      share: 1,
      notes: [],
    });

    // By reflection, the two twisted states of a ring draw equal shares, and with sync they draw all.
    const [left, none, right] = [-1, 0, 1].map((turns) => {
      const target = [0, 1, 2, 3, 4, 5].map((k) => (turns * k * Math.PI) / 3);
      return basin({ network: ring(6) }, { target }, { runs: 400 });
    });
    expect(left.reached + none.reached + right.reached).toBe(400);
    expect(none.elsewhere).toBe(left.reached + right.reached);
    expect(left.reached).toBeGreaterThan(10);
    expect(Math.abs(left.reached - right.reached)).toBeLessThan(3 * Math.sqrt(none.elsewhere));
    expect(none.interval).toEqual(wilson(none.reached, 400));
  });

  it("tells slipping, other locks and undecided runs apart", () => {
    const survey = (detuning, options) =>
      basin({ network: pair, frequencies: [0, detuning] }, zeros(2), { runs: 5, ...options });
    expect(survey(3)).toMatchObject({ slipping: 5, share: 0 });
    expect(survey(1)).toMatchObject({
      elsewhere: 5,
      notes: [expect.stringMatching(/0.523599 rad/)],
    });
    expect(survey(1, { within: 0.6 }).share).toBe(1);
    expect(survey(0, { budget: 20 })).toMatchObject({ undecided: 5, interval: [0, 1] });
    expect(thrownBy(() => survey(0, { runs: 0 })).code).toBe("bad-runs");
  });

  it("has a Wilson interval whose ends solve the score equation", () => {
    for (const [successes, runs] of [
      [81, 263],
      [1, 29],
      [15, 148],
    ]) {
      for (const p of wilson(successes, runs)) {
        expect(Math.abs(successes / runs - p) / Math.sqrt((p * (1 - p)) / runs)).toBeCloseTo(
          1.959964,
          6,
        );
      }
    }
    expect(wilson(0, 20)).toEqual([0, expect.closeTo(3.841459 / 23.841459, 6)]);
  });
});
