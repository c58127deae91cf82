import { absolute, largest, squared, weighted } from "@ks/cost";
import { complete, fromEdges, karate, ring } from "@ks/graph";
import { predictExact, tuneExact, verify } from "@ks/nonlinear";
import { predictLinear, randomTarget, tuneLinear, wrapPhase } from "@ks/tuning";
import { describe, expect, test } from "vitest";
import { tuneNodes } from "../src/index.js";
import cases from "./karate.json";
import {
  farthest,
  KINDS,
  leastSquares,
  linearModel,
  minus,
  randomSystem,
  refusal,
  rms,
} from "./systems.js";

const club = { network: karate(), frequencies: cases.frequencies };

function expectConfirmed(system, tuning) {
  const run = verify(system, tuning);
  expect(tuning.stability.verdict).toBe("stable");
  expect(run.locked).toBe(true);
  expect(farthest(run.phases, tuning.phases)).toBeLessThan(1e-7);
  expect(run.mismatch).toBeCloseTo(tuning.mismatch, 7);
  expect(run.collectiveFrequency).toBeCloseTo(tuning.collectiveFrequency, 7);
}

/** No small change of one tuned lag, within the bound, comes closer. */
function expectLocalMinimum(system, tuning, { maxLag = Infinity, every = 1 } = {}) {
  const predict = tuning.method === "exact" ? predictExact : predictLinear;
  let tried = 0;
  for (const i of tuning.nodes.filter((_, k) => k % every === 0).map(Number)) {
    for (const change of [-1e-3, 1e-3]) {
      const lags = tuning.lags.with(i, tuning.lags[i] + change);
      if (Math.abs(lags[i]) > maxLag) continue;
      const { phases } = predict({ ...system, lags }, { start: tuning.phases, randomStarts: 0 });
      expect(rms(minus(phases, tuning.target))).toBeGreaterThan(tuning.mismatch - 1e-12);
      tried++;
    }
  }
  // A lag on the bound can still move one way.
  expect(tried).toBeGreaterThanOrEqual(Math.max(1, tuning.nodes.length / every));
}

describe.each(KINDS)("on %s networks", (kind) => {
  const nodes = [1, 4, 5, 9];
  const labels = nodes.map(String);

  test("the linear method solves the least squares, and leaves the other lags alone", () => {
    for (let seed = 1; seed <= 8; seed++) {
      const { system, target } = randomSystem(seed, 12, { kind });
      const tuning = tuneNodes(system, { nodes: labels, target, method: "linear", reference: "3" });
      const expected = leastSquares(linearModel(system, target), nodes);
      expect(tuning.mismatch).toBeCloseTo(expected.mismatch, 11);
      expect(farthest(minus(tuning.lags, system.lags), expected.changes)).toBeLessThan(1e-9);
      expect(tuning.lags[0]).toBe(system.lags[0]);
      expect(tuning.cost.optimality).toBe("proven");
      const { phases } = predictLinear({ ...system, lags: tuning.lags }, { reference: "3" });
      expect(farthest(tuning.phases, phases)).toBeLessThan(1e-10);
    }
  });

  test("a bound gives the constrained optimum, which is not the clipped one", () => {
    let beatsClipping = 0;
    for (let seed = 1; seed <= 8; seed++) {
      const { system, target } = randomSystem(seed, 12, { kind });
      const maxLag = 0.04 * seed;
      const options = { nodes: labels, target, method: "linear" };
      const tuning = tuneNodes(system, { ...options, maxLag });
      const [low, high] = [-maxLag, maxLag].map((end) => (i) => end - system.lags[i]);
      const expected = leastSquares(linearModel(system, target), nodes, low, high);
      expect(tuning.mismatch).toBeCloseTo(expected.mismatch, 11);
      expect(Math.max(...nodes.map((i) => Math.abs(tuning.lags[i])))).toBeLessThanOrEqual(maxLag);
      const lags = tuneNodes(system, options).lags.map((lag, i) =>
        nodes.includes(i) ? Math.max(-maxLag, Math.min(maxLag, lag)) : lag,
      );
      const clipped = rms(minus(predictLinear({ ...system, lags }).phases, target));
      if (tuning.mismatch < clipped - 1e-6) beatsClipping++;
    }
    expect(beatsClipping).toBeGreaterThan(2);
  });

  test("the exact method ends on a minimum that a simulation reaches", () => {
    for (const [seed, maxLag] of [Infinity, 0.15, Infinity].entries()) {
      const { system, target } = randomSystem(seed, 12, { kind, wide: 0.6 });
      const tuning = tuneNodes(system, { nodes: labels, target, maxLag });
      expect(tuning.cost.optimality).toBe("searched");
      expectConfirmed(system, tuning);
      expectLocalMinimum(system, tuning, { maxLag });
    }
  });
});

test.each([
  ["linear", "signed"],
  ["linear", "directed"],
  ["exact", "loops"],
])("many nodes reach a minimum by sparse steps: %s, %s", (method, kind) => {
  const { system, target } = randomSystem(2, 210, { kind, wide: 0.1 });
  const { labels } = system.network;
  for (const options of [{ nodes: labels.slice(30) }, { nodes: labels, maxLag: 0.1 }]) {
    const tuning = tuneNodes(system, { ...options, target, method });
    expect(tuning.notes.join()).not.toMatch(/settled/);
    expectLocalMinimum(system, tuning, { ...options, every: 30 });
    if (method === "exact") expectConfirmed(system, tuning);
  }
});

test("the exact lag of one node beats a scan of the circle", () => {
  for (let seed = 1; seed <= 4; seed++) {
    const { system, target } = randomSystem(seed, 6, { wide: 0.8 });
    const tuning = tuneNodes(system, { nodes: ["2"], target });
    expectConfirmed(system, tuning);
    const scan = [];
    for (let lag = -3.1; lag < 3.14; lag += 0.2) {
      const run = verify({ ...system, lags: system.lags.with(2, lag) }, { target });
      if (run.locked) scan.push(run.mismatch);
    }
    expect(scan.length).toBeGreaterThan(25);
    expect(Math.min(...scan)).toBeGreaterThan(tuning.mismatch - 1e-8);
    // The scan passes within 0.1 rad of the best lag, so it is a real rival.
    expect(Math.min(...scan)).toBeLessThan(tuning.mismatch + 0.002);
  }
});

test("wide targets keep a margin of stability, and say so", () => {
  let held = 0;
  for (let seed = 1; seed <= 4; seed++) {
    const { system, target } = randomSystem(seed, 9, { kind: KINDS[seed % 4], wide: 3 });
    const tuning = tuneNodes(system, { nodes: ["0", "3", "4", "7"], target });
    const run = verify(system, tuning);
    expect(run.locked).toBe(true);
    expect(farthest(run.phases, tuning.phases)).toBeLessThan(1e-7);
    if (/keeps a margin/.test(tuning.notes.join())) held++;
  }
  expect(held).toBeGreaterThan(0);
});

test("errors all round the circle give the least mismatch over all shifts", () => {
  const tuning = tuneNodes(club, { nodes: ["0", "5", "11"], target: randomTarget(3) });
  const errors = minus(tuning.phases, tuning.target);
  const shifted = errors.map((cut) =>
    rms(errors.map((error) => wrapPhase(error - cut - 1e-9 - Math.PI))),
  );
  expect(tuning.mismatch).toBeCloseTo(Math.min(...shifted), 12);
  expectConfirmed(club, tuning);
});

test("tuned lags lock a system that does not lock by itself", () => {
  const network = fromEdges([
    [0, 1],
    [1, 2],
    [2, 0],
    [2, 3],
  ]);
  const system = { network, frequencies: [0, 0, 0, 1.6] };
  expect(verify(system, { target: [0, 0, 0, 0] }).locked).toBe(false);
  expectConfirmed(system, tuneNodes(system, { nodes: ["0", "1"] }));
  const error = refusal(() => tuneNodes({ network, frequencies: [0, 0, 0, 9] }, { nodes: ["0"] }));
  expect(error).toMatchObject({ name: "NoSolutionError", code: "no-lock" });
});

describe.each([
  ["linear", tuneLinear],
  ["exact", tuneExact],
])("the %s method", (method, tune) => {
  const { system, target } = randomSystem(3, 10);
  const { labels } = system.network;

  test("agrees with full tuning on all nodes, under any cost", () => {
    const plugin = { name: "cubes", evaluate: (x) => x.reduce((s, a) => s + Math.abs(a) ** 3, 0) };
    for (const cost of [absolute, squared, largest, weighted(labels.map(Number)), plugin]) {
      const tuning = tuneNodes(system, { nodes: "all", target, method, cost });
      const full = tune(system, { target, cost });
      expect(farthest(tuning.lags, full.lags)).toBeLessThan(1e-12);
      expect(tuning.cost.optimality).toBe(full.cost.optimality);
      expect(tuning.mismatch).toBe(0);
    }
  });

  test("makes the one node that is left out the control node", () => {
    const tuning = tuneNodes(system, { nodes: labels.slice(1), target, method });
    const pinned = tune(system, { target, control: { node: "0", lag: system.lags[0] } });
    expect(farthest(tuning.lags, pinned.lags)).toBeLessThan(1e-9);
    expect(tuning.mismatch).toBeLessThan(1e-11);
  });

  test("comes closest within a bound that full tuning cannot keep", () => {
    expect(refusal(() => tune(system, { target, maxLag: 0.1 })).code).toBe("max-lag");
    const tuning = tuneNodes(system, { nodes: "all", target, method, maxLag: 0.1 });
    expect(Math.max(...tuning.lags.map(Math.abs))).toBe(0.1);
    expectLocalMinimum(system, tuning, { maxLag: 0.1 });
    if (method === "exact") expectConfirmed(system, tuning);
  });

  test("does not spend on a lag that moves nothing", () => {
    const edges = ["ab", "bc", "cb", "cd"].map((edge) => [...edge]);
    const driven = { network: fromEdges(edges, { directed: true }), frequencies: [0.2, 0, 0, 0] };
    const tuning = tuneNodes({ ...driven, lags: 0.05 }, { nodes: ["a", "c"], method });
    expect(tuning.lags[0]).toBe(0.05);
    expect(tuning.collectiveFrequency).toBeCloseTo(0.2, 12);
  });

  test("is not thrown by a large common frequency or by the unit of the weights", () => {
    const options = { nodes: ["11", "12"], method };
    const plain = tuneNodes(club, options);
    const fast = tuneNodes(
      { ...club, frequencies: cases.frequencies.map((w) => w + 314) },
      options,
    );
    const tiny = { frequencies: cases.frequencies.map((w) => w * 1e-9), coupling: 1e-9 };
    expect(farthest(fast.lags, plain.lags)).toBeLessThan(1e-7);
    expect(farthest(tuneNodes({ ...club, ...tiny }, options).lags, plain.lags)).toBeLessThan(1e-7);
  });

  test("sets the tuned lags to zero under a bound of zero", () => {
    const tuning = tuneNodes(system, { nodes: ["2"], target, method, maxLag: 0 });
    expect([...tuning.lags]).toEqual(system.lags.with(2, 0));
    expect(tuning.notes.join()).toMatch(/stays beyond the bound/);
  });
});

test("all nodes at too weak a coupling give the closest pattern", () => {
  const system = { network: ring(5), frequencies: [1.3, 0, -1.3, 0, 0] };
  const target = [0, 1.2, 0, -1.2, -1.2];
  // Nodes 0 and 2 differ by 2.6, and each has two neighbours at ±1.2, which pull with 2 cos 1.2.
  const minimumCoupling = 2.6 / (4 * Math.cos(1.2));
  expect(refusal(() => tuneExact(system, { target }))).toMatchObject({
    code: "weak-coupling",
    nodes: ["0", "2"],
    minimumCoupling: expect.closeTo(minimumCoupling, 12),
  });
  const tuning = tuneNodes(system, { nodes: "all", target });
  expect(tuning.mismatch).toBeGreaterThan(1e-3);
  expectConfirmed(system, tuning);
});

test("whole turns of the target do not count in the sine model", () => {
  const { system, target } = randomSystem(5, 8);
  const turned = target.map((phase, i) => phase + 2 * Math.PI * (i % 3));
  const [plain, other] = [target, turned].map((t) =>
    tuneNodes(system, { nodes: ["1"], target: t }),
  );
  expect(other.mismatch).toBeCloseTo(plain.mismatch, 10);
  expect(rms(minus(other.phases, other.target))).toBeCloseTo(plain.mismatch, 10);
});

test("bad input is refused with a code", () => {
  const codeOf = (options, system = club) => refusal(() => tuneNodes(system, options)).code;
  expect(codeOf(undefined)).toBe("bad-option");
  expect(codeOf({ nodes: [] })).toBe("bad-option");
  expect(codeOf({ nodes: "12" })).toBe("bad-option");
  expect(codeOf({ nodes: ["x"] })).toBe("unknown-node");
  expect(codeOf({ nodes: ["1", "1"] })).toBe("repeated-label");
  expect(codeOf({ nodes: ["1"], method: "fast" })).toBe("bad-option");
  expect(codeOf({ nodes: ["1"], maxLag: -1 })).toBe("bad-option");
  expect(codeOf({ nodes: ["1"], margin: 1 })).toBe("bad-option");
  expect(codeOf({ nodes: ["1"], control: { node: "1" } })).toBe("bad-option");
  expect(codeOf({ nodes: ["1"], cost: { name: "none", evaluate: () => Infinity } })).toBe(
    "forbidden",
  );
  expect(codeOf({ nodes: ["1"] }, { network: complete(5000) })).toBe("too-large");
  expect(() => tuneNodes(club, { nodes: ["1"], signal: AbortSignal.abort() })).toThrow(/abort/);
});
