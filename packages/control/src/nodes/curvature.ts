// Second derivatives of the locking equations F_i = Σ_j W_ij sin a_ij, with a_ij = φ_j − φ_i − α_i.
import { dot, entryRows } from "@ks/linalg";
import type { Response } from "../model/response.js";
import type { Rows } from "../numerics/cholesky.js";
import { type Point, STEEPNESS, type Wall } from "./point.js";
import type { Task } from "./task.js";

/** ∂/∂φ and ∂/∂α of Σ_ij W_ij sin(a_ij) · load(i, j) · a_ij, where only the last a varies. */
function bending(task: Task, { phases, lags }: Point) {
  const { size, columns, values } = task.network.weights;
  const rows = entryRows(task.network.weights);
  const sines = values.map(
    (weight, k) => weight * Math.sin(phases[columns[k]] - phases[rows[k]] - lags[rows[k]]),
  );
  return (weights: Float64Array, shape: Float64Array, node = -1) => {
    const byPhase = new Float64Array(size);
    const byLag = new Float64Array(size);
    for (let k = 0; k < rows.length; k++) {
      const i = rows[k];
      const load = sines[k] * weights[i] * (shape[columns[k]] - shape[i] - (i === node ? 1 : 0));
      byPhase[columns[k]] += load;
      byPhase[i] -= load;
      byLag[i] -= load;
    }
    return { byPhase, byLag };
  };
}

/**
 * Adds to the Gauss-Newton matrix what makes it Newton's: −Σ_ij λ_i W_ij sin(a_ij) δa_ij δa_ij, with
 * λ = M⁺ᵀ r. Without it the search crawls, since the residual stays large when few nodes are tuned.
 */
export function addCurvature(
  task: Task,
  point: Point,
  hessian: Rows,
  parts: { nodes: readonly number[]; shifts: readonly Float64Array[]; adjoint: Float64Array },
): void {
  const { nodes, shifts, adjoint } = parts;
  const bend = bending(task, point);
  nodes.forEach((node, a) => {
    const { byPhase, byLag } = bend(adjoint, shifts[a], node);
    for (let b = 0; b <= a; b++) {
      hessian[a][b] -= dot(byPhase, shifts[b]) + byLag[nodes[b]];
      hessian[b][a] = hessian[a][b];
    }
  });
}

/** The slope of the wall along each lag, from δσ = leftᵀ δM right. */
export function wallSlopes(task: Task, point: Point, { mode }: Wall, response: Response) {
  const { byPhase, byLag } = bending(task, point)(mode.left, mode.right);
  const adjoint = response.solver.solveTransposed(byPhase).x;
  return byLag.map((own, i) => (-STEEPNESS * (own - response.gains[i] * adjoint[i])) / mode.value);
}
