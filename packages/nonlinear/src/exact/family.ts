import { type Interval, wrapPhase } from "@ks/tuning";
import {
  CANCELLED,
  type Dynamics,
  type Family,
  fixedFrequency,
  type RootChoice,
} from "@ks/tuning/internal";
import type { Fields } from "../dynamics/field.js";
import { type BoundedCurves, provenCheapest } from "./branch-and-bound.js";
import { curveChanges, curveFall, type LagCurves } from "./lag-curves.js";
import { bottleneckOf, weakCoupling } from "./least-coupling.js";

/** The changes of the lags that lock a target whose fields these are, on the restoring root. O(N). */
export function sineFamily(dynamics: Dynamics, { amplitudes, angles }: Fields): Family {
  const { network, coupling, lags } = dynamics.system;
  const full = dynamics.reaches();
  const frequencies = dynamics.system.frequencies.slice();
  const immovable: number[] = [];
  amplitudes.forEach((amplitude, i) => {
    if (coupling * amplitude <= CANCELLED * full[i]) immovable.push(i);
  });
  const slack = (i: number) => 2 * Number.EPSILON * Math.abs(frequencies[i]) + CANCELLED * full[i];
  const fixed = fixedFrequency(network, immovable, frequencies, slack);
  for (const i of immovable) [amplitudes[i], frequencies[i]] = [0, fixed as number];

  const reaches = amplitudes.map((amplitude) => coupling * amplitude);
  const bottleneck = bottleneckOf(frequencies, amplitudes);
  const { range, rounding } = rangeOf(frequencies, reaches, fixed);
  if (range[0] > range[1]) throw weakCoupling(network.labels, coupling, bottleneck);
  const onRoots = (choice: RootChoice): Family => {
    // The two roots mirror each other about ψ ± π/2, so the nearer one is the same at every Ω.
    const isOther = (i: number) =>
      choice === "nearest" ? Math.cos(angles[i] - lags[i]) < 0 : choice[i] === 1;
    const signs = angles.map((_, i) => (isOther(i) ? -1 : 1));
    const centres = angles.map((angle, i) => (signs[i] > 0 ? angle : wrapPhase(angle - Math.PI)));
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
function rangeOf(frequencies: Float64Array, reaches: Float64Array, fixed: number | null) {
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
    return reaches[node] > 0 && (isAnyRoot || Math.cos(turn) > -CANCELLED)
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
