// Second derivatives of the pulls F_i = Σ_j W_ij H(x_ij).
import { dot, entryRows } from "@ks/linalg";
import type { Rows } from "@ks/linalg/internal";
import type { Response } from "../response/response.js";
import { type Penalty, type Point, STEEPNESS } from "./point.js";

/**
 * The Hessian of Σ_i λ_i F_i, times a direction: a change of the phases, and a unit change of the lag
 * of `node`, if one is given. The product has a part along the phases and one along the lags.
 */
function hessianProduct(point: Point) {
  const { network, interaction } = point.dynamics;
  const { size, columns, values } = network.weights;
  const rows = entryRows(network.weights);
  const angle = point.dynamics.angles(point);
  const curvatures = values.map(
    (weight, k) => weight * interaction.curvature(angle(rows[k], columns[k], k)),
  );
  return (multipliers: Float64Array, direction: Float64Array, node = -1) => {
    const byPhase = new Float64Array(size);
    const byLag = new Float64Array(size);
    for (let k = 0; k < rows.length; k++) {
      const i = rows[k];
      const turn = direction[columns[k]] - direction[i] - (i === node ? 1 : 0);
      const term = curvatures[k] * multipliers[i] * turn;
      byPhase[columns[k]] += term;
      byPhase[i] -= term;
      byLag[i] -= term;
    }
    return { byPhase, byLag };
  };
}

/**
 * Adds to the Gauss-Newton matrix what makes it Newton's: Σ_ij λ_i W_ij H''(x_ij) δx_ij δx_ij, with
 * λ = M⁺ᵀ r. Without it the search crawls, since the residual stays large when few nodes are tuned.
 */
export function addCurvature(
  point: Point,
  hessian: Rows,
  parts: { nodes: readonly number[]; shifts: readonly Float64Array[]; adjoint: Float64Array },
): void {
  const { nodes, shifts, adjoint } = parts;
  const product = hessianProduct(point);
  nodes.forEach((node, a) => {
    const { byPhase, byLag } = product(adjoint, shifts[a], node);
    for (let b = 0; b <= a; b++) {
      hessian[a][b] += dot(byPhase, shifts[b]) + byLag[nodes[b]];
      hessian[b][a] = hessian[a][b];
    }
  });
}

/** The slope of the penalty along each lag. The stiffness σ changes by leftᵀ δM right. */
export function penaltySlopes(point: Point, { mode }: Penalty, response: Response) {
  const { byPhase, byLag } = hessianProduct(point)(mode.left, mode.right);
  const adjoint = response.solver.solveTransposed(byPhase).x;
  return byLag.map((own, i) => (STEEPNESS * (own - response.gains[i] * adjoint[i])) / mode.value);
}
