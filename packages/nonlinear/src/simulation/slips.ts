import type { Network } from "@ks/graph";
import { hull } from "@ks/tuning/internal";

/** Two neighbours, of which the first has gained `turns` on the second. */
export interface Slip {
  readonly ahead: number;
  readonly behind: number;
  readonly turns: number;
}

/**
 * The edge across which the gains since the start differ most, or `null` if none differs by `turns`.
 * Only edges count, as the ends of a long chain can part by many turns with no slip in between.
 */
export function findSlip(network: Network, gains: Float64Array, turns: number): Slip | null {
  const [least, most] = hull(gains);
  let widest = 2 * Math.PI * turns;
  if (most - least <= widest) return null;
  const slip = (ahead: number, behind: number) => ({
    ahead,
    behind,
    turns: Math.round((gains[ahead] - gains[behind]) / (2 * Math.PI)),
  });
  if (network.allToAllWeight !== null) return slip(gains.indexOf(most), gains.indexOf(least));
  const { rowStarts, columns } = network.weights;
  let found: Slip | null = null;
  for (let i = 0; i < network.size; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      const gap = gains[i] - gains[columns[k]];
      if (Math.abs(gap) <= widest) continue;
      widest = Math.abs(gap);
      found = gap > 0 ? slip(i, columns[k]) : slip(columns[k], i);
    }
  }
  return found;
}
