import { absoluteStrengths } from "@ks/graph";
import {
  type Interval,
  type LagFamily,
  type OscillatorSystem,
  type Target,
  wrapPhase,
} from "@ks/tuning";
import {
  CANCELLED,
  type Family,
  fixedFrequency,
  lagFamily,
  type Problem,
  poseProblem,
  straightFamily,
} from "@ks/tuning/internal";
import { type Arcs, arcChanges } from "./arcs.js";
import { provenCheapest } from "./branch-and-bound.js";
import { fieldsOf } from "./field.js";
import { bottleneckOf, weakCoupling } from "./least-coupling.js";

/**
 * Lags that lock `target` in the sine model, on the root where every node restores itself:
 * α_i(Ω) = ψ_i − asin((Ω − ω_i) / (K R_i)), with R_i e^{iψ_i} = Σ_j W_ij e^{i(φ_j − φ_i)}.
 */
export function exactFamily(system: OscillatorSystem, target: Target): LagFamily {
  const problem = poseProblem(system, { target });
  return lagFamily(exactChanges(problem).family, problem.lags);
}

/** The changes, to lags or frequencies, that lock the target in the sine model. O(N + E). */
export function exactChanges(problem: Problem): { family: Family; minimumCoupling: number | null } {
  const { network, coupling, lags } = problem;
  const { amplitudes, angles } = fieldsOf(network, problem.target);
  if (problem.adjust === "frequencies") {
    const roots = problem.frequencies.map(
      (own, i) => own + coupling * amplitudes[i] * Math.sin(angles[i] - lags[i]),
    );
    const family = straightFamily({ roots, slopes: roots.map(() => 1) }, problem.frequencies);
    return { family, minimumCoupling: null };
  }

  const absolute = absoluteStrengths(network);
  const frequencies = problem.frequencies.slice();
  const immovable: number[] = [];
  amplitudes.forEach((amplitude, i) => {
    if (amplitude <= CANCELLED * absolute[i]) immovable.push(i);
  });
  const slack = (i: number) =>
    2 * Number.EPSILON * Math.abs(frequencies[i]) + CANCELLED * coupling * absolute[i];
  const fixed = fixedFrequency(network, immovable, frequencies, slack);
  for (const i of immovable) [amplitudes[i], frequencies[i]] = [0, fixed as number];

  const reaches = amplitudes.map((amplitude) => coupling * amplitude);
  const arcs = {
    frequencies,
    reaches,
    offsets: angles.map((angle, i) => wrapPhase(angle - lags[i])),
  };
  const bottleneck = bottleneckOf(frequencies, amplitudes);
  const { range, rounding } = rangeOf(arcs, fixed);
  if (range[0] > range[1]) throw weakCoupling(network.labels, coupling, bottleneck);
  return { family: arcFamily(arcs, angles, range, rounding), minimumCoupling: bottleneck.coupling };
}

/** [max(ω_i − K R_i), min(ω_i + K R_i)], closed up to one point if its ends differ by rounding alone. */
function rangeOf({ frequencies, reaches }: Arcs, fixed: number | null) {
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

function arcFamily(arcs: Arcs, angles: Float64Array, range: Interval, rounding: number): Family {
  const { frequencies, reaches, offsets } = arcs;
  /** The Ω at which ψ − α is `turn`, which the self-restoring root keeps within ±π/2. */
  const frequencyOfTurn = (node: number, turn: number) =>
    frequencies[node] + reaches[node] * Math.sin(turn);
  const frequencyAt = (node: number, change: number) => {
    const turn = wrapPhase(offsets[node] - change);
    return reaches[node] > 0 && Math.cos(turn) > -CANCELLED ? frequencyOfTurn(node, turn) : NaN;
  };
  return {
    range,
    rounding,
    roots: offsets.map((_, node) => frequencyAt(node, 0)),
    lines: null,
    isMovable: (node) => reaches[node] > 0,
    principal: (lag) => wrapPhase(lag) + 0,
    changesAt: (frequency, out) => arcChanges(arcs, frequency, out),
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
    prove: (price, interval) => provenCheapest(arcs, price, interval),
  };
}
