import type { Box } from "@ks/linalg/internal";
import { changesOf, type Point } from "./point.js";
import type { Task } from "./task.js";

type BySide = readonly [falling: Float64Array, rising: Float64Array];

/** The cost near a point as a parabola along each lag, on either side. */
export interface CostModel {
  readonly slopes: BySide;
  /** Never negative. */
  readonly curvatures: BySide;
  /** How far each lag may go, in radians, before it leaves the box or may meet a kink. */
  readonly rooms: BySide;
}

/** In radians: the step of the differences, and the distance within which a kink counts as reached. */
const [DIFFERENCE, AT_KINK] = [1e-4, 1e-9];
/** A value within this share of its lower bound is proven least. */
const GAP = 1e-6;

/** By differences of `costOf`, which takes steps of these nodes' lags. */
export function costModel(
  task: Task,
  from: Point,
  nodes: readonly number[],
  box: Box,
  costOf: (x: Float64Array) => number,
): CostModel {
  const none = new Float64Array(nodes.length);
  const here = costOf(none);
  const [falling, rising] = [-1, 1].map((side) => {
    const [slopes, curvatures, rooms] = [none.slice(), none.slice(), none.slice()];
    nodes.forEach((i, a) => {
      // Costs have their kinks where a lag is unchanged, or is 0.
      const kinks = (task.price.marginal ? [task.present[i]] : [task.present[i], 0])
        .map((lag) => side * task.dynamics.principal(lag - from.lags[i]))
        .filter((distance) => distance > AT_KINK);
      const room = Math.min(side < 0 ? -box.low[a] : box.high[a], ...kinks);
      const h = side * Math.min(DIFFERENCE, room / 2);
      if (room < AT_KINK) return;
      const [one, two] = [h, 2 * h].map((x) => costOf(none.with(a, x)) - here);
      if (!Number.isFinite(one + two)) return;
      const bend = two - 2 * one;
      const isBent = bend > 16 * Number.EPSILON * Math.abs(here);
      slopes[a] = (one - (isBent ? bend / 2 : 0)) / h;
      curvatures[a] = isBent ? bend / h ** 2 : 0;
      rooms[a] = room;
    });
    return { slopes, curvatures, rooms };
  });
  return {
    slopes: [falling.slopes, rising.slopes],
    curvatures: [falling.curvatures, rising.curvatures],
    rooms: [falling.rooms, rising.rooms],
  };
}

/**
 * Whether a convex value, with half these slopes, is least at these lags within a convex cost's budget.
 * Both lie above their tangents. So for any λ ≥ 0, the least of the one tangent plus λ times the other's
 * excess over the budget is a lower bound, and that splits into a term for each node.
 */
export function isLeastWithinBudget(
  task: Task,
  nodes: readonly number[],
  lags: Float64Array,
  slopes: Float64Array,
  value: number,
): boolean {
  const { price, limits, present, maxLag } = task;
  const changes = changesOf(task, lags);
  const unspent = limits.maxCost - price.of(changes, 0);
  const prices = price.marginal?.(changes);
  if (!prices) return false;
  const gapAt = (multiplier: number) =>
    nodes.reduce((gap, i, a) => {
      const height = (change: number) =>
        slopes[a] * change + multiplier * prices[i] * Math.abs(change);
      const reach = limits.reachOf(i);
      const low = Math.max(reach[0], -maxLag - present[i]);
      const high = Math.min(reach[1], maxLag - present[i]);
      const corners = [low, high, Math.min(high, Math.max(low, 0))];
      return gap + height(changes[i]) - Math.min(...corners.map(height));
    }, multiplier * unspent);
  const multipliers = [0, ...nodes.map((i, a) => Math.abs(slopes[a]) / prices[i])];
  return multipliers.some((multiplier) => 2 * gapAt(multiplier) <= GAP * value);
}
