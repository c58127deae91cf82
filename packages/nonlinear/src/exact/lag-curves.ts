import { wrapPhase } from "@ks/tuning";

/** The change of each lag along the exact family: δ_i(Ω) = offsets_i − signs_i asin((Ω − ω_i) / reaches_i). */
export interface LagCurves {
  /** ω. */
  readonly frequencies: Float64Array;
  /** K R_i: how far a lag can pull node i from its own frequency. 0 for an immovable node. */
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
