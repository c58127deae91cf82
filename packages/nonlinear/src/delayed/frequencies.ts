import { dot, norm, zerosOf } from "@ks/linalg";
import {
  clamp,
  type Dynamics,
  hull,
  type LockedState,
  sharesOf,
  startFrequencyOf,
} from "@ks/tuning/internal";
import type { TurningField } from "../dynamics/turning-field.js";

/** Frequencies are looked for within this many turns of the longest delay about the start frequency. */
const MOST_TURNS = 50;
/** Imbalances within this share of the reach are equally near a lock. */
const TIE = 1e-9;

/**
 * Phases with each Ω at which their mean imbalance vanishes. The nearest to a lock comes first, and of
 * equally near ones that which is nearest the start frequency.
 */
export function statesWithDelays(
  dynamics: Dynamics,
  phases: Float64Array,
  field: TurningField,
): LockedState[] {
  const { frequencies, coupling, delays } = dynamics.system;
  const reaches = dynamics.reaches();
  const shares = sharesOf(reaches);
  const total = shares.reduce((a, b) => a + b);
  const mean = (values: Float64Array) => dot(shares, values) / total;
  const imbalanceAt = (collectiveFrequency: number) =>
    dynamics.imbalance({ phases, collectiveFrequency });
  // Beyond the mean reach about the mean frequency, the mean imbalance keeps its sign.
  const [centre, reach] = [
    mean(frequencies),
    1.01 * mean(reaches) + 1e-9 * Math.abs(mean(frequencies)),
  ];
  const start = clamp(startFrequencyOf(dynamics.system), [centre - reach, centre + reach]);
  const far = (2 * Math.PI * MOST_TURNS) / hull(delays ?? Float64Array.of(0))[1];
  const range = [
    Math.max(centre - reach, start - far),
    Math.min(centre + reach, start + far),
  ] as const;
  const curvature = coupling * mean(Float64Array.from(field.bounds, ({ bend }) => bend));
  const found = zerosOf((x) => mean(imbalanceAt(x)), curvature, range).map((x) => {
    const miss = norm(imbalanceAt(x).map((rate, i) => rate / (reaches[i] || reach || 1)));
    return { x, miss: Math.round(miss / TIE) };
  });
  found.sort((a, b) => a.miss - b.miss || Math.abs(a.x - start) - Math.abs(b.x - start));
  return (found.length > 0 ? found : [{ x: start }]).map(({ x }) => ({
    phases,
    collectiveFrequency: x,
  }));
}
