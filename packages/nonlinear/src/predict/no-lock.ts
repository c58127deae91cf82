import { absoluteStrengths } from "@ks/graph";
import { NoSolutionError } from "@ks/linalg";
import type { Stability } from "@ks/tuning";
import { type Dynamics, derivativeBound, figure } from "@ks/tuning/internal";
import { bottleneckOf, describeBottleneck } from "../exact/least-coupling.js";

/** Refuses at once if two frequencies are too far apart: no node is pulled by more than K Σ_j |W_ij H|. */
export function checkWithinReach({ system, damping }: Dynamics): void {
  const { network, frequencies, coupling, interaction } = system;
  const mean = interaction?.cosines[0] ?? 0;
  const swing = derivativeBound(interaction) - Math.abs(mean);
  const [least, most] = [-swing, swing].map((end) =>
    absoluteStrengths(network).map((size, i) => mean * network.strengths[i] + end * size),
  );
  const bottleneck = bottleneckOf(frequencies, damping, { least, most });
  const { coupling: couplingBound, fast, slow } = bottleneck;
  if (coupling >= couplingBound * (1 - 1e-12)) return;
  const isBounded = couplingBound < Infinity;
  throw new NoSolutionError(
    "no-lock",
    `The network cannot lock at coupling ${coupling}, whatever the lags: ` +
      `${describeBottleneck(network.labels, bottleneck)}. ` +
      (isBounded
        ? `It needs a coupling of at least ${figure(couplingBound)}, and may need more.`
        : "A stronger coupling does not help. Change the frequencies."),
    {
      proven: true,
      coupling,
      couplingBound: isBounded ? couplingBound : null,
      nodes: [...new Set([network.labels[fast], network.labels[slow]])],
    },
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
    `No stable locked state was found. Tried: ${tried.join("; ")}.${seen} ` +
      "Raise the coupling, make the lags smaller, or give phases near the state that you expect " +
      "with `start`. A simulation shows what the oscillators do instead.",
    { proven: false, tried, unstableStates: states.length, growthRate },
  );
}
