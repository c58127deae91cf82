// Values by label must give what the same values give in node order.
import { weighted } from "@ks/cost";
import { relabel, ring } from "@ks/graph";
import { exactFamily, exactStability, predictExact, simulate, verify } from "@ks/nonlinear";
import { clusters, tuneLinear } from "@ks/tuning";
import { checkSystem } from "@ks/tuning/internal";
import { describe, expect, it } from "vitest";
import { nodeFailure, tune } from "../src/index.js";

const FREQUENCIES = [0.1, -0.05, 0, 0.08, -0.1];
const PHASES = [0, 0.1, 0.3, 0.2, -0.1];
const WHOLE = [1, 2, 3, 4, 5];

describe.each([
  [["length", "name", "generate", "__proto__", "0"]],
  [["4", "3", "2", "1", "0"]],
  [["0", "1", "2", "3", "length"]],
  [["name", "generate", "size", "get", "constructor"]],
])("on the nodes %j", (labels) => {
  const network = relabel(ring(5), labels);
  const entries = (values) => labels.map((label, i) => [label, values[i]]).reverse();
  const asKey = ([label, value]) => [/\d/.test(label) ? Number(label) : label, value];

  describe.each([
    ["an object", (values) => Object.fromEntries(entries(values))],
    ["a Map", (values) => new Map(entries(values).map(asKey))],
  ])("%s", (_, form) => {
    const system = (of) => ({ network, frequencies: of(FREQUENCIES), lags: of(PHASES) });
    const inOrder = (values) => values;

    it.each([
      [
        "the system",
        (of) => checkSystem({ ...system(of), inertia: of(WHOLE), damping: of(WHOLE) }),
      ],
      ["tune", (of) => tune(system(of), { target: of(PHASES), cost: weighted(of(WHOLE)) })],
      ["a family", (of) => exactFamily(system(of), of(PHASES)).lagsAt(0)],
      ["a start", (of) => simulate(system(of), { start: of(PHASES), duration: 1 }).phases],
      ["a prediction", (of) => predictExact(system(of), { start: of(PHASES) })],
      ["stability", (of) => exactStability(system(of), { phases: of(PHASES) })],
      ["verify", (of) => verify(system(of), { target: of(PHASES), lags: of(PHASES) })],
      ["a failure", (of) => nodeFailure(system(of), { target: of(PHASES), without: [labels[1]] })],
    ])("serves %s", async (_, compute) => {
      expect(await compute(form)).toEqual(await compute(inOrder));
    });

    it("names the groups of clusters", () => {
      const groups = ["a", "a", "b", "b", "a"];
      const { target } = tuneLinear({ network }, { target: clusters(form(groups), [0, 0.5]) });
      expect([...target].map(Math.abs)).toEqual([0, 0, 0.5, 0.5, 0]);
    });
  });
});

describe("values by label", () => {
  const network = relabel(ring(3), ["a", "1", "toString"]);

  it.each([
    [
      { a: 1, 1: 2 },
      { code: "missing-value", missing: ["toString"] },
    ],
    [
      { A: 1, 1: 2, toString: 3 },
      { code: "unknown-node", unknown: ["A"], missing: ["a"] },
    ],
    [new Map().set("a", 1).set(1, 2).set("1", 3), { code: "repeated-label", label: "1" }],
    [{ a: 1, 1: "2", toString: 3 }, { node: "1" }],
  ])("are refused as %j", (values, fault) => {
    const error = expect.objectContaining(fault);
    expect(() => tuneLinear({ network, frequencies: values }, {})).toThrow(error);
    expect(() => tuneLinear({ network }, { target: values })).toThrow(error);
  });

  it("are refused in a cost too", () => {
    expect(() => weighted({ a: -1 })).toThrow(/Weight "a"/);
    expect(() => tuneLinear({ network }, { cost: weighted({ a: 1, 1: 1 }) })).toThrow(/"toString"/);
  });

  it("leave an object with indices and a length in node order", () => {
    const frequencies = { 0: 3, 1: 2, 2: 1, length: 3, unit: "Hz" };
    expect([...checkSystem({ network, frequencies }).frequencies]).toEqual([3, 2, 1]);
  });

  it("leave a broken plugin its own message", () => {
    for (const target of [{}, { name: "mine" }, { generate: () => [0, 0, 0] }]) {
      expect(() => tuneLinear({ network }, { target })).toThrow(/not an object with a name/);
    }
  });
});
