// A cost's limits, against a grid over the lags that shares no code with the search.
import { absolute, largest, squared, weighted } from "@ks/cost";
import { expressionCost } from "@ks/cost/expression";
import { karate } from "@ks/graph";
import { predictExact } from "@ks/nonlinear";
import { tuneLinear } from "@ks/tuning";
import { describe, expect, it } from "vitest";
import { selectNodes, tune, tuneNodes } from "../src/index.js";
import { KINDS, linearModel, minus, randomSystem, rms, subsets, total } from "./systems.js";

const SIZE = 6;
const RATES = [1, 3, 0.5, 2, 8, 1];
const sizes = (changes) => changes.map(Math.abs);
const plugin = (name, of) => ({
  name,
  evaluate: (changes, { presentLags, collectiveFrequency }) =>
    of([...changes], presentLags, collectiveFrequency),
});
/** Without a third argument it never reads Ω. */
const blind = (name, of) => ({ name, evaluate: (x, { presentLags }) => of([...x], presentLags) });

/** Each is a price of the changes, the present lags and Ω, with a budget and perhaps a built-in twin. */
const CASES = {
  l1: [(x) => total(sizes(x)), 0.12, absolute],
  weighted: [(x) => total(sizes(x).map((size, i) => RATES[i] * size)), 0.15, weighted(RATES)],
  l2: [(x) => total(x.map((change) => change ** 2)), 0.01, squared],
  max: [(x) => Math.max(...sizes(x)), 0.07, largest],
  power: [(x) => total(sizes(x).map((size) => size ** 1.5)), 0.03],
  "final lag": [(x, present) => total(x.map((change, i) => Math.abs(change + present[i]))), 0.25],
  "fixed charge": [(x) => total(sizes(x).map((size) => size && 0.05 + size)), 0.2],
  "one-sided wall": [(x) => (x.some((change) => change < -0.02 || change > 0.1) ? Infinity : 0)],
  gap: [(x) => (sizes(x).some((size) => size > 0.05 && size < 0.6) ? Infinity : 0)],
  "joint wall": [(x) => (total(sizes(x)) > 0.1 ? Infinity : 0)],
  drift: [(x, _, frequency) => total(sizes(x)) + 20 * (frequency - 0.1) ** 2, 0.6],
};

/** The least mismatch of two nodes, on a grid that closes in on its best point. */
function gridSearch(stateAt, nodes, [priceOf, maxCost = Infinity], present, count = 40) {
  let best = { mismatch: Infinity, at: [0, 0] };
  for (let step = 1 / count; step > 1e-3; step /= count / 8) {
    const [x, y] = best.at;
    for (let a = -count; a <= count; a++) {
      for (let b = -count; b <= count; b++) {
        const at = [x + a * step, y + b * step];
        const changes = present.map((_, i) => at[nodes.indexOf(i)] ?? 0);
        if (priceOf.length < 3 && priceOf(changes, present) > Math.min(maxCost, 1e99)) continue;
        const { mismatch, frequency } = stateAt(changes);
        if (mismatch < best.mismatch && priceOf(changes, present, frequency) <= maxCost)
          best = { mismatch, at };
      }
    }
  }
  return best.mismatch;
}

function linearStates({ system, target, rows }) {
  const { residual, response, phases } = linearModel(system, target);
  const shifts = response.to2DArray();
  return (changes) => {
    const moved = shifts.map((row) => total(row.map((shift, j) => shift * changes[j])));
    const angle = (j) => phases[j] + moved[j] - phases[0] - moved[0] - system.lags[0] - changes[0];
    const frequency =
      system.frequencies[0] + system.coupling * total(rows[0].map((w, j) => w * angle(j)));
    return { mismatch: rms(residual.map((r, i) => r + moved[i])), frequency };
  };
}

describe.each(Object.entries(CASES))("under the cost %s", (name, limit) => {
  const [priceOf, maxCost, builtIn] = limit;
  const cost = builtIn ?? (priceOf.length < 3 ? blind : plugin)(name, priceOf);
  const expectAllowed = (system, tuning) => {
    const price = priceOf(minus(tuning.lags, system.lags), system.lags, tuning.collectiveFrequency);
    expect(price).toBeLessThanOrEqual(maxCost ?? 0);
    expect(tuning.cost.value).toBeCloseTo(price, 12);
  };

  it("the linear method finds the closest pattern of given nodes", () => {
    for (const [seed, kind] of KINDS.entries()) {
      const problem = randomSystem(seed, SIZE, { kind });
      const { system, target } = problem;
      const nodes = [seed, seed + 2];
      const options = { target, cost, maxCost, method: "linear", nodes: nodes.map(String) };
      const tuning = tuneNodes(system, options);
      const least = gridSearch(linearStates(problem), nodes, limit, system.lags);
      expectAllowed(system, tuning);
      expect(tuning.mismatch).toBeLessThan(least * (1 + 1e-6));
      expect(tuning.cost.minimised).toBe("mismatch");
      const isHeldBack = tuning.noteCodes.includes("cost-at-limit");
      expect(tuning.cost.optimality).toBe(builtIn || !isHeldBack ? "proven" : "searched");
    }
  });

  it("and the best two nodes", () => {
    const problem = randomSystem(11, SIZE);
    const { system, target } = problem;
    const stateAt = linearStates(problem);
    const each = [...subsets(SIZE, 2)].map((set) =>
      gridSearch(stateAt, set, limit, system.lags, 20),
    );
    for (const exhaustive of [true, false]) {
      const found = selectNodes(system, {
        target,
        cost,
        maxCost,
        method: "linear",
        count: 2,
        exhaustive,
      });
      expectAllowed(system, found);
      expect(found.mismatch).toBeLessThan(Math.min(...each) * (1 + 1e-6));
      expect(found.proven).toBe(exhaustive && !!builtIn);
    }
  });

  it("no nearby lags that it allows are closer in the sine model", () => {
    const { system, target } = randomSystem(5, SIZE, { kind: "directed" });
    const tuning = tuneNodes(system, { target, cost, maxCost, nodes: ["1", "4"] });
    expectAllowed(system, tuning);
    for (let k = 0; k < 72; k++) {
      const [radius, angle] = [k % 2 ? 0.03 : 1e-3, (k * Math.PI) / 36];
      const moves = { 1: Math.cos(angle), 4: Math.sin(angle) };
      const lags = tuning.lags.map((lag, i) => lag + radius * (moves[i] ?? 0));
      const { phases, collectiveFrequency } = predictExact({ ...system, lags });
      if (priceOf(minus(lags, system.lags), system.lags, collectiveFrequency) > (maxCost ?? 0))
        continue;
      expect(rms(minus(phases, target))).toBeGreaterThan(tuning.mismatch - 1e-9);
    }
  });
});

describe("on the karate club", () => {
  const network = karate();
  const system = { network, frequencies: network.labels.map((_, i) => 0.4 * Math.sin(i)) };

  it.each([absolute, squared])("a budget for all nodes buys ever more under $name", (cost) => {
    const full = tuneLinear(system, { cost }).cost.value;
    const tunings = [0, 0.1, 0.5, 0.99, 1.01].map((share) =>
      tuneNodes(system, { nodes: "all", method: "linear", cost, maxCost: share * full }),
    );
    for (const [k, { mismatch, cost: spent }] of tunings.entries()) {
      expect(mismatch).toBeLessThan(tunings[k - 1]?.mismatch ?? Infinity);
      expect(spent.value).toBeCloseTo(Math.min(full, spent.maxCost), 9);
      expect(spent.optimality).toBe("proven");
    }
    expect(tunings.map((one) => one.cost.minimised ?? one.mismatch).slice(3)).toEqual([
      "mismatch",
      0,
    ]);
  });

  it.each(["linear", "exact"])("Infinity takes a node out of the %s choice", (method) => {
    const [best] = selectNodes(system, { count: 1, method }).selected;
    const cost = expressionCost(`label == "${best}" and lag != 0 ? Infinity : abs(lag)`);
    const candidates = network.labels.filter((label) => label !== best);
    const { selected, mismatch } = selectNodes(system, { count: 2, method, candidates });
    const found = selectNodes(system, { count: 2, method, cost });
    expect(found).toMatchObject({ selected, mismatch: expect.closeTo(mismatch, 9), proven: false });
    expect(found.noteCodes).toContain("forbidden-nodes");
    const given = tuneNodes(system, { nodes: [best, ...selected], method, cost });
    expect(given.lags[Number(best)]).toBe(0);
    expect(given.mismatch).toBeCloseTo(mismatch, 7);
  });

  it("chooses the nodes whose present lags the cost forbids", () => {
    const lags = network.labels.map((_, i) => (i === 9 || i === 20 ? 0.8 : 0));
    const options = {
      cost: expressionCost("abs(finalLag) > 0.3 ? Infinity : 0"),
      method: "linear",
    };
    const found = selectNodes({ ...system, lags }, { ...options, count: 3, exhaustive: false });
    expect(found.selected).toEqual(expect.arrayContaining(["9", "20"]));
    expect(found.curve[0]).toBeNull();
    expect(Math.max(...found.lags.map(Math.abs))).toBeLessThanOrEqual(0.3);
    expect(() => selectNodes({ ...system, lags }, { ...options, count: 1 })).toThrow(/is infinite/);
  });

  it("refuses a budget that nothing meets, or that has no use", async () => {
    const cost = expressionCost("1 + abs(lag)");
    expect(() => tuneNodes(system, { nodes: ["0"], cost, maxCost: 2 })).toThrow(/above 2/);
    expect(() => tuneNodes(system, { nodes: ["0"], maxCost: NaN })).toThrow(/budget of 0 or more/);
    await expect(tune(system, { maxCost: 1 })).rejects.toThrow(/Add `nodes`/);
  });
});
