import { type Interval, wrapPhase } from "@ks/tuning";
import {
  CANCELLED,
  constantExcess,
  type Dynamics,
  type Family,
  fixedFrequency,
  type RootChoice,
} from "@ks/tuning/internal";
import type { Fields } from "../dynamics/field.js";
import { type BoundedCurves, provenCheapest } from "./branch-and-bound.js";
import { curveChanges, curveFall, type LagCurves, pullShare } from "./lag-curves.js";
import { bottleneckOf, weakCoupling } from "./least-coupling.js";

/**
 * The changes of the lags that lock a target whose fields these are, on the restoring root. O(N).
 * `start` is the Ω of a network without damping.
 */
export function sineFamily(
  dynamics: Dynamics,
  { amplitudes, angles }: Fields,
  start: number,
): Family {
  const { system, damping } = dynamics;
  const { network, coupling, lags } = system;
  const full = dynamics.reaches();
  const rates = system.frequencies.slice();
  const immovable: number[] = [];
  amplitudes.forEach((amplitude, i) => {
    if (coupling * amplitude <= CANCELLED * full[i]) immovable.push(i);
  });
  const slack = (i: number) => 2 * Number.EPSILON * Math.abs(rates[i]) + CANCELLED * full[i];
  const fixed = fixedFrequency(network, immovable, { rates, drags: damping }, slack)?.frequency;
  for (const i of immovable) [amplitudes[i], rates[i]] = [0, damping[i] * (fixed ?? 0)];

  const pulls = { least: amplitudes.map((amplitude) => -amplitude), most: amplitudes };
  const bottleneck = bottleneckOf(rates, damping, pulls);
  const frequencies = rates.map((rate, i) => (damping[i] ? rate / damping[i] : 0));
  for (const i of immovable) frequencies[i] = fixed ?? 0;
  // Without damping a node's reach has no end, and a constant turn of its lag balances its frequency.
  const reaches = amplitudes.map(
    (amplitude, i) => amplitude && (coupling * amplitude) / damping[i],
  );
  const turns = rates.map((rate, i) =>
    damping[i] || !rate ? 0 : Math.asin(pullShare(0, rate, coupling * amplitudes[i])),
  );
  const { range, rounding } = dynamics.isUndamped
    ? { range: [start, start] as const, rounding: 0 }
    : rangeOf(
        frequencies,
        reaches.map((reach, i) => (damping[i] ? reach : Infinity)),
        fixed,
      );
  const isOverpowered = (own: number, i: number) =>
    own === 0 && Math.abs(rates[i]) > coupling * amplitudes[i] + 4 * Number.EPSILON * full[i];
  if (range[0] > range[1] || damping.some(isOverpowered))
    throw weakCoupling(network.labels, coupling, bottleneck);
  const onRoots = (choice: RootChoice): Family => {
    // The two roots mirror each other about ψ ± π/2, so the nearer one is the same at every Ω.
    const isOther = (i: number) =>
      choice === "nearest" ? Math.cos(angles[i] - lags[i]) < 0 : choice[i] === 1;
    const signs = angles.map((_, i) => (isOther(i) ? -1 : 1));
    const centres = angles.map((angle, i) =>
      wrapPhase(signs[i] > 0 ? angle - turns[i] : angle - Math.PI + turns[i]),
    );
    const offsets = centres.map((centre, i) => wrapPhase(centre - lags[i]));
    const curves = curveFamily(
      { frequencies, reaches, offsets, signs },
      centres,
      choice === "nearest",
    );
    return { ...curves, ranges: [range], rounding, minimumCoupling: bottleneck.coupling, onRoots };
  };
  return onRoots(new Uint8Array(network.size));
}

/** [max(ω_i − K R_i), min(ω_i + K R_i)], closed up to one point if its ends differ by rounding alone. */
function rangeOf(frequencies: Float64Array, reaches: Float64Array, fixed?: number) {
  let [fast, slow] = [0, 0];
  for (let i = 1; i < reaches.length; i++) {
    if (frequencies[i] - reaches[i] > frequencies[fast] - reaches[fast]) fast = i;
    if (frequencies[i] + reaches[i] < frequencies[slow] + reaches[slow]) slow = i;
  }
  const [low, high] = [frequencies[fast] - reaches[fast], frequencies[slow] + reaches[slow]];
  const size = Math.max(...[fast, slow].map((i) => Math.abs(frequencies[i]) + reaches[i]));
  const rounding = 4 * Number.EPSILON * size;
  const point = fixed ?? (low + high) / 2;
  const range: Interval = Math.abs(high - low) <= rounding ? [point, point] : [low, high];
  return { range, rounding };
}

/** `centres` are the lags at which the nodes run at their own frequencies. */
function curveFamily(
  curves: LagCurves,
  centres: Float64Array,
  onEitherRoot: boolean,
): Omit<Family, "ranges" | "rounding" | "minimumCoupling"> {
  const { frequencies, reaches, offsets, signs } = curves;
  /** The Ω at which a lag is `turn` below its centre. On its own root that is within ±π/2. */
  const frequencyOfTurn = (node: number, turn: number) =>
    frequencies[node] + signs[node] * reaches[node] * Math.sin(turn);
  const frequencyAt = (node: number, change: number, isAnyRoot = false) => {
    const turn = wrapPhase(offsets[node] - change);
    return reaches[node] > 0 &&
      reaches[node] < Infinity &&
      (isAnyRoot || Math.cos(turn) > -CANCELLED)
      ? frequencyOfTurn(node, turn)
      : NaN;
  };
  const bounded: BoundedCurves = {
    size: offsets.length,
    work: offsets.length,
    changesAt: (frequency, out) => curveChanges(curves, frequency, out),
    greatestFall: (...given) => curveFall(curves, ...given),
  };
  return {
    roots: offsets.map((_, node) => frequencyAt(node, 0)),
    lines: null,
    isMonotone: true,
    isRestoring: !signs.includes(-1),
    isMovable: (node) => reaches[node] > 0,
    principal: (lag) => wrapPhase(lag) + 0,
    changesAt: bounded.changesAt,
    frequenciesAt: (node, change) => [frequencyAt(node, change, onEitherRoot)],
    excess(node, maxLag) {
      if (reaches[node] === Infinity) return constantExcess(centres[node], maxLag);
      const gaps: Interval[] = [];
      // The lags that are too large lie within π − maxLag of ±π.
      for (const pole of maxLag < Math.PI ? [-Math.PI, Math.PI] : []) {
        const from = centres[node] - pole - (Math.PI - maxLag);
        const to = centres[node] - pole + (Math.PI - maxLag);
        if (from >= Math.PI / 2 || to <= -Math.PI / 2) continue;
        const ends = [
          from < -Math.PI / 2 ? -signs[node] * Infinity : frequencyOfTurn(node, from),
          to > Math.PI / 2 ? signs[node] * Infinity : frequencyOfTurn(node, to),
        ];
        gaps.push([Math.min(...ends), Math.max(...ends)]);
      }
      return gaps;
    },
    prove: (price, interval) => provenCheapest(bounded, price, interval),
  };
}
