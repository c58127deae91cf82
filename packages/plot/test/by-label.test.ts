import { relabel, ring } from "@ks/graph";
import { expect, it } from "vitest";
import { perNode } from "../src/results/figures.js";

it.each([
  [{ 0: 6, 2: 5, length: 3 }],
  [new Map().set(0, 6).set("length", 3).set(2, 5)],
  [[5, 6, 3]],
])("draws the values %j on their nodes", (values) => {
  expect(perNode(relabel(ring(3), ["2", "0", "length"]), values)).toEqual([5, 6, 3]);
});
