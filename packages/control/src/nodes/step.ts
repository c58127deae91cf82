import { dot, InputError } from "@ks/linalg";
import type { Response } from "../model/response.js";
import { type Box, type BoxMinimum, minimizeInBox } from "../numerics/box.js";
import { makeDefinite } from "../numerics/cholesky.js";
import { addCurvature, wallSlopes } from "./curvature.js";
import type { Point } from "./point.js";
import { sparseStep } from "./sparse-step.js";
import type { Task } from "./task.js";

/** The value near a point, over 1 + p², as a quadratic in the changes of some lags. */
export interface LocalModel {
  readonly nodes: readonly number[];
  readonly response: Response;
  /** M⁺ᵀ r. */
  readonly adjoint: Float64Array;
  /** Half the slope along each of the nodes' lags. */
  readonly gradient: Float64Array;
  /** The wall adds the square of its product with the changes. */
  readonly wallRow: Float64Array;
}

/** The best changes of the lags within a box, and the change of the value that they promise. */
export type Stepper = (box: Box) => BoxMinimum;

/** Up to this many nodes, a step takes a solve per node and a dense matrix. */
const DENSE_FIRST = 150;
/** It does so at need while nodes² · N is below this. */
const DENSE_AT_NEED = 2e9;
const MOST_DENSE_NUMBERS = 3e7;

/** Leaves out the nodes that a bound holds: the value may curve down along those. */
export function localModel(
  task: Task,
  point: Point,
  movable: readonly number[],
): LocalModel | null {
  const response = point.response();
  if (!response) return null;
  const { wall, lags, residual } = point;
  const adjoint = response.solver.solveTransposed(residual).x;
  const slopes = wall && wallSlopes(task, point, wall, response);
  const height = wall?.height ?? 0;
  const weight = dot(residual, residual) / (1 + height ** 2);
  const slopeAt = (i: number) =>
    -response.gains[i] * adjoint[i] + (slopes ? weight * height * slopes[i] : 0);
  const isHeld = (i: number) => Math.abs(lags[i]) >= task.maxLag && slopeAt(i) * lags[i] < 0;
  const nodes = movable.filter((i) => task.method === "linear" || !isHeld(i));
  const wallRow = Float64Array.from(nodes, (i) => (slopes ? Math.sqrt(weight) * slopes[i] : 0));
  return { nodes, response, adjoint, gradient: Float64Array.from(nodes, slopeAt), wallRow };
}

export function stepperAt(task: Task, point: Point, local: LocalModel): Stepper {
  const count = local.nodes.length;
  const { size } = task.network;
  const fits = count * size <= MOST_DENSE_NUMBERS;
  const sparse = count <= DENSE_FIRST && fits ? null : sparseStep(task, point, local);
  if (sparse) return sparse;
  if (fits && count ** 2 * size <= DENSE_AT_NEED) return denseStep(task, point, local);
  const limit = Math.floor(Math.min(MOST_DENSE_NUMBERS / size, Math.sqrt(DENSE_AT_NEED / size)));
  throw new InputError(
    "too-large",
    `The closest pattern for ${count} tuned nodes takes too much memory on this network. ` +
      `Tune at most ${limit} nodes, or all of them without a bound on the lags.`,
    { nodes: count, limit },
  );
}

function denseStep(task: Task, point: Point, local: LocalModel): Stepper {
  const { nodes, response, adjoint, gradient, wallRow } = local;
  const shifts = nodes.map((i) => response.column(i).map((shift) => -response.gains[i] * shift));
  const hessian = nodes.map(() => new Float64Array(nodes.length));
  for (let a = 0; a < nodes.length; a++) {
    for (let b = 0; b <= a; b++) {
      hessian[a][b] = dot(shifts[a], shifts[b]) + wallRow[a] * wallRow[b];
      hessian[b][a] = hessian[a][b];
    }
  }
  const scales = gradient.map((_, a) => hessian[a][a]);
  if (task.method === "exact") {
    addCurvature(task, point, hessian, { nodes, shifts, adjoint });
    for (let a = 0; a < nodes.length; a++) scales[a] = Math.max(scales[a], Math.abs(hessian[a][a]));
  }
  makeDefinite(hessian, scales);
  return (box) => minimizeInBox(hessian, gradient, box);
}
