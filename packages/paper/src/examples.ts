// The inputs of the paper's examples. Its coupling is 1 throughout.
import { fromEdges, paper7, paper8 } from "@ks/graph";
import { verify } from "@ks/nonlinear";
import type { Landscape, Tuning } from "@ks/tuning";

export const SEVEN = { network: paper7() };
export const SEVEN_TARGET = [0, 0.1, 0.2, 0.25, -0.2, -0.1, 0];

export const EIGHT = { network: paper8() };
export const EIGHT_DETUNED = {
  ...EIGHT,
  frequencies: [0.1, 0.2, 0.05, 0.45, 0.3, 0.4, 0.25, 0.15],
};

/** Ours, with every degree from 1 to 5. The paper's text does not describe its 9-node network. */
export const NINE = {
  network: fromEdges(
    ["01", "02", "03", "04", "05", "12", "13", "16", "27", "34", "38", "45", "67"].map(
      ([source, target]) => [source, target] as const,
    ),
  ),
};

/** α_h of the symmetric state. */
export const COMMON_LAG = 0.1;
/** The control lags that section V B goes through. */
export const SYMMETRIC_CONTROL_LAGS = [-0.2, -0.05, 0, 0.05, 0.1, 0.2];

/** The values of a in appendix B. */
export const KINKS = [2, 3, 4];

/** Σ |(a − x)/a| over the given values of a. */
export function relativeError(x: number, kinks: readonly number[] = KINKS): number {
  return sum(kinks.map((a) => Math.abs((a - x) / a)));
}

/** The slope of {@link relativeError} on a straight piece. */
export function slopeBetween(from: number, to: number): number {
  return (relativeError(to) - relativeError(from)) / (to - from);
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** The phases that a simulation of the sine model reaches with a tuning of the 7-node network. */
export function simulatedPhases(tuning: Tuning): number[] {
  const { locked, phases } = verify(SEVEN, tuning, { fromPresent: false });
  return Array.from(phases, (phase) => (locked ? phase : Number.NaN));
}

/** The nodes and the distinct control lags of the choices that have a landscape's least cost. */
export function cheapestChoices({ costs, controlLags }: Landscape) {
  const choices = costs.flatMap((row, k) =>
    row.map((cost, node) => ({ node, lag: controlLags[k], cost: cost ?? Infinity })),
  );
  const least = Math.min(...choices.map(({ cost }) => cost));
  const best = choices.filter(({ cost }) => cost <= least + 1e-12);
  return { nodes: best.map(({ node }) => node), lags: [...new Set(best.map(({ lag }) => lag))] };
}
