// Reads PROBLEM, whose start is locked at the frequency of its first node, and prints its stability.
import { modelOf } from "@ks/nonlinear/internal";
import { checkSystem } from "@ks/tuning/internal";
import { readProblem } from "../simulation/problem.js";

const problem = readProblem(process.argv[2]);
const dynamics = new (modelOf("exact"))(checkSystem(problem));
const state = { phases: problem.start, collectiveFrequency: problem.frequencies[0] };
console.log(
  JSON.stringify({ ...dynamics.stability(state), isProven: dynamics.provesStable(state) }),
);
