// Simulation with delays, as whole processes, against two fixed-step peers in C++.
import { type Line, speedLine } from "../harness/line.js";
import { race } from "../harness/race.js";
import { type Command, compiled, run, workFile } from "../harness/tools.js";
import { connectomeCommand, connectomeProblem } from "../simulation/connectome.js";
import { furthestFrom, ours } from "../simulation/equal-error.js";
import { readVector, writeProblem } from "../simulation/problem.js";

const STEP = 1e-4;
const NOISE = 0.1;
/** Loose for ks, and still far more accurate than delays that are rounded to the step. */
const TOLERANCE = 1e-4;
const FLAGS = ["-O3", "-march=native"];

export default async function* (): AsyncIterable<Line> {
  const problem = await connectomeProblem();
  const files = [writeProblem(workFile("problem"), problem), workFile("phases")];
  const ks = (...flags: string[]) => [...connectomeCommand(problem), ...flags];
  const euler = [...compiled("delayed-euler.cpp", FLAGS), ...files, String(STEP)];
  const ring = [...compiled("delayed-ring.cpp", [...FLAGS, "-ffast-math"]), ...files, String(STEP)];
  const reference = ours(problem, { tolerance: 1e-11 });

  async function compare(commands: readonly Command[]) {
    const errors = commands.map(() => Infinity);
    const contestants = commands.map((command, k) => () => {
      const begun = performance.now();
      const printed = run(command);
      const seconds = (performance.now() - begun) / 1000;
      const phases = command.includes("--json") ? JSON.parse(printed).phases : readVector(files[1]);
      errors[k] = furthestFrom(reference, phases);
      return seconds;
    });
    return { seconds: await race(contestants, 3), errors };
  }

  const work = "`ks simulate`, 94 regions with delays for 10 s";
  const byEuler = "C++, Euler with one sine for each arc";
  const { seconds, errors } = await compare([
    ks(`--tolerance=${TOLERANCE}`),
    ks(),
    [...euler, "0"],
    ring,
  ]);
  for (const [peer, against, faster] of [
    [2, byEuler, 10],
    [3, "C++, Adams-Bashforth on a ring of sines and cosines", 1],
  ] as const) {
    const figures = (own: number) => ({
      against,
      seconds: [seconds[own], seconds[peer]],
      errors: [errors[own], errors[peer]],
    });
    yield speedLine({
      work: `${work}, tolerance ${TOLERANCE.toExponential()}`,
      ...figures(0),
      goal: { faster },
      mostError: Number(errors[peer].toPrecision(2)),
    });
    yield speedLine({ work: `${work}, default tolerance`, ...figures(1) });
  }

  const noisy = await compare([
    ks(`--step=${STEP}`, `--noise=${NOISE}`),
    [...euler, String(NOISE)],
  ]);
  yield speedLine({
    work: `${work}, with noise at the same step`,
    against: byEuler,
    seconds: noisy.seconds,
    goal: { faster: 3 },
  });
}
