import { hull } from "@ks/tuning/internal";

/** The largest entry less the smallest. */
export function spreadOf(values: Float64Array): number {
  const [least, most] = hull(values);
  return most - least;
}

export function mean(values: Float64Array, count = values.length): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += values[i];
  return sum / count;
}

/** ψ in r e^{iψ} = Σ e^{iθ} / N. */
export function circularMean(phases: Float64Array): number {
  let sines = 0;
  let cosines = 0;
  for (let i = 0; i < phases.length; i++) {
    sines += Math.sin(phases[i]);
    cosines += Math.cos(phases[i]);
  }
  return Math.atan2(sines, cosines);
}
