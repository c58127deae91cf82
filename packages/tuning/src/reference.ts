import { listLabels } from "@ks/graph";
import { InputError } from "@ks/linalg";
import { inverse, Matrix } from "ml-matrix";
import { badOption, type Control, type GoalOptions, poseProblem } from "./problem.js";
import type { OscillatorSystem } from "./system.js";

/** The dense route holds several N × N matrices and takes O(N³). */
const MOST_NODES = 4000;

/** Options of {@link denseLinearLags}. */
export interface DenseOptions extends Omit<GoalOptions, "cost"> {
  readonly control: Control;
}

/**
 * The paper's own route to the lags (its section III), as a reference for `tuneLinear`:
 * κ̃ = (M̃ D̃_s)⁻¹ (Δω̃/K − L̃ φ̃ − α_C M̃ s) and α = κ + α_C, in radians. M removes the mean, and a
 * tilde drops a row and the control node's column. The paper takes M L = L, which holds only for
 * undirected networks; this applies M to L φ too, and so holds for all.
 */
export function denseLinearLags(system: OscillatorSystem, options: DenseOptions): Float64Array {
  const { network, frequencies, coupling, target, control } = poseProblem(system, options);
  const { size, strengths } = network;
  if (!control) throw badOption("The dense route needs a control node. Give control: { node }.");
  if (size > MOST_NODES) {
    throw new InputError(
      "too-large",
      `The dense route takes at most ${MOST_NODES} nodes, and there are ${size}. Use tuneLinear.`,
      { nodes: size, limit: MOST_NODES },
    );
  }
  const laplacian = Matrix.diag([...strengths]);
  const { rowStarts, columns, values } = network.weights;
  for (let i = 0; i < size; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      laplacian.set(i, columns[k], laplacian.get(i, columns[k]) - values[k]);
    }
  }
  const column = (vector: Float64Array) => Matrix.columnVector([...vector]);
  const centring = Matrix.eye(size).sub(1 / size);
  const rightSide = centring.mmul(
    column(frequencies)
      .div(coupling)
      .sub(laplacian.mmul(column(target)))
      .sub(column(strengths).mul(control.lag)),
  );
  const reduced = centring
    .clone()
    .mulRowVector([...strengths])
    .removeRow(0)
    .removeColumn(control.node);
  const fixed = network.labels.filter((_, i) => i !== control.node && strengths[i] === 0);
  if (fixed.length > 0) {
    throw new InputError(
      "zero-strength",
      `The reduced matrix is singular, as the strength of ${listLabels(fixed)} is 0. Use tuneLinear.`,
      { nodes: fixed },
    );
  }
  const differences = inverse(reduced).mmul(rightSide.removeRow(0)).to1DArray();
  differences.splice(control.node, 0, 0);
  return Float64Array.from(differences, (difference) => difference + control.lag);
}
