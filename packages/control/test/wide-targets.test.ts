// The seeds are those on which the usual starts alone end in a poor local minimum.
import { verify } from "@ks/nonlinear";
import { expect, test } from "vitest";
import { selectNodes, tuneNodes } from "../src/index.js";
import { bruteForce, wideProblem } from "./brute-force.js";

function expectAsClose({ system }, tuning, least) {
  expect(least).toBeLessThan(Infinity);
  expect(tuning.mismatch).toBeLessThan(1.01 * least);
  expect(verify(system, tuning, { fromPresent: false }).mismatch).toBeCloseTo(tuning.mismatch, 6);
}

test.each([11, 64, 110, 134])("given nodes come as close as brute force, seed %d", (seed) => {
  const problem = wideProblem(seed);
  const { system, target, nodes } = problem;
  const tuning = tuneNodes(system, { target, nodes: nodes.map(String) });
  expectAsClose(problem, tuning, bruteForce(problem, nodes, 1200));
});

test.each([69, 70])("chosen nodes come as close as brute force, seed %d", (seed) => {
  const problem = wideProblem(seed);
  const { system, target, count, sets } = problem;
  const least = Math.min(...sets.map((nodes) => bruteForce(problem, nodes, 200)));
  expectAsClose(problem, selectNodes(system, { target, count }), least);
});
