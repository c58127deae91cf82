// Mehrotra (1992), "On the implementation of a primal-dual interior point method", for a box.
import { dot } from "../solve/vector.js";
import type { Box } from "./box.js";

/** A convex quadratic that is known through its gradient and through solves with its Hessian H. */
export interface ImplicitQuadratic {
  gradientAt(x: Float64Array): Float64Array;
  /** b ↦ (H + diag(shift))⁻¹ b, or `null` if that cannot be factored. */
  solverFor(shift: Float64Array): ((b: Float64Array) => Float64Array) | null;
}

const MOST_STEPS = 100;
/** Each step goes this share of the way to the boundary. */
const TO_BOUNDARY = 0.995;
/** A variable within this share of the box's width of a bound is put on it. */
const ON_BOUND = 1e-9;

/** Minimises a quadratic over a finite box with low < high, to within `tolerance` of its least value. */
export function interiorPoint(quadratic: ImplicitQuadratic, box: Box, tolerance: number) {
  const { low, high } = box;
  const size = low.length;
  const widths = high.map((end, a) => end - low[a]);
  // The first half of each array is for the lower bounds, and the second for the upper ones.
  const sign = (k: number) => (k < size ? 1 : -1);
  let slacks = new Float64Array(2 * size).map((_, k) => widths[k % size] / 2);
  const position = () => low.map((end, a) => end + slacks[a]);
  let gradient = quadratic.gradientAt(position());
  const spare = gradient.reduce((sum, g, a) => sum + Math.abs(g) * widths[a], tolerance) / size;
  let duals = slacks.map((slack, k) => Math.max(0, sign(k) * gradient[k % size]) + spare / slack);

  let gap = dot(slacks, duals);
  for (let count = 0; count < MOST_STEPS && gap > tolerance; count++) {
    const shift = low.map((_, a) => duals[a] / slacks[a] + duals[size + a] / slacks[size + a]);
    const solve = quadratic.solverFor(shift);
    if (!solve) break;
    /** The Newton step towards slack · dual = `products`, and how much of it keeps both positive. */
    const stepTo = (products: Float64Array) => {
      const push = (k: number) => products[k] / slacks[k];
      const dx = solve(gradient.map((g, a) => push(a) - push(size + a) - g));
      const ds = slacks.map((_, k) => sign(k) * dx[k % size]);
      const dz = duals.map((dual, k) => push(k) - dual - (dual * ds[k]) / slacks[k]);
      const hardest = ds.reduce(
        (most, d, k) => Math.max(most, -d / slacks[k], -dz[k] / duals[k]),
        0,
      );
      const share = Math.min(1, TO_BOUNDARY / hardest);
      const next = [
        slacks.map((s, k) => s + share * ds[k]),
        duals.map((z, k) => z + share * dz[k]),
      ];
      return { ds, dz, next, gap: dot(next[0], next[1]) };
    };
    const guess = stepTo(new Float64Array(2 * size));
    const centre = ((guess.gap / gap) ** 3 * gap) / (2 * size);
    let step = stepTo(guess.ds.map((d, k) => centre - d * guess.dz[k]));
    if (!(step.gap < 0.9 * gap)) step = stepTo(slacks.map(() => (0.2 * gap) / (2 * size)));
    if (!Number.isFinite(step.gap)) break;
    [slacks, duals] = step.next;
    gap = step.gap;
    gradient = quadratic.gradientAt(position());
  }
  const x = position().map((value, a) => {
    if (slacks[a] <= ON_BOUND * widths[a]) return low[a];
    return slacks[size + a] <= ON_BOUND * widths[a] ? high[a] : value;
  });
  return { x, solved: gap <= tolerance };
}
