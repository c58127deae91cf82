import { absolute, largest, squared, weighted } from "@ks/cost";
import { complete, fromEdges, fromMatrix, paper7, paper8, ring } from "@ks/graph";
import { describe, expect, it } from "vitest";
import {
  linearFamily,
  linearLandscape,
  linearProfile,
  linearStability,
  tuneLinear,
  typeTwoLags,
} from "../src/index.js";
import { denseLinearLags } from "../src/reference.js";
import cases from "./cases.json";
import {
  denseGrowthRate,
  forAll,
  furthest,
  sumOf,
  systems,
  thrownBy,
  velocities,
} from "./random-systems.js";

const line = (x) => x;

describe("the linear family", () => {
  it("locks the target at the reported frequency, from any present lags", () => {
    forAll(systems(), 200, ({ W, system, target, draw }) => {
      const tuning = tuneLinear({ ...system, lags: draw(1) }, { target });
      expect(furthest(velocities(W, tuning, line), tuning.collectiveFrequency)).toBeLessThan(1e-10);
    });
  });

  it("agrees with the paper's dense route for any control node and lag", () => {
    forAll(systems(), 100, ({ W, system, target, draw }) => {
      const control = { node: String(W.length >> 1), lag: draw(0.5)[0] };
      const fast = tuneLinear(system, { target, control });
      expect(furthest(fast.lags, denseLinearLags(system, { target, control }))).toBeLessThan(1e-9);
      expect(fast.cost.optimality).toBe("pinned");
    });
  });

  it("has no member cheaper than the proven one", () => {
    forAll(systems(), 60, ({ system, target, draw }) => {
      const family = linearFamily(system, target);
      const { labels, strengths } = system.network;
      for (const cost of [absolute, squared, largest, weighted(draw(1).map(Math.abs))]) {
        const tuning = tuneLinear(system, { target, cost });
        let least = Infinity;
        for (let k = -400; k <= 400; k++) {
          const lags = family.lagsAt(tuning.collectiveFrequency + 30 * (k / 400) ** 5);
          least = Math.min(least, cost.evaluate(lags, { labels, strengths }));
        }
        expect(tuning.cost.value).toBeLessThanOrEqual(least + 1e-12 * (1 + least));
        expect(tuning.cost.optimality).toBe("proven");
      }
    });
  });

  it("finds the same optimum by search for a cost that promises nothing, and calls it searched", () => {
    forAll(systems(), 40, ({ system, target }) => {
      for (const cost of [absolute, squared, largest]) {
        const bare = tuneLinear(system, {
          target,
          cost: { name: "bare", evaluate: cost.evaluate },
        });
        expect(bare.cost.optimality).toBe("searched");
        expect(bare.cost.value).toBeCloseTo(tuneLinear(system, { target, cost }).cost.value, 9);
      }
    });
  });

  it("takes the lower end where a whole interval is optimal", () => {
    const tuning = tuneLinear({ network: ring(4), frequencies: [0, 1, 2, 3] });
    expect(tuning.collectiveFrequency).toBe(1);
    expect(tuning.controlNodes).toEqual(["1"]);
  });

  it("says when neighbours' phases are more than half a turn apart as written", () => {
    const notesOf = (network, target) => tuneLinear({ network }, { target }).notes.join();
    expect(notesOf(ring(4), [3.1, -3.1, 3.1, -3.1])).toMatch(/more than π/);
    expect(notesOf(complete(4), [0, 2, 4, 2])).toMatch(/more than π/);
    expect(notesOf(ring(4), [0, 2, 4, 2])).toBe("");
    expect(notesOf(ring(4), [0, Math.PI, 0, Math.PI])).toBe("");
  });

  it("prices the change from the present lags", () => {
    const system = { network: paper8(), frequencies: cases["paper-8-sync"].given.frequencies };
    const { lags } = tuneLinear(system, { control: { node: "2", lag: 0.3 } });
    const again = tuneLinear({ ...system, lags });
    expect(again.cost.value).toBeLessThan(1e-14);
    expect(furthest(again.lags, lags)).toBeLessThan(1e-14);
  });

  it("adjusts frequencies instead, with the median change zero under l1", () => {
    forAll(systems(), 50, ({ W, system, target, draw }) => {
      const lags = draw(0.5);
      const tuning = tuneLinear({ ...system, lags }, { target, adjust: "frequencies" });
      expect(furthest(velocities(W, tuning, line), tuning.collectiveFrequency)).toBeLessThan(1e-10);
      expect([...tuning.lags]).toEqual(lags);
      const changes = tuning.frequencies.map((value, i) => value - system.frequencies[i]).sort();
      expect(changes[(changes.length - 1) >> 1] * changes[changes.length >> 1]).toBeCloseTo(0, 12);
    });
  });

  it("keeps to a bound on the lags, and names the least bound that works", () => {
    const [system, target] = [{ network: paper7() }, cases["paper-7-cheapest"].given.target];
    const least = tuneLinear(system, { target, cost: largest }).cost.value;
    const bounded = tuneLinear(system, { target, maxLag: 0.33 });
    expect(furthest(bounded.lags, 0)).toBeCloseTo(0.33, 12);
    const error = thrownBy(() => tuneLinear(system, { target, maxLag: 0.1 }));
    expect(error.code).toBe("max-lag");
    expect(error.leastMaxLag).toBeCloseTo(least, 8);
  });

  it("treats all-to-all coupling like its stored matrix", () => {
    const stored = fromMatrix([0, 1, 2, 3, 4].map((i) => [0, 1, 2, 3, 4].map((j) => +(i !== j))));
    const [a, b] = [complete(5), stored].map((network) =>
      tuneLinear({ network, frequencies: [3, 1, 4, 1, 5] }, { target: [0, 0.2, -1, 2, 0.5] }),
    );
    expect(furthest(a.lags, b.lags)).toBeLessThan(1e-14);
    expect(a.stability.growthRate).toBeCloseTo(b.stability.growthRate, 10);
  });

  it("names two nodes that no lag moves and that disagree", () => {
    const network = fromMatrix([
      [0, 1, -1],
      [1, 0, -1],
      [1, 1, 0],
    ]);
    expect(thrownBy(() => tuneLinear({ network, frequencies: [0, 1, 0] }))).toMatchObject({
      code: "immovable-nodes",
      nodes: ["0", "1"],
    });
  });
});

describe("the linear landscape", () => {
  it("prices each choice as tuning with that control does", () => {
    forAll(systems(), 25, ({ system, target }) => {
      for (const cost of [absolute, squared, largest]) {
        const { costs, controlLags, labels } = linearLandscape(system, { target, cost });
        expect([...controlLags]).toEqual([-0.2, -0.1, 0, 0.1, 0.2]);
        for (const row of [0, 3]) {
          const lag = controlLags[row];
          const pinned = labels.map(
            (node) => tuneLinear(system, { target, cost, control: { node, lag } }).cost.value,
          );
          expect(furthest(costs[row], pinned)).toBeLessThan(1e-10 * (1 + Math.max(...pinned)));
        }
      }
    });
  });

  it("does not evaluate l1 once per node", () => {
    let calls = 0;
    const cost = { ...absolute, evaluate: (...all) => ++calls && absolute.evaluate(...all) };
    const frequencies = Array.from({ length: 2000 }, (_, i) => Math.sin(i));
    const { costs } = linearLandscape({ network: ring(2000), frequencies }, { cost });
    expect(costs[0].filter(Number.isFinite)).toHaveLength(2000);
    expect(calls).toBeLessThan(5);
  });

  it("profiles the cost along the family, through the chosen member", () => {
    const [system, target] = [{ network: paper7() }, cases["paper-7-cheapest"].given.target];
    const including = tuneLinear(system, { target }).collectiveFrequency;
    const profile = linearProfile(system, { target, including });
    const family = linearFamily(system, target);
    const direct = profile.collectiveFrequencies.map((x) => sumOf(family.lagsAt(x), Math.abs));
    expect(furthest(profile.costs, direct)).toBeLessThan(1e-12);
    expect(Math.min(...profile.costs)).toBeCloseTo(0.9625, 12);
  });
});

describe("linear stability", () => {
  it("agrees with dense eigenvalues", () => {
    const seen = new Set();
    forAll(systems(), 200, ({ W, system }) => {
      const { verdict, growthRate } = linearStability(system);
      const expected = denseGrowthRate(W, system.coupling, () => 1);
      expect(growthRate).toBeCloseTo(expected, 6);
      expect(verdict).toBe(expected < 0 ? "stable" : "unstable");
      seen.add(verdict);
    });
    expect(seen.size).toBe(2);
  });

  it("has the closed-form rate of a chain that pulls harder one way", () => {
    const edges = Array.from({ length: 199 }, (_, i) => [
      [i, i + 1, 1],
      [i + 1, i, 0.3],
    ]).flat();
    const { growthRate } = linearStability({ network: fromEdges(edges, { directed: true }) });
    expect(growthRate).toBeCloseTo(2 * Math.sqrt(0.3) * Math.cos(Math.PI / 200) - 1.3, 9);
  });

  it("gives a large ring's verdict by proof, and its rate on request", () => {
    const system = { network: ring(600) };
    expect(linearStability(system)).toEqual({ verdict: "stable", growthRate: null });
    const { growthRate } = linearStability(system, { growthRate: true });
    expect(growthRate).toBeCloseTo(2 * Math.cos((2 * Math.PI) / 600) - 2, 10);
  });
});

describe("type II tuning", () => {
  it("cancels each frequency where the pull allows, and is clipped elsewhere", () => {
    const network = fromEdges([
      [0, 1],
      [1, 2],
    ]);
    const lags = typeTwoLags({ network, frequencies: [0.25, -0.5, 3], coupling: 0.5 });
    expect(furthest(lags, [Math.PI / 6, -Math.PI / 6, Math.PI / 2])).toBeLessThan(1e-15);
  });
});
