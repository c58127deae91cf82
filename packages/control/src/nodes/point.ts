import { dot } from "@ks/linalg";
import { sineStability } from "@ks/nonlinear/internal";
import { wrapPhase } from "@ks/tuning";
import { type LockedState, linearPhases } from "@ks/tuning/internal";
import { deviation } from "../model/deviation.js";
import { lockNear, restores } from "../model/lock.js";
import { orNull } from "../model/model.js";
import { type Response, responseAt } from "../model/response.js";
import { type SoftestMode, softestMode } from "../model/stiffness.js";
import type { Task } from "./task.js";

/** A setting of all lags, with the state that it locks. */
export interface Point extends LockedState {
  readonly lags: Float64Array;
  /** The deviation r from the target. */
  readonly residual: Float64Array;
  /** What is minimised: ‖r‖² (1 + p²), where p is the height of the wall. */
  readonly value: number;
  /** `null` unless the state is too soft. */
  readonly wall: Wall | null;
  /** `null` where the Jacobian is singular. */
  response(): Response | null;
}

/**
 * The closest pattern can lie where the lock is lost, and no real system could hold it. So a wall
 * p = STEEPNESS · ln(least stiffness / stiffness) rises there, along which the search can slide.
 */
export interface Wall {
  readonly height: number;
  readonly mode: SoftestMode;
}

export const STEEPNESS = 3;
/** An oscillating mode is not seen by the wall. It must decay at this share of the least stiffness. */
const LEAST_DECAY = 0.1;

export function pointOf(task: Task, lags: Float64Array, state: LockedState): Point {
  const { phases, collectiveFrequency } = state;
  const model = { ...task, lags };
  let known: Response | null | undefined;
  const response = () => {
    if (task.method === "linear") return task.linear();
    if (known === undefined) known = orNull(() => responseAt(model, phases));
    return known;
  };
  const residual = deviation(phases, task.target, task.method);
  const point = { lags, phases, collectiveFrequency, residual, response, wall: null };
  const squares = dot(residual, residual);
  if (task.method === "linear" || task.margin === 0 || restores(model, phases, task.margin)) {
    return { ...point, value: squares };
  }
  const least = task.leastStiffness();
  const solver = response()?.solver;
  const mode = solver && orNull(() => softestMode(solver, phases.length, 1e-12, least));
  if (!mode) return { ...point, value: Infinity };
  if (mode.value >= least) return { ...point, value: squares };
  const height = STEEPNESS * Math.log(least / mode.value);
  return { ...point, value: squares * (1 + height ** 2), wall: { height, mode } };
}

export function linearPoint(task: Task, lags: Float64Array): Point {
  return pointOf(task, lags, linearPhases({ ...task, lags }));
}

/** The point with these lags that continues `from`, or `null` if the lock ends on the way. */
export function moveTo(task: Task, from: Point, lags: Float64Array): Point | null {
  if (task.method === "linear") return linearPoint(task, lags);
  const response = from.response();
  const state = response && lockNear({ ...task, lags }, from.phases, response.solver);
  return state && pointOf(task, lags, state);
}

/** Whether a point may be an answer. The linear model's stability does not depend on the lags. */
export function holds(task: Task, point: Point): boolean {
  const model = { ...task, lags: point.lags };
  if (task.method === "linear" || restores(model, point.phases)) return true;
  const { verdict, growthRate } = sineStability(model, point.phases);
  const needed = LEAST_DECAY * task.coupling * task.leastStiffness();
  return verdict === "stable" && (growthRate === null || -growthRate >= needed);
}

/** The change from the present lags. */
export function changesOf(task: Task, lags: Float64Array): Float64Array {
  const changes = lags.map((lag, i) => lag - task.lags[i]);
  return task.method === "exact" ? changes.map(wrapPhase) : changes;
}

/** Sums of squares within this share of each other are equal, as are mismatches below 1e-11 rad. */
const EQUALLY_CLOSE = 1e-10;

/** The largest difference from `value` that still counts as a tie. */
export function tieWidth(task: Task, value: number): number {
  return EQUALLY_CLOSE * value + 1e-22 * task.network.size;
}

/** Whether `a` is closer to the target than `b`, or as close and cheaper. */
export function isBetter(task: Task, a: Point, b: Point | null): boolean {
  if (!b) return a.value < Infinity;
  if (Math.abs(a.value - b.value) > tieWidth(task, b.value)) return a.value < b.value;
  const [own, other] = [a, b].map(({ lags }) => task.price.of(changesOf(task, lags)));
  return own + 1e-6 * Math.abs(own) < other;
}
