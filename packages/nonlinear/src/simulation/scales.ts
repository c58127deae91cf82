import { absoluteStrengths, type Network } from "@ks/graph";
import { type CheckedSystem, hull } from "@ks/tuning/internal";

/** The rates of a system, in radians per unit of time. */
export interface Scales {
  /** The middle of the natural frequencies. */
  readonly centre: number;
  /** The fastest of them less the slowest. */
  readonly spread: number;
  /** A bound on the size of the Jacobian's eigenvalues, at any phases. */
  readonly radius: number;
  /** Their sum: one over the fastest time scale. */
  readonly rate: number;
  /** In units of time. 0 without delays. */
  readonly longestDelay: number;
}

export function scalesOf({ network, frequencies, coupling, delays }: CheckedSystem): Scales {
  const [slowest, fastest] = hull(frequencies);
  const radius = Math.abs(coupling) * radiusOf(network);
  const spread = fastest - slowest;
  const longestDelay = delays ? hull(delays)[1] : 0;
  return { centre: slowest + spread / 2, spread, radius, rate: spread + radius, longestDelay };
}

const radii = new WeakMap<Network, number>();

/**
 * Gershgorin's bound after scaling by a_i = Σ_j |W_ij|: max_i (a_i + Σ_j |W_ij| a_j / a_i). Around a hub
 * it is half of the plain 2 max_i a_i, which saves the Chebyshev method three stages in ten.
 */
function radiusOf(network: Network): number {
  const known = radii.get(network);
  if (known !== undefined) return known;
  const strengths = absoluteStrengths(network);
  let radius = 2 * hull(strengths)[1];
  if (network.allToAllWeight === null) {
    const { size, rowStarts, columns, values } = network.weights;
    radius = 0;
    for (let i = 0; i < size; i++) {
      const share = 1 / strengths[i];
      let inputs = 0;
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        inputs += Math.min(1, Math.abs(values[k]) * share) * strengths[columns[k]];
      }
      radius = Math.max(radius, strengths[i] + inputs);
    }
  }
  radii.set(network, radius);
  return radius;
}

/** The work of one evaluation and its stage sum, in edges. Budgets count this, and never the clock. */
export function evaluationCost({ network, delays }: CheckedSystem): number {
  const { size, arcs, allToAllWeight } = network;
  if (delays) return 2 * arcs + 60 * size + 2500;
  return (allToAllWeight === null ? arcs : 0) + 10 * size + 300;
}
