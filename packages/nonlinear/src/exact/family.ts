import { type Interval, wrapPhase } from "@ks/tuning";
import { CANCELLED, type Dynamics, type Family, fixedFrequency } from "@ks/tuning/internal";
import type { Fields } from "../dynamics/field.js";
import { provenCheapest } from "./branch-and-bound.js";
import { curveChanges, type LagCurves } from "./lag-curves.js";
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
  const curves = {
    frequencies,
    reaches,
    offsets: angles.map((angle, i) => wrapPhase(angle - lags[i])),
  };
  const bottleneck = bottleneckOf(frequencies, amplitudes);
  const { range, rounding } = rangeOf(curves, fixed);
  if (range[0] > range[1]) throw weakCoupling(network.labels, coupling, bottleneck);
  return { ...curveFamily(curves, angles), range, rounding, minimumCoupling: bottleneck.coupling };
}

/** [max(ω_i − K R_i), min(ω_i + K R_i)], closed up to one point if its ends differ by rounding alone. */
function rangeOf({ frequencies, reaches }: LagCurves, fixed: number | null) {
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

function curveFamily(
  curves: LagCurves,
  angles: Float64Array,
): Omit<Family, "range" | "rounding" | "minimumCoupling"> {
  const { frequencies, reaches, offsets } = curves;
  /** The Ω at which ψ − α is `turn`, which the self-restoring root keeps within ±π/2. */
  const frequencyOfTurn = (node: number, turn: number) =>
    frequencies[node] + reaches[node] * Math.sin(turn);
  const frequencyAt = (node: number, change: number) => {
    const turn = wrapPhase(offsets[node] - change);
    return reaches[node] > 0 && Math.cos(turn) > -CANCELLED ? frequencyOfTurn(node, turn) : NaN;
  };
  return {
    roots: offsets.map((_, node) => frequencyAt(node, 0)),
    lines: null,
    isMovable: (node) => reaches[node] > 0,
    principal: (lag) => wrapPhase(lag) + 0,
    changesAt: (frequency, out) => curveChanges(curves, frequency, out),
    frequencyAt,
    excess(node, maxLag) {
      const gaps: Interval[] = [];
      // The lags that are too large lie within π − maxLag of ±π.
      for (const centre of maxLag < Math.PI ? [-Math.PI, Math.PI] : []) {
        const from = angles[node] - centre - (Math.PI - maxLag);
        const to = angles[node] - centre + (Math.PI - maxLag);
        if (from >= Math.PI / 2 || to <= -Math.PI / 2) continue;
        gaps.push([
          from < -Math.PI / 2 ? -Infinity : frequencyOfTurn(node, from),
          to > Math.PI / 2 ? Infinity : frequencyOfTurn(node, to),
        ]);
      }
      return gaps;
    },
    prove: (price, interval) => provenCheapest(curves, price, interval),
  };
}
