// With the lags fixed, locking is linear in the weights: ω_i / K + Σ_j W_ij H(x_ij) = Ω / K.
import { fromEdgeArrays, type Network } from "@ks/graph";
import { entryRows } from "@ks/linalg";
import type { Problem } from "@ks/tuning/internal";

/** The locking equations in the sizes |W| of the edges. An undirected edge counts once. */
export interface Equations {
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  readonly signs: Float64Array;
  /** The present sizes. */
  readonly sizes: Float64Array;
  /** What a unit of size adds to the speed of an edge's target. */
  readonly forward: Float64Array;
  /** The same for its source. 0 for a loop or a directed edge. */
  readonly backward: Float64Array;
  /** Each edge's entry of the weights, and that of its way back, which is −1 for a loop or a directed edge. */
  readonly arcs: readonly [Int32Array, Int32Array];
  /** What a unit of size adds to W H' on these two arcs. The edge repels unless their sum is positive. */
  readonly slopes: readonly [Float64Array, Float64Array];
  /** Each node's speed without any edges: (ω − frame) / K. */
  readonly own: Float64Array;
  /** In a rotating frame, a large common frequency rounds nothing away. */
  readonly frame: number;
  /** How far rounding of the frequencies alone may have put each speed off. */
  readonly rounding: Float64Array;
}

/** The least and the greatest size of each edge. */
export interface Limits {
  readonly least: Float64Array;
  readonly most: Float64Array;
}

export function equationsOf({ dynamics, network, target }: Problem): Equations {
  const { frequencies, coupling } = dynamics.system;
  const { rowStarts, columns, values } = network.weights;
  const rows = entryRows(network.weights);
  const entries = rows.map((_, k) => k).filter((k) => network.directed || rows[k] <= columns[k]);
  // In a symmetric matrix with sorted rows, the arcs out of a node come up in the order of its own row.
  const next = rowStarts.slice();
  const reverse = columns.map((j) => next[j]++);
  // The weakest node needs the most digits, and runs near its own frequency.
  const reach = dynamics.reaches();
  const frame = frequencies[reach.indexOf(reach.reduce((a, b) => Math.min(a, b)))];
  const angleOf = dynamics.angles({ phases: target, collectiveFrequency: frame });
  const pull = (k: number) => {
    const [i, j] = [rows[k], columns[k]];
    const angle = angleOf(i, j, k);
    const value = dynamics.interaction.value(angle);
    // sin π is not 1e-16, which a weight of 1e16 could use.
    const terms =
      Math.abs(target[j]) + Math.abs(target[i]) + Math.abs(target[j] - target[i] - angle);
    return Math.abs(value) <= 4 * Number.EPSILON * terms ? 0 : value;
  };
  const slope = (k: number) => dynamics.interaction.slope(angleOf(rows[k], columns[k], k));
  const signed = (of: (k: number) => number) =>
    Float64Array.from(entries, (k) => Math.sign(values[k]) * of(k));
  const wayBack = (k: number) => (network.directed || rows[k] === columns[k] ? -1 : reverse[k]);
  const back = (of: (k: number) => number, k: number) => (wayBack(k) < 0 ? 0 : of(wayBack(k)));
  return {
    sources: entries.map((k) => columns[k]),
    targets: entries.map((k) => rows[k]),
    signs: signed(() => 1),
    sizes: signed((k) => values[k]),
    forward: signed(pull),
    backward: signed((k) => back(pull, k)),
    arcs: [entries, entries.map(wayBack)],
    slopes: [signed(slope), signed((k) => back(slope, k))],
    own: frequencies.map((omega) => (omega - frame) / coupling),
    frame,
    rounding: frequencies.map((omega) => (Number.EPSILON * Math.abs(omega)) / coupling),
  };
}

/** Each node's speed on the target at these sizes, and how far rounding may have put it off. */
export function speedsAt(equations: Equations, sizes: Float64Array) {
  const { sources, targets, forward, backward, own, rounding } = equations;
  const speeds = own.slice();
  const terms = own.map(Math.abs);
  sizes.forEach((size, e) => {
    speeds[targets[e]] += size * forward[e];
    speeds[sources[e]] += size * backward[e];
    terms[targets[e]] += Math.abs(size * forward[e]);
    terms[sources[e]] += Math.abs(size * backward[e]);
  });
  return { speeds, noise: terms.map((sum, i) => 8 * Number.EPSILON * sum + rounding[i]) };
}

/** Σ |change| from the present sizes. */
export function costOf(equations: Equations, sizes: Float64Array): number {
  return sizes.reduce((sum, size, e) => sum + Math.abs(size - equations.sizes[e]), 0);
}

export function networkWith(network: Network, equations: Equations, sizes: Float64Array): Network {
  const { size, labels, directed } = network;
  const { sources, targets, signs } = equations;
  const weights = sizes.map((value, e) => signs[e] * value);
  return fromEdgeArrays({ size, labels, directed, sources, targets, weights });
}
