// An active-set method, as in Stark and Parker (1995), "Bounded-variable least-squares".
import { cholesky, choleskySolve, type Rows } from "../solve/cholesky.js";
import { dot } from "../solve/vector.js";

/** low ≤ x ≤ high. Either may be infinite. */
export interface Box {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

/** The minimum of a quadratic over a box. */
export interface BoxMinimum {
  readonly x: Float64Array;
  readonly value: number;
  /** Whether the conditions for a minimum were met. If not, x is only the best point seen. */
  readonly solved: boolean;
}

/** A slope below this share of the terms that make it up is rounding. */
const FLAT = 1e-13;

export function intoBox(x: Float64Array, { low, high }: Box): Float64Array {
  return x.map((value, a) => Math.min(high[a], Math.max(low[a], value)));
}

/** Minimises 2 gᵀx + xᵀ H x over a box, for a definite H. */
export function minimizeInBox(hessian: Rows, gradient: Float64Array, box: Box): BoxMinimum {
  const { low, high } = box;
  const all = hessian.map((_, a) => a);
  const valueAt = (x: Float64Array) =>
    hessian.reduce((sum, row, a) => sum + x[a] * (2 * gradient[a] + dot(row, x)), 0);
  let x = intoBox(new Float64Array(all.length), box);
  const held = all.map((a) => low[a] === high[a]);
  let lastFace = Infinity;

  for (let pass = 0; pass < 20 + 10 * all.length; pass++) {
    const free = all.filter((a) => !held[a]);
    const lower = cholesky(hessian, free);
    if (!lower) break;
    const downhill = Float64Array.from(free, (a) => -gradient[a] - dot(hessian[a], x));
    const step = new Float64Array(all.length);
    choleskySolve(lower, downhill).forEach((change, k) => {
      step[free[k]] = change;
    });
    const ends = step.map((change, a) => (change > 0 ? high[a] : low[a]));
    const room = step.map((change, a) => (change === 0 ? Infinity : (ends[a] - x[a]) / change));
    const advance = (share: number) =>
      x.map((value, a) => (room[a] <= share ? ends[a] : value + share * step[a]));

    const first = room.reduce((a, b) => Math.min(a, b), 1);
    if (first < 1) {
      // Going on past the first bound settles many variables at once, if it is lower there.
      const share = valueAt(advance(1)) < valueAt(advance(first)) ? 1 : first;
      x = advance(share);
      for (const a of free) held[a] = room[a] <= share;
      continue;
    }

    x = advance(1);
    const value = valueAt(x);
    const inward = all.map((a) => {
      if (!held[a] || low[a] === high[a]) return 0;
      const slope = (gradient[a] + dot(hessian[a], x)) * (x[a] === high[a] ? 1 : -1);
      const terms = hessian[a].reduce((sum, h, b) => sum + Math.abs(h * x[b]), 0);
      return slope > FLAT * terms ? slope / Math.sqrt(hessian[a][a]) : 0;
    });
    const steepest = inward.reduce((a, b) => Math.max(a, b), 0);
    if (steepest === 0) return { x, value, solved: true };
    // Releasing one variable is sure to lead down. Releasing all is quicker while it does.
    for (const a of all)
      if (value < lastFace ? inward[a] > 0 : inward[a] === steepest) held[a] = false;
    lastFace = value;
  }
  return { x, value: valueAt(x), solved: false };
}
