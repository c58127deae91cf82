// A user's script from start to end: reads PROBLEM, simulates it, and writes the phases to OUTPUT.
import { writeFileSync } from "node:fs";
import { simulate } from "@ks/nonlinear";
import { readProblem } from "../simulation/problem.js";

const [input, output] = process.argv.slice(2);
const problem = readProblem(input);
const { phases } = simulate(problem, { start: problem.start, duration: problem.duration });
writeFileSync(output, phases);
