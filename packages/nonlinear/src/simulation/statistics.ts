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
