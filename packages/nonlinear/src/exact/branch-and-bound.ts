// The global minimum of a cost along the exact family, where it is not convex in Ω.
//
// The cost is convex in the sizes u_i = |δ_i|, so about the middle m of an interval
//     cost(Ω) ≥ cost(m) + Σ_i price_i · (u_i(Ω) − u_i(m)).
// Each u_i is bounded below through the series of asin. Adding up the series' terms before bounding
// them lets the nodes' slopes cancel, as they do near a minimum, so few intervals survive.
import type { Sample } from "@ks/linalg";
import type { Interval } from "@ks/tuning";
import { clamp, type Price } from "@ks/tuning/internal";
import { curveChanges, type LagCurves, pullShare } from "./lag-curves.js";

/** The proof leaves room for a member that is cheaper by this share, and for no more. */
const GAP = 1e-12;
/** The rounding of one lag, in radians. */
const LAG_ROUNDING = 1e-15;
/** The proof is given up after this many node evaluations, within the two counts of intervals. */
const WORK = 4e8;
const INTERVALS: Interval = [400, 50_000];

/** What the series about the middle of an interval says of the cost on it. */
interface Bound extends Sample {
  readonly interval: Interval;
  /** No member in the interval costs less. */
  readonly floor: number;
  /** The change of cost that rounding the lags can cause. */
  readonly noise: number;
}

/** The cheapest Ω of an interval, or `null` if the cost is not convex or the work runs out. */
export function provenCheapest(curves: LagCurves, price: Price, whole: Interval): number | null {
  const { marginal } = price;
  if (!marginal) return null;
  const changes = new Float64Array(curves.reaches.length);
  const sample = (x: number) => ({ x, value: price.of(curveChanges(curves, x, changes)) });
  const bound = (interval: Interval): Bound => {
    const middle = sample((interval[0] + interval[1]) / 2);
    const half = Math.max(middle.x - interval[0], interval[1] - middle.x);
    const { fall, totalPrice } = greatestFall(curves, changes, marginal(changes), middle.x, half);
    return { ...middle, interval, floor: middle.value - fall, noise: LAG_ROUNDING * totalPrice };
  };
  const resolution = 2 * Number.EPSILON * Math.max(Math.abs(whole[0]), Math.abs(whole[1]));

  let open = [bound(whole)];
  let best: Sample = open[0];
  // Ignoring gains within rounding keeps the choice off the ends where the cost is flat.
  const consider = (found: Sample, noise: number) => {
    if (found.value < best.value - noise) best = found;
  };
  for (const end of whole) consider(sample(end), open[0].noise);
  for (let left = clamp(WORK / changes.length, INTERVALS); open.length > 0; ) {
    const halves: Bound[] = [];
    for (const { interval, x, floor, noise } of open.sort((a, b) => a.floor - b.floor)) {
      const beaten = floor >= best.value - GAP * Math.abs(best.value) - noise;
      if (beaten || interval[1] - interval[0] <= resolution) continue;
      left -= 2;
      if (left < 0) return null;
      for (const part of [bound([interval[0], x]), bound([x, interval[1]])]) {
        consider(part, part.noise);
        halves.push(part);
      }
    }
    open = halves;
  }

  // A smooth minimum fixes Ω only to the root of the gap. One secant step on the slope finishes it.
  const slopeAt = (x: number) =>
    greatestFall(curves, curveChanges(curves, x, changes), marginal(changes), x, 0).slope;
  const step = 1e-6 * (whole[1] - whole[0]);
  if (best.x - step <= whole[0] || best.x + step >= whole[1]) return best.x;
  const [before, after] = [slopeAt(best.x - step), slopeAt(best.x + step)];
  if (!(before < 0 && after > 0)) return best.x;
  const polished = sample(best.x + (step * (before + after)) / (before - after));
  return polished.value <= best.value * (1 + 8 * Number.EPSILON) ? polished.x : best.x;
}

/** A bound on how far Σ price_i u_i falls within `half` of `middle`, and its slope at `middle`. */
function greatestFall(
  { frequencies, reaches, signs }: LagCurves,
  changes: Float64Array,
  prices: Float64Array,
  middle: number,
  half: number,
) {
  // The series' coefficients of t, t² and t³ for Ω = middle + t, and all that is bounded outright.
  let [slope, second, third, rest, totalPrice] = [0, 0, 0, 0, 0];
  for (let i = 0; i < changes.length; i++) {
    const price = prices[i];
    const reach = reaches[i];
    if (price === 0 || reach === 0) continue;
    totalPrice += price;
    const sign = signs[i] * Math.sign(changes[i]);
    const size = Math.abs(changes[i]);
    const x = pullShare(middle, frequencies[i], reach);
    const width = half / reach;
    const far = Math.abs(x) + width;
    let rise: number;
    if (far + width < 1) {
      const first = 1 / Math.sqrt(1 - x * x);
      const rate = (first * first) / reach;
      const term = (-sign * price * first) / reach;
      slope += term;
      second += (term * rate * x) / 2;
      third += (term * rate * rate * (1 + 2 * x * x)) / 6;
      // The fourth derivative of asin, (9x + 6x³) / (1 − x²)^3.5, is largest at the far end.
      const steepest = 1 / Math.sqrt(1 - far * far);
      const stretch = width * steepest * steepest;
      const square = stretch * stretch;
      rest += (price * square * square * far * (9 + 6 * far * far)) / (24 * steepest);
      rise = width * steepest;
    } else {
      // Near ±1 the series fails, but the lag is monotone, so its values at the ends bound it.
      const here = Math.asin(x);
      const down = here - Math.asin(pullShare(middle - half, frequencies[i], reach));
      const up = Math.asin(pullShare(middle + half, frequencies[i], reach)) - here;
      rest += price * Math.min(size, sign > 0 ? up : down);
      rise = sign > 0 ? down : up;
    }
    // Past ±π a lag wraps, and its size falls again.
    if (size + rise > Math.PI) rest += 2 * price * (size + rise - Math.PI);
  }
  const turnsInside = 2 * second * half > Math.abs(slope);
  const quadratic = turnsInside
    ? (slope * slope) / (4 * second)
    : Math.abs(slope) * half - second * half * half;
  return { fall: quadratic + Math.abs(third) * half ** 3 + rest, slope, totalPrice };
}
