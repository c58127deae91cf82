import { ring } from "@ks/graph";
import { predictExact, tuneExact } from "@ks/nonlinear";
import { predictLinear } from "@ks/tuning";
import { describe, expect, it } from "vitest";
import { randomModel, systemOf, worstImbalance } from "../../nonlinear/test/dense-model.js";
import {
  lagSensitivity,
  nodeFailure,
  rankByFunctionability,
  rankByRemoval,
  selectNodes,
  tune,
  tuneNodes,
} from "../src/index.js";
import { centred, farthest, minus, rms, total } from "./systems.js";

const settled = (system, start) => predictExact(system, { start, randomStarts: 0 }).phases;
/** ‖∂φ/∂α_i‖² for each node, by central differences. */
const squaredShifts = (phasesOf, system, lags) =>
  Array.from(lags, (lag, i) => {
    const [above, below] = [1e-5, -1e-5].map((step) =>
      phasesOf({ ...system, lags: lags.with(i, lag + step) }),
    );
    return total(centred(minus(above, below)).map((move) => (move / 2e-5) ** 2));
  });

describe.each([
  "shifts, damping, inertia",
  "shifts, damping, undamped node",
  "interaction, damping",
  "interaction, shifts, delays, inertia",
])("with %s", (terms) => {
  const model = randomModel(4, 6, terms.split(", "), 0.2);
  const [system, { target }] = [systemOf(model), model];

  it("a tuning is reached in simulation", async () => {
    const result = await tune(system, { target });
    expect(result.reached).toBe(true);
    expect(result.verification.maxError).toBeLessThan(1e-7);
  });

  it("few nodes lock a pattern that no small change of their lags improves", () => {
    const found = tuneNodes(system, { target, nodes: ["0", "3"], margin: 0 });
    const { lags, phases, collectiveFrequency } = found;
    expect(worstImbalance({ ...model, lags }, phases, collectiveFrequency)).toBeLessThan(1e-9);
    for (const node of [0, 3]) {
      for (const step of [1e-3, -1e-3]) {
        const moved = settled({ ...system, lags: lags.with(node, lags[node] + step) }, phases);
        expect(rms(minus(moved, target))).toBeGreaterThan(found.mismatch);
      }
    }
  });

  it("the best single node is selected", () => {
    const each = system.network.labels.map(
      (node) => tuneNodes(system, { target, nodes: [node] }).mismatch,
    );
    expect(selectNodes(system, { target, count: 1 }).mismatch).toBeCloseTo(Math.min(...each), 7);
  });

  it("the sensitivity is that of finite differences", () => {
    const tuning = tuneExact(system, { target });
    const squares = squaredShifts((moved) => settled(moved, target), system, tuning.lags);
    expect(lagSensitivity(system, tuning).typical).toBeCloseTo(Math.sqrt(total(squares) / 6), 5);
  });

  it("the nodes that survive a failure keep their terms", () => {
    const { lags } = tuneExact(system, { target });
    const failure = nodeFailure({ ...system, lags }, { target, without: ["4"] });
    const rest = (values) => values && [...values].toSpliced(4, 1);
    const [weights, shifts, delays] = [model.weights, model.shifts, model.delays].map((rows) =>
      rest(rows)?.map(rest),
    );
    const [frequencies, damping] = [model.frequencies, model.damping].map(rest);
    const remaining = { ...model, weights, shifts, delays, frequencies, damping, lags: rest(lags) };
    expect(worstImbalance(remaining, failure.phases, failure.collectiveFrequency)).toBeLessThan(
      1e-9,
    );
  });
});

it("functionability allows for uneven damping", () => {
  const system = systemOf(randomModel(1, 6, ["damping"]));
  const squares = squaredShifts(
    (moved) => predictLinear(moved).phases,
    system,
    new Float64Array(6),
  );
  const scores = squares.map((square) => square / 12);
  expect(farthest(rankByFunctionability(system).scores, scores)).toBeLessThan(1e-7);
  expect(farthest(rankByFunctionability(system.network).scores, scores)).toBeGreaterThan(1e-4);
});

it.each([
  (system) => tuneNodes(system, { nodes: ["0"] }),
  (system) => selectNodes(system, { count: 1 }),
  (system) => nodeFailure(system, { without: ["0"] }),
  rankByRemoval,
  rankByFunctionability,
])("what needs a stable state refuses a network without damping", (job) => {
  expect(() => job({ network: ring(4), inertia: 1, damping: 0 })).toThrow(
    /without damping there is none/,
  );
});
