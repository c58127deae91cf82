// Problems whose answers the paper prints, or that were computed independently with NumPy and SciPy.
import { describe, expect, it } from "vitest";
import cases from "../../../packages/tuning/test/cases.json";
import { near, workspace } from "./ks.js";

const { json, write } = workspace();

/** The words that pose a case, and its right answers. */
function posed(name) {
  const { given, expect: right } = cases[name];
  const { edges, network, directed, ...flags } = given;
  const file = edges && write(`${name}.txt`, edges.map((edge) => edge.join(" ")).join("\n"));
  const words = [network ?? file, ...(edges ? ["--format", "edgelist"] : [])];
  if (directed) words.push("--directed");
  for (const [flag, value] of Object.entries(flags)) {
    const text = Array.isArray(value) ? write(`${name}-${flag}.txt`, value.join("\n")) : value;
    words.push(`--${flag.replace("Lag", "-lag")}`, text);
  }
  return { words, right };
}

function tune(name, extra = [], code = 0) {
  const { words, right } = posed(name);
  return [json(["tune", ...words, ...extra], code), right];
}

function expectFigures(result, right) {
  const found = {
    ...result,
    ...result.stability,
    cost: result.cost.value,
    controlNodes: result.controlNodes.map(Number),
  };
  const known = ["cost", "collectiveFrequency", "lags", "growthRate", "controlNodes"].filter(
    (key) => key in right,
  );
  expect(known).not.toEqual([]);
  for (const key of known) {
    expect(found[key], key).toEqual(near(right[key], key === "cost" ? 1e-9 : 1e-6));
  }
}

describe("tuning", () => {
  it.each([
    "paper-7-control-0",
    "paper-7-control-0.1",
    "paper-7-cheapest",
    "paper-8-symmetric",
    "paper-8-sync",
    "median-rule",
    "seven-exact",
    "seven-exact-l2",
    "seven-exact-max",
    "two-minima",
    "directed-weighted",
    "pacemaker",
  ])("solves %s", (name) => {
    const [result, right] = tune(name);
    expectFigures(result, right);
    expect(result.cost.optimality).toBe(name.includes("control") ? "pinned" : "proven");
    expect(result.verification.locked).toBe(true);
    if (result.method === "exact") expect(result.verification.maxError).toBeLessThan(1e-8);
  });

  it("reaches the phases that the paper simulated", () => {
    const [{ verification }, right] = tune("paper-7-control-0.1");
    expect(verification.phases).toEqual(near(right.phasesInSineModel, 2e-5));
  });

  it.each(["paper-7-cheapest", "paper-8-symmetric"])("prices each control node of %s", (name) => {
    const { words, right } = posed(name);
    const pinned = right.costByControl.map(
      (_, node) => json(["tune", ...words, "--control", node]).cost.value,
    );
    expect(pinned).toEqual(near(right.costByControl, 1e-9));
    const { controlLags, costs } = json(["landscape", ...words]);
    expect(costs[controlLags.indexOf(0)]).toEqual(near(right.costByControl, 1e-9));
  });

  it("finds the paper's best control node at a lag of 0.1", () => {
    const { words, right } = posed("paper-8-sync");
    const costs = [0, 1, 2, 3, 4, 5, 6, 7].map(
      (node) => json(["tune", ...words, "--control", node, "--control-lag", 0.1]).cost.value,
    );
    expect(costs.indexOf(Math.min(...costs))).toBe(right["bestControlAtLag0.1"]);
    expect(Math.min(...costs)).toEqual(near(right["costAtLag0.1"], 1e-9));
    expect(json(["landscape", ...words, "--control-lag", 0.1]).costs).toEqual([near(costs, 1e-12)]);
  });

  it("prints an unstable cheapest member on request, and otherwise a stable one", () => {
    const [cheapest, right] = tune("cheapest-is-unstable", ["--allow-unstable"], 3);
    expectFigures(cheapest, right);
    expect(cheapest.stability.verdict).toBe("unstable");
    const [stable] = tune("cheapest-is-unstable");
    expect(stable.collectiveFrequency).toBeGreaterThan(-1.17);
    expect(stable.verification.maxError).toBeLessThan(1e-8);
    expect(stable.notes.join()).toContain("is unstable");
  });

  it("gives the least coupling when it is too weak", () => {
    const [{ error }, right] = tune("too-weak", [], 3);
    expect(error).toMatchObject({
      code: "weak-coupling",
      minimumCoupling: near(right.minimumCoupling),
    });
  });

  it.each([
    // Each of the pair needs its whole pull: sin α = ω.
    ["barely-enough", { lags: [-Math.PI / 2, Math.PI / 2] }],
    ["cancelling-field", {}],
  ])("calls %s marginal", (name, figures) => {
    const [result, right] = tune(name, [], 3);
    expectFigures(result, { ...right, ...figures });
    expect(result.stability.verdict).toBe(right.verdict);
  });
});

describe("the karate club", () => {
  it("has its linear state, alignment and functionability", () => {
    const { words, right } = posed("karate-analysis");
    expect(json(["predict", ...words, "--method", "linear"])).toMatchObject({
      phases: near(right.phases),
      alignment: near(right.alignment),
    });
    expect(json("rank karate --by functionability").scores).toEqual(near(right.functionability));
  });

  it.each([1, 2, 3])("has a proven best set of %i nodes", (count) => {
    const { words, right } = posed(`karate-select-${count}`);
    const { selected, mismatch, curve, proven } = json(["select", ...words]);
    expect(selected.map(Number).sort((a, b) => a - b)).toEqual(right.selected);
    expect([mismatch, curve[count - 1]]).toEqual(near([right.mismatch, right.mismatch]));
    expect(proven).toBe(true);
  });

  it("has a least change of weights, except for synchrony", () => {
    const [result, right] = tune("karate-weights");
    expectFigures(result, right);
    expect(result.verification.maxError).toBeLessThan(1e-8);
    expect(tune("karate-weights-sync", [], 3)[0].error).toMatchObject({
      code: "weights-infeasible",
      nodes: ["7", "22"],
    });
  });
});
