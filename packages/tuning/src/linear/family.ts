import { absoluteStrengths } from "@ks/graph";
import {
  CANCELLED,
  type Family,
  fixedFrequency,
  type LagFamily,
  lagFamily,
} from "../family/family.js";
import { straightFamily } from "../family/straight.js";
import { type Problem, poseProblem } from "../problem.js";
import type { OscillatorSystem } from "../system.js";
import type { Target } from "../target-generator.js";

/** Lags that lock `target` in the linear model: α_i(Ω) = (b_i − Ω) / (K s_i), with b = ω − K L φ. */
export function linearFamily(system: OscillatorSystem, target: Target): LagFamily {
  const problem = poseProblem(system, { target });
  return lagFamily(linearChanges(problem), problem.lags);
}

/** The changes, to lags or frequencies, that lock the target in the linear model. O(N + E). */
export function linearChanges(problem: Problem): Family {
  const { network, frequencies, coupling, lags, target } = problem;
  const { strengths } = network;
  // The rate of each node on the target as things stand. It needs no change where Ω equals that.
  const roots = pull(problem).map(
    (sum, i) => frequencies[i] + coupling * (sum - strengths[i] * lags[i]),
  );
  if (problem.adjust === "frequencies") {
    return straightFamily({ roots, slopes: roots.map(() => 1) }, frequencies);
  }
  const absolute = absoluteStrengths(network);
  const immovable: number[] = [];
  const slopes = strengths.map((strength, i) => {
    if (Math.abs(strength) > CANCELLED * absolute[i]) return -1 / (coupling * strength);
    immovable.push(i);
    return 0;
  });
  const widest = target.reduce((most, phase) => Math.max(most, Math.abs(phase)), 0);
  const slack = (i: number) =>
    4 * Number.EPSILON * Math.abs(roots[i]) + CANCELLED * coupling * absolute[i] * widest;
  const frequency = fixedFrequency(network, immovable, roots, slack);
  const fixed = frequency === null ? null : { frequency, rounding: slack(immovable[0]) };
  return straightFamily({ roots, slopes }, lags, fixed);
}

/** −(L φ)_i = Σ_j W_ij (φ_j − φ_i). */
function pull({ network, target }: Problem): Float64Array {
  const { size, allToAllWeight } = network;
  if (allToAllWeight !== null) {
    const total = target.reduce((sum, phase) => sum + phase, 0);
    return target.map((phase) => allToAllWeight * (total - size * phase));
  }
  const { rowStarts, columns, values } = network.weights;
  const sums = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    let sum = 0;
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      sum += values[k] * (target[columns[k]] - target[i]);
    }
    sums[i] = sum;
  }
  return sums;
}
