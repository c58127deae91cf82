import { complete, fromMatrix, ring, withEdgeAttribute } from "@ks/graph";
import { expect, test } from "vitest";
import { changeSystem, checkSystem, LinearDynamics, restrictSystem } from "../src/internal.js";

const network = complete(3);
const delays = [
  [0, 1, 2],
  [3, 0, 4],
  [5, 6, 0],
];
const system = checkSystem({ network, delays });

test("delays come from a matrix of inputs, or from an edge attribute", () => {
  expect([...(system.delays ?? [])]).toEqual([1, 2, 3, 4, 5, 6]);
  expect(system.network.allToAllWeight).toBeNull();
  const named = checkSystem({ network: withEdgeAttribute(network, "tau", delays), delays: "tau" });
  expect(named.delays).toEqual(system.delays);
});

test.each([
  [delays.with(1, [3, 0, -4]), 'from node "2" to node "1" is -4'],
  [delays.with(2, [Number.POSITIVE_INFINITY, 6, 0]), 'from node "0" to node "2" is Infinity'],
  [{ edges: [[0, 1, 1]] as const }, 'from node "2" to node "0" is missing'],
  [delays.slice(1), "has 2 entries, not 3"],
  ["tau", 'no attribute "tau"'],
])("bad delays are refused with their place: %j", (bad, text) => {
  expect(() => checkSystem({ network, delays: bad })).toThrow(text);
});

test("each arc keeps its delay among fewer nodes, and under other weights", () => {
  expect([...(restrictSystem(system, [2, 0]).delays ?? [])]).toEqual([5, 2]);
  const fewer = fromMatrix([
    [0, 0, 2],
    [7, 0, 0],
    [0, 1, 0],
  ]);
  const changed = new LinearDynamics(system).with({ network: fewer }).system;
  expect([...(changed.delays ?? [])]).toEqual([2, 3, 6]);
  expect(changeSystem({ network, delays }, { network: fewer }).delays).toEqual(changed.delays);
  expect(() => changeSystem(changed, { network: ring(3) })).toThrow("is missing");
});
