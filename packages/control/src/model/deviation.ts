import { dot, removeMean } from "@ks/linalg";
import { centredAngles } from "@ks/nonlinear/internal";
import type { Method } from "@ks/tuning";

/** φ − target, less the common shift that makes it least. In the sine model, whole turns do not count. */
export function deviation(
  phases: Float64Array,
  target: Float64Array,
  method: Method,
): Float64Array {
  const gaps = phases.map((phase, i) => phase - target[i]);
  if (method === "exact") return centredAngles(gaps);
  removeMean(gaps);
  return gaps;
}

export function rootMeanSquare(values: Float64Array): number {
  return Math.sqrt(dot(values, values) / values.length);
}
