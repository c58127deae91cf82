import { wrapPhase } from "@ks/tuning";
import type { Fall } from "./branch-and-bound.js";

/** The change of each lag along the exact family: δ_i(Ω) = offsets_i − signs_i asin((Ω − frequencies_i) / reaches_i). */
export interface LagCurves {
  /** ω_i / d_i. */
  readonly frequencies: Float64Array;
  /** K R_i / d_i: how far a lag can pull node i from that. 0 for an immovable node, and endless without damping. */
  readonly reaches: Float64Array;
  /** ψ_i less the present lag, and less π on the other root. */
  readonly offsets: Float64Array;
  /** 1 on the restoring root, and −1 on the other. */
  readonly signs: Float64Array;
}

/** (Ω − ω) / reach, the share of its full pull that a node needs. It is exactly ±1 at the ends, where asin would turn an error of 1e-16 into 1e-8. */
export function pullShare(frequency: number, own: number, reach: number): number {
  if (frequency <= own - reach) return -1;
  if (frequency >= own + reach) return 1;
  return Math.max(-1, Math.min(1, (frequency - own) / reach));
}

/** δ(Ω), wrapped to (−π, π]. */
export function curveChanges(
  curves: LagCurves,
  frequency: number,
  out: Float64Array,
): Float64Array {
  const { frequencies, reaches, offsets, signs } = curves;
  for (let i = 0; i < out.length; i++) {
    const reach = reaches[i];
    out[i] =
      reach > 0
        ? wrapPhase(offsets[i] - signs[i] * Math.asin(pullShare(frequency, frequencies[i], reach)))
        : 0;
  }
  return out;
}

/** The {@link Fall} along these curves, from the series of asin up to its fourth order. */
export function curveFall(
  { frequencies, reaches, signs }: LagCurves,
  changes: Float64Array,
  prices: Float64Array,
  middle: number,
  half: number,
): Fall {
  // The series' coefficients of t, t² and t³ for Ω = middle + t, and all that is bounded outright.
  let [slope, second, third, rest] = [0, 0, 0, 0];
  for (let i = 0; i < changes.length; i++) {
    const price = prices[i];
    const reach = reaches[i];
    if (price === 0 || reach === 0) continue;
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
  return { fall: quadratic + Math.abs(third) * half ** 3 + rest, slope };
}
