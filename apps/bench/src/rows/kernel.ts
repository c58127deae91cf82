// One evaluation of the right-hand side, against C.
import { simdKernel } from "@ks/nonlinear/internal";
import { checkSystem } from "@ks/tuning/internal";
import { type Comparison, type Line, speedLine } from "../harness/line.js";
import { race, timed } from "../harness/race.js";
import { compiled, run, workFile } from "../harness/tools.js";
import { type Problem, randomProblem, readVector, writeProblem } from "../simulation/problem.js";

const NATIVE = ["-O3", "-march=native"];

export default async function* (): AsyncIterable<Line> {
  const weighted = randomProblem(10_000);
  const work = "Right-hand side, 10,000 nodes with ten inputs each";
  yield speedLine({
    work,
    against: "C, one `sin` per edge, `-O3 -march=native`",
    goal: { faster: 10 },
    ...(await against(weighted, "edge-sines.c", NATIVE, 100)),
  });
  const perNode = "C, sin and cos per node, `-O3 -march=native -ffast-math`";
  const fastMath = [...NATIVE, "-ffast-math"];
  yield speedLine({
    work,
    against: perNode,
    goal: { within: 1.5 },
    ...(await against(weighted, "node-sines.c", fastMath, 1000)),
  });
  yield speedLine({
    work: `${work}, unweighted`,
    against: `${perNode}, without weights too`,
    goal: { within: 1.5 },
    ...(await against(
      randomProblem(10_000, false),
      "node-sines.c",
      [...fastMath, "-DUNWEIGHTED"],
      1000,
    )),
  });
}

async function against(
  problem: Problem,
  source: string,
  flags: readonly string[],
  repeats: number,
): Promise<Pick<Comparison, "seconds" | "errors">> {
  const files = [writeProblem(workFile("problem"), problem), workFile("velocities")];
  const peer = [...compiled(source, flags), ...files, String(repeats)];
  const kernel = simdKernel(checkSystem(problem), "nonlinear");
  if (!kernel) throw new Error("This engine has no WebAssembly SIMD.");
  const [phases, out] = [kernel.vectors.allocate(), kernel.vectors.allocate()];
  phases.set(Float64Array.from(kernel.nodes, (node) => problem.start[node]));
  const seconds = await race(
    [timed(() => kernel.forces(phases, out), 1000), () => Number(run(peer))],
    15,
  );

  const theirs = readVector(files[1]);
  const errors = [0, 0];
  for (const [slot, node] of kernel.nodes.entries()) {
    const exact = velocity(problem, node);
    errors[0] = Math.max(errors[0], Math.abs(out[slot] - exact));
    errors[1] = Math.max(errors[1], Math.abs(theirs[node] - exact));
  }
  return { seconds, errors };
}

/** The equation as it is written. */
function velocity({ network, coupling, frequencies, lags, start }: Problem, i: number): number {
  const { rowStarts, columns, values } = network.weights;
  let sum = 0;
  for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
    sum += values[k] * Math.sin(start[columns[k]] - start[i] - lags[i]);
  }
  return frequencies[i] + coupling * sum;
}
