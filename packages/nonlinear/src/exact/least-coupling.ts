import { listLabels } from "@ks/graph";
import { NoSolutionError } from "@ks/linalg";
import { figure } from "@ks/tuning/internal";

/** The least coupling at which lags can lock a target, and the two nodes that need it. */
export interface Bottleneck {
  readonly coupling: number;
  readonly fast: number;
  readonly slow: number;
}

/**
 * max_ij (ω_i − ω_j) / (R_i + R_j) by Dinkelbach's iteration, O(N) a round: the pair that is
 * furthest from locking at one coupling gives the next. Nodes with R = 0 must share one frequency.
 */
export function bottleneckOf(frequencies: Float64Array, amplitudes: Float64Array): Bottleneck {
  let found: Bottleneck = { coupling: 0, fast: 0, slow: 0 };
  for (;;) {
    let [fast, slow, floor, ceiling] = [0, 0, -Infinity, Infinity];
    for (let i = 0; i < frequencies.length; i++) {
      const offset = frequencies[i] - frequencies[0];
      const reach = found.coupling * amplitudes[i];
      if (offset - reach > floor) [fast, floor] = [i, offset - reach];
      if (offset + reach < ceiling) [slow, ceiling] = [i, offset + reach];
    }
    const coupling =
      (frequencies[fast] - frequencies[slow]) / (amplitudes[fast] + amplitudes[slow]);
    if (!(coupling > found.coupling)) return found;
    found = { coupling, fast, slow };
  }
}

/** At the least coupling itself the state is marginal, so the advice is this much more. */
const MARGIN = 1.05;

/** No lags lock the target, because the coupling is too weak. Its code is `weak-coupling`. */
export class WeakCouplingError extends NoSolutionError {
  override readonly name: string = "WeakCouplingError";
  /** The least coupling at which lags can lock the target. */
  declare readonly minimumCoupling: number;
  /** 5% more, to three digits. */
  declare readonly suggestedCoupling: number;
}

export function weakCoupling(
  labels: readonly string[],
  coupling: number,
  { coupling: minimumCoupling, fast, slow }: Bottleneck,
): WeakCouplingError {
  const suggestedCoupling = Number((MARGIN * minimumCoupling).toPrecision(3));
  return new WeakCouplingError(
    "weak-coupling",
    `No lags can lock this target at coupling ${coupling}: node ${listLabels([labels[fast]])} is ` +
      `too fast and node ${listLabels([labels[slow]])} too slow. It needs a coupling above ` +
      `${figure(minimumCoupling)}; try ${suggestedCoupling}.`,
    {
      proven: true,
      coupling,
      minimumCoupling,
      suggestedCoupling,
      nodes: [labels[fast], labels[slow]],
    },
  );
}
