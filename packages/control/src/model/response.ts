import type { Network } from "@ks/graph";
import { absoluteStrengths } from "@ks/graph";
import { type LaplacianSolver, laplacianSolver } from "@ks/linalg";
import { fieldsOf, sineJacobian } from "@ks/nonlinear/internal";
import { CANCELLED, factoredLaplacian } from "@ks/tuning/internal";
import type { Model } from "./model.js";

/**
 * How a locked state answers a small change of lags: δφ = −M⁺ (g ∘ δα). In the linear model M is the
 * Laplacian and g the strengths. In the sine model each weight is taken times cos(φ_j − φ_i − α_i).
 */
export interface Response {
  /** For M. */
  readonly solver: LaplacianSolver;
  /** g. */
  readonly gains: Float64Array;
  /** M⁺ e_node, which must not be changed. */
  column(node: number): Float64Array;
}

/** Each cache of vectors holds up to this many numbers, and drops its oldest. */
const CACHED_NUMBERS = 4e6;

/** Remembers the vectors that `compute` gives, each of this length. */
export function cached(length: number, compute: (key: number) => Float64Array) {
  const known = new Map<number, Float64Array>();
  return (key: number): Float64Array => {
    const vector = known.get(key) ?? compute(key);
    known.set(key, vector);
    if (known.size * length > CACHED_NUMBERS) known.delete(known.keys().next().value as number);
    return vector;
  };
}

/** M⁺ e_node. */
export function solveUnit(solver: LaplacianSolver, size: number, node: number): Float64Array {
  const unit = new Float64Array(size);
  unit[node] = 1;
  return solver.solve(unit).x;
}

function responseOf(solver: LaplacianSolver, gains: Float64Array): Response {
  const size = gains.length;
  return { solver, gains, column: cached(size, (node) => solveUnit(solver, size, node)) };
}

/** The same at every state. A strength that is zero up to rounding gives no gain. */
export function linearResponse(network: Network): Response {
  const absolute = absoluteStrengths(network);
  const gains = network.strengths.map((s, i) => (Math.abs(s) > CANCELLED * absolute[i] ? s : 0));
  return responseOf(factoredLaplacian(network), gains);
}

/** Throws a `NoSolutionError` at a state whose Jacobian is singular. */
export function responseAt(model: Model, phases: Float64Array): Response {
  if (model.method === "linear") return linearResponse(model.network);
  const { amplitudes, angles } = fieldsOf(model.network, phases);
  const gains = amplitudes.map((amplitude, i) => amplitude * Math.cos(angles[i] - model.lags[i]));
  return responseOf(laplacianSolver(sineJacobian({ ...model, coupling: -1 }, phases)), gains);
}

/** Roughly the multiplications in one solve, for deciding what is cheap and what to refuse. */
export function solveWork({ size, arcs }: Network, solver: LaplacianSolver): number {
  if (solver.method === "closed-form") return 10 * size;
  // An iterative solver finds its route during its first solve.
  if (solver.method !== "direct") solveUnit(solver, size, 0);
  const passes = { direct: 10, "gauss-seidel": 40, jacobi: 60, "approximate-cholesky": 150 };
  return passes[solver.method] * (size + arcs);
}

/** Some minutes of multiplications. A call that would take more is refused. */
export const MOST_WORK = 1e11;
