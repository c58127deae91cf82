import type { ChangeLines } from "@ks/cost";
import { findBoundary } from "@ks/linalg";
import type { Price } from "../price.js";
import { clamp, type Family, type Interval } from "./family.js";

/**
 * The family whose change at node i is `slopes[i] · (Ω − roots[i])`, on top of the setting `present`.
 * `fixed` is the Ω that immovable nodes set, if any do.
 */
export function straightFamily(
  lines: ChangeLines,
  present: Float64Array,
  fixed: { readonly frequency: number; readonly rounding: number } | null = null,
): Family {
  const { roots, slopes } = lines;
  const frequencyAt = (node: number, change: number) => roots[node] + change / slopes[node];
  const changesAt = (frequency: number, out: Float64Array) => {
    for (let i = 0; i < out.length; i++) out[i] = slopes[i] * (frequency - roots[i]);
    return out;
  };
  const size = roots.reduce((most, root) => Math.max(most, Math.abs(root)), 0);
  return {
    ranges: [fixed ? [fixed.frequency, fixed.frequency] : [-Infinity, Infinity]],
    rounding: 4 * Number.EPSILON * size + (fixed?.rounding ?? 0),
    roots: roots.map((root, i) => (slopes[i] === 0 ? NaN : root)),
    lines,
    isMonotone: true,
    minimumCoupling: null,
    isMovable: (node) => slopes[node] !== 0,
    principal: (setting) => setting + 0,
    changesAt,
    frequenciesAt: (node, change) => [frequencyAt(node, change)],
    excess(node, maxLag) {
      const ends = [-maxLag, maxLag].map((lag) => frequencyAt(node, lag - present[node]));
      return [
        [-Infinity, Math.min(...ends)],
        [Math.max(...ends), Infinity],
      ];
    },
    prove(price, interval) {
      if (price.minimizeOnLines) {
        const best = price.minimizeOnLines(lines);
        // Only a convex cost is sure to be cheapest at the nearest end.
        if (price.marginal || best === clamp(best, interval)) return clamp(best, interval);
      }
      if (!price.marginal) return null;
      return clamp(convexMinimum(lines, changesAt, price.marginal), interval);
    },
  };
}

/** The least and the greatest of the numbers that are not NaN. */
export function hull(values: Float64Array): Interval {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return [low, high];
}

/** A convex cost of straight lines is convex in Ω, and is least where its slope stops being negative. */
function convexMinimum(
  { roots, slopes }: ChangeLines,
  changesAt: Family["changesAt"],
  marginal: NonNullable<Price["marginal"]>,
): number {
  const changes = new Float64Array(roots.length);
  const fall = (frequency: number) => {
    const prices = marginal(changesAt(frequency, changes));
    let sum = 0;
    for (let i = 0; i < roots.length; i++) {
      sum += prices[i] * Math.abs(slopes[i]) * (frequency < roots[i] ? 1 : -1);
    }
    return sum;
  };
  // Outside the roots, every change grows.
  const [low, high] = hull(roots).map((x) => ({ x, value: fall(x) }));
  if (low.value <= 0) return low.x;
  const steepest = slopes.reduce((most, slope) => Math.max(most, Math.abs(slope)), 0);
  return findBoundary(fall, high, low, Number.EPSILON * Math.min(high.x - low.x, 1 / steepest));
}
