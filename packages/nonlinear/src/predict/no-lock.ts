import { absoluteStrengths, listLabels } from "@ks/graph";
import { NoSolutionError } from "@ks/linalg";
import type { Stability } from "@ks/tuning";
import { type Dynamics, figure } from "@ks/tuning/internal";
import { bottleneckOf } from "../exact/least-coupling.js";

/** Refuses at once if two frequencies are too far apart: no node is pulled by more than K Σ_j |W_ij|. */
export function checkWithinReach({ system }: Dynamics): void {
  const { network, frequencies, coupling } = system;
  const {
    coupling: couplingBound,
    fast,
    slow,
  } = bottleneckOf(frequencies, absoluteStrengths(network));
  if (coupling >= couplingBound * (1 - 1e-12)) return;
  const nodes = [network.labels[fast], network.labels[slow]];
  throw new NoSolutionError(
    "no-lock",
    `The sine model cannot lock at coupling ${coupling}, whatever the lags: node ` +
      `${listLabels([nodes[0]])} is too fast and node ${listLabels([nodes[1]])} too slow. It needs a ` +
      `coupling of at least ${figure(couplingBound)}, and may need more.`,
    { proven: true, coupling, couplingBound, nodes },
  );
}

/** The refusal after a search that found no locked state, or only unstable ones. */
export function noLockFound(
  states: readonly { stability: Stability }[],
  tried: readonly string[],
): NoSolutionError {
  const rates = states.flatMap(({ stability }) => stability.growthRate ?? []);
  const growthRate = rates.length > 0 ? Math.min(...rates) : null;
  const count = states.length === 1 ? "one locked state" : `${states.length} locked states`;
  const rate = growthRate === null ? "" : ` (least growth rate ${figure(growthRate)})`;
  const seen = states.length === 0 ? "" : ` That gave ${count}, unstable${rate}.`;
  return new NoSolutionError(
    "no-lock",
    `No stable locked state of the sine model was found. Tried: ${tried.join("; ")}.${seen} ` +
      "Raise the coupling, make the lags smaller, or give phases near the state that you expect " +
      "with `start`. A simulation shows what the oscillators do instead.",
    { proven: false, tried, unstableStates: states.length, growthRate },
  );
}
