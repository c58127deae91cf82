// A user's script from start to end: reads PROBLEM, simulates it, and writes the phases to OUTPUT.
// A third word gives options as JSON.
import { writeFileSync } from "node:fs";
import { simulate } from "@ks/nonlinear";
import { readProblem } from "../simulation/problem.js";

const [input, output, options = "{}"] = process.argv.slice(2);
const problem = readProblem(input);
const { phases } = simulate(problem, {
  ...JSON.parse(options),
  start: problem.start,
  duration: problem.duration,
});
writeFileSync(output, phases);
