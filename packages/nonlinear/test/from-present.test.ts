import { fromEdges, fromMatrix, karate, ring } from "@ks/graph";
import { tuneLinear } from "@ks/tuning";
import { describe, expect, it } from "vitest";
import { thrownBy } from "../../tuning/test/random-systems.js";
import { tuneExact, verify, verifyAsync } from "../src/index.js";
import { furthestAngle, reference, refusal, uniform } from "./oracles.js";

const pair = fromEdges([[0, 1]]);
const club = { network: karate(), frequencies: uniform(34, 0.5) };
const splay = (size, turns = 1) =>
  Array.from({ length: size }, (_, i) => (2 * Math.PI * turns * i) / size);
const relative = (phases) => phases.map((phase) => phase - phases[0]);

describe("switching a tuning on", () => {
  it.each([
    [16, 1],
    [3000, 300],
  ])("leaves a ring of %d that runs in phase in phase", (size, turns) => {
    const run = verify({ network: ring(size) }, { target: splay(size, turns) });
    expect(run.maxError).toBeLessThan(1e-8);
    expect(run.fromPresent).toEqual({
      reached: false,
      maxError: expect.closeTo(Math.PI, 7),
      outcome: "elsewhere",
      start: "lock",
    });
    expect(run.noteCodes).toEqual(["ends-elsewhere"]);
  });

  it("ends where another integrator does, on and off the target", () => {
    const seen = { reached: 0, elsewhere: 0 };
    for (let seed = 1; seed <= 40; seed++) {
      const weights = uniform(7, 0.3, seed);
      const W = weights.map((_, i) =>
        weights.map((_, j) => ((i + 1) % 7 === j || (j + 1) % 7 === i ? 1 + weights[j] : 0)),
      );
      const given = {
        frequencies: uniform(7, 0.2, seed + 100),
        coupling: 1,
        lags: uniform(7, 0.2),
      };
      const system = { ...given, network: fromMatrix(W) };
      const target = uniform(7, 0.3, seed + 200).map((x, i) => x + splay(7, seed % 2)[i]);
      const tuning = tuneExact(system, { target });
      if (!(tuning.stability.growthRate < -0.1)) continue;
      const before = reference(W, given, new Array(7).fill(0), 100).phases;
      const after = reference(W, { ...given, lags: tuning.lags }, before, 200).phases;
      const miss = furthestAngle(relative(after), relative(target));
      const { fromPresent } = verify(system, tuning);
      expect(2 * Math.sin(fromPresent.maxError / 2)).toBeCloseTo(miss, 6);
      expect(fromPresent.reached).toBe(miss < 1e-6);
      seen[fromPresent.outcome]++;
    }
    expect(Math.min(seen.reached, seen.elsewhere)).toBeGreaterThan(5);
  });

  it("is already there if the present lags hold the target alone", () => {
    const tuning = tuneExact(club, { target: uniform(34, 0.6, 3) });
    const { fromPresent } = verify({ ...club, lags: tuning.lags }, tuning, { samples: 5 });
    expect([fromPresent.reached, fromPresent.start]).toEqual([true, "lock"]);
    expect(furthestAngle(fromPresent.trajectory.phases[0], tuning.target)).toBeLessThan(3e-3);
  });

  it("is not held by symmetry on an unstable state", () => {
    const antiphase = verify({ network: pair }, { target: [0, Math.PI], lags: Math.PI });
    expect(antiphase.fromPresent.reached).toBe(true);
    const unstable = verify({ network: pair }, { target: [0, 0], lags: Math.PI });
    expect(unstable.fromPresent).toMatchObject({ reached: false, outcome: "as-verified" });
    // Untuned, this pair runs in antiphase, although equal phases solve its equation too.
    const { fromPresent } = verify(
      { network: pair, lags: Math.PI },
      { target: [0, 0], lags: 0 },
      { samples: 2 },
    );
    expect(fromPresent.reached).toBe(true);
    expect(furthestAngle(fromPresent.trajectory.phases[0], [0, Math.PI])).toBeLessThan(3e-3);
  });

  it("starts from the old frequencies and weights, or from equal phases without a lock", () => {
    const startOf = (system, tuning) => {
      const { fromPresent } = verify(system, { target: [0, 0], ...tuning }, { samples: 2 });
      expect(fromPresent.reached).toBe(true);
      return [fromPresent.start, fromPresent.trajectory.phases[0][1]];
    };
    const detuned = (gap, network = pair) => ({ network, frequencies: [0, gap] });
    const at = (start, phase) => [start, expect.closeTo(phase, 2)];
    expect(startOf(detuned(1), { frequencies: 0 })).toEqual(at("lock", Math.asin(1 / 2)));
    const heavy = { network: fromEdges([[0, 1, 5]]), frequencies: 0 };
    expect(startOf(detuned(1), heavy)).toEqual(at("lock", Math.asin(1 / 2)));
    expect(startOf(detuned(3), { frequencies: 0 })).toEqual(at("equal-phases", 0));
    const lagging = { ...detuned(1.5), lags: 1.2 };
    expect(startOf(lagging, { frequencies: 0, lags: 0 })).toEqual(at("equal-phases", 0));
    const apart = fromEdges([], { labels: pair.labels });
    expect(startOf(detuned(1, apart), heavy)).toEqual(at("equal-phases", 0));
  });

  it("aims at the pattern that a tuning promises", () => {
    const system = { network: pair, frequencies: [0, 1] };
    const run = verify(system, { target: [0, 0], phases: [0, Math.asin(1 / 2)] });
    expect(run.maxError).toBeGreaterThan(0.5);
    expect([run.fromPresent.reached, run.fromPresent.maxError < 1e-8]).toEqual([true, true]);
  });

  it("does not take the miss of a linear tuning for another state", () => {
    const run = verify(club, tuneLinear(club));
    expect(run.fromPresent).toMatchObject({ reached: false, outcome: "as-verified" });
    expect(run.fromPresent.maxError).toBeCloseTo(run.maxError, 8);
    expect(run.notes).toEqual([]);
  });

  it("claims nothing of a run that slips or is cut short", () => {
    const slips = verify({ network: pair }, { target: [0, 0], frequencies: [0, 3] });
    expect(slips.fromPresent).toMatchObject({ reached: false, outcome: "slipping" });
    expect(slips.noteCodes).toEqual(["slipping"]);
    const short = verify(club, tuneExact(club), { budget: 30, samples: 4 });
    expect(short.fromPresent).toMatchObject({ reached: false, outcome: "undecided" });
    expect(short.fromPresent.trajectory.phases).toHaveLength(4);
    expect(short.noteCodes).toEqual(["out-of-budget"]);
  });

  it("records the transient, and not the long rest after it", () => {
    // The gap obeys dφ/dt = −2 sin φ, so tan(φ/2) falls as exp(−2t).
    const system = { network: pair, frequencies: [0, 1] };
    const run = verify(system, { target: [0, 0], frequencies: 0 }, { samples: 50 });
    const { times, phases } = run.fromPresent.trajectory;
    const gaps = phases.map(([, gap]) => gap);
    const exact = times.map((t) => 2 * Math.atan(Math.tan(gaps[0] / 2) * Math.exp(-2 * t)));
    expect(furthestAngle(gaps, exact)).toBeLessThan(1e-3);
    expect(gaps[15] / gaps[0]).toBeGreaterThan(0.1);
    expect(gaps[49] / gaps[0]).toBeLessThan(0.005);
  });

  it("can be left out, which changes nothing else, and can be aborted", async () => {
    const tuning = tuneExact(club);
    const whole = verify(club, tuning, { samples: 3 });
    const without = verify(club, tuning, { samples: 3, fromPresent: false });
    expect(without).toEqual({ ...whole, fromPresent: null });
    expect(thrownBy(() => verify(club, tuning, { fromPresent: "no" }))).toMatchObject(
      refusal("bad-option", /true or false/),
    );
    const stop = new AbortController();
    const large = { network: ring(3000), frequencies: uniform(3000, 0.01) };
    const onProgress = (share) => share > 0.4 && share < 1 && stop.abort(new Error("stopped"));
    const run = verifyAsync(large, tuneExact(large), { signal: stop.signal, onProgress });
    await expect(run).rejects.toThrow("stopped");
  });
});
