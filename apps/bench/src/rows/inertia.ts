// A run with inertia and shifts against Boost.odeint.
import { type Line, speedLine } from "../harness/line.js";
import { compiled } from "../harness/tools.js";
import { atEqualError, externalPeer } from "../simulation/equal-error.js";
import { swingingProblem } from "../simulation/problem.js";

export default async function* (): AsyncIterable<Line> {
  const odeint = compiled("odeint.cpp", ["-O3", "-march=native", "-DNDEBUG", "-DINERTIA"]);
  const problem = swingingProblem(10_000);
  const { work, ...measured } = await atEqualError(problem, externalPeer(odeint, problem));
  yield speedLine({
    work: `${work}, with inertia and shifts`,
    against: "Boost.odeint dopri5, sin and cos per node, complex weights, `-O3 -march=native`",
    goal: { faster: 3 },
    ...measured,
  });
}
