import { fromMatrix, ring } from "@ks/graph";
import { predictExact, tuneExact } from "@ks/nonlinear";
import { predictLinear } from "@ks/tuning";
import { expect, it } from "vitest";
import { delayedSystem, imbalances } from "../../nonlinear/test/delayed-systems.js";
import {
  lagSensitivity,
  nodeFailure,
  rankByFunctionability,
  selectNodes,
  tuneNodes,
} from "../src/index.js";
import { centred, farthest, minus, rms, total } from "./systems.js";

const posed = (seed, size = 6) =>
  delayedSystem(seed, { size, longest: 0.15, spread: 0.3, signed: false });
const METHODS = [
  ["exact", Math.sin, (system, start) => predictExact(system, { start, randomStarts: 0 })],
  ["linear", (x) => x, (system) => predictLinear(system)],
];

it.each(METHODS)(
  "few nodes lock a delayed pattern that no small change of their lags improves: %s",
  (method, pull, predict) => {
    for (const seed of [1, 2, 3, 4]) {
      const { W, system, target } = posed(seed);
      const found = tuneNodes(system, { target, nodes: ["0", "3"], method, margin: 0 });
      const tuned = { ...system, lags: found.lags };
      expect(
        farthest(
          imbalances(W, tuned, found.phases, found.collectiveFrequency, pull),
          W.map(() => 0),
        ),
      ).toBeLessThan(1e-9);
      expect(found.noteCodes).not.toContain("search-unfinished");
      for (const [node, step] of [
        [0, 1e-3],
        [0, -1e-3],
        [3, 1e-3],
        [3, -1e-3],
      ]) {
        const { phases } = predict(
          { ...tuned, lags: found.lags.with(node, found.lags[node] + step) },
          found.phases,
        );
        expect(rms(minus(phases, target))).toBeGreaterThan(found.mismatch);
      }
    }
  },
);

it("takes the sparse step for many delayed nodes to the same kind of minimum", () => {
  const network = ring(170);
  const delays = Float64Array.from(network.weights.values, (_, k) => 0.05 * (k % 7));
  const system = {
    network,
    frequencies: network.labels.map((_, i) => 1 + 0.05 * Math.sin(i)),
    delays,
  };
  const found = tuneNodes(system, { nodes: network.labels.slice(10), method: "linear" });
  for (const node of [10, 90, 169]) {
    for (const step of [1e-4, -1e-4]) {
      const { phases } = predictLinear({
        ...system,
        lags: found.lags.with(node, found.lags[node] + step),
      });
      expect(rms(phases)).toBeGreaterThan(found.mismatch);
    }
  }
});

it("selects the best single node under delays", () => {
  const { system, target } = posed(5);
  const each = system.network.labels.map(
    (node) => tuneNodes(system, { target, nodes: [node] }).mismatch,
  );
  const { selected, mismatch } = selectNodes(system, { target, count: 1 });
  expect(selected).toEqual([String(each.indexOf(Math.min(...each)))]);
  expect(mismatch).toBeCloseTo(Math.min(...each), 7);
});

it("has the sensitivity and the functionability of finite differences", () => {
  const { system, target } = posed(2);
  const tuning = tuneExact(system, { target });
  const squaresBy = (predict, lags) =>
    Array.from(lags, (lag, i) => {
      const [above, below] = [1e-5, -1e-5].map(
        (step) => predict({ ...system, lags: lags.with(i, lag + step) }, target).phases,
      );
      return total(centred(minus(above, below)).map((move) => (move / 2e-5) ** 2));
    });
  expect(lagSensitivity(system, tuning).typical).toBeCloseTo(
    Math.sqrt(total(squaresBy(METHODS[0][2], tuning.lags)) / 6),
    5,
  );
  const scores = squaresBy(METHODS[1][2], tuning.lags).map((square) => square / 12);
  expect(farthest(rankByFunctionability(system).scores, scores)).toBeLessThan(1e-7);
  expect(farthest(rankByFunctionability(system.network).scores, scores)).toBeGreaterThan(1e-4);
});

it("keeps each remaining arc's delay when a node fails", () => {
  const { W, system, target } = posed(4);
  const { lags } = tuneExact(system, { target });
  const failure = nodeFailure({ ...system, lags }, { target, without: ["2"] });
  const rest = (values) => [...values].toSpliced(2, 1);
  const remaining = {
    ...system,
    frequencies: rest(system.frequencies),
    lags: rest(lags),
    delays: rest(system.delays).map(rest),
  };
  const left = imbalances(
    rest(W).map(rest),
    remaining,
    failure.phases,
    failure.collectiveFrequency,
  );
  expect(farthest(left, [0, 0, 0, 0, 0])).toBeLessThan(1e-9);
  expect(failure.mismatchBefore).toBeLessThan(1e-9);
  const direct = tuneExact(
    { ...remaining, network: fromMatrix(rest(W).map(rest)) },
    { target: failure.target },
  );
  expect(tuneExact(failure.system, { target: failure.target }).cost.value).toBeCloseTo(
    direct.cost.value,
    10,
  );
});
