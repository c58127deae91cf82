import { verify } from "@ks/nonlinear";
import { expect, it } from "vitest";
import { delayedSystem } from "../../nonlinear/test/delayed-systems.js";
import { tune } from "../src/index.js";

it.each([
  ["an edge drops out", 45],
  ["the two arcs of an edge have different delays", 20],
])("saved weights lock the delayed system where %s", async (_, seed) => {
  const { system, target } = delayedSystem(seed);
  const result = await tune(system, { target, adjust: "weights", keep: 0 });
  expect(result.reached).toBe(true);
  expect(verify(system, JSON.parse(JSON.stringify(result))).maxError).toBeLessThan(1e-6);
});
