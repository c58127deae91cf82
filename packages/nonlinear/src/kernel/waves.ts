// H(x) = c + Σ A sin(k x + φ). Each wave is the sine model in the angles k θ, so every kernel gathers
// one field for each, in the same way. The linear model is one wave, with the pairs (θ, 1).
import { InputError } from "@ks/linalg";
import { type CheckedSystem, figure } from "@ks/tuning/internal";

/** A sin(k x + φ). */
export interface Wave {
  /** k. */
  readonly order: number;
  /** A. */
  readonly amplitude: number;
  /** φ, in radians. */
  readonly phase: number;
}

const SINE: readonly Wave[] = [{ order: 1, amplitude: 1, phase: 0 }];

/** What each wave adds to a kernel's memory, and the most for all of them. */
const BYTES = { node: 16, shiftedArc: 20, delayedNode: 3500, delayedArc: 40 };
const MOST_BYTES = 2e9;

/** The harmonics of the interaction that are not zero. */
export function wavesOf({ interaction }: CheckedSystem): readonly Wave[] {
  if (!interaction) return SINE;
  const { cosines, sines } = interaction;
  return Array.from(sines, (sine, order) => ({
    order,
    amplitude: Math.hypot(sine, cosines[order]),
    phase: Math.atan2(cosines[order], sine),
  })).filter(({ order, amplitude }) => order > 0 && amplitude > 0);
}

/** ω_i + K c s_i: the constant c of the interaction acts as a change of frequency. */
export function drivesOf({ frequencies, coupling, network, interaction }: CheckedSystem) {
  const constant = interaction?.cosines[0];
  if (!constant) return frequencies;
  return frequencies.map((own, i) => own + coupling * constant * network.strengths[i]);
}

/** Refuses an interaction whose waves would not fit in memory. */
export function checkWaves(system: CheckedSystem): void {
  const { network, shifts, delays, interaction } = system;
  const each =
    network.size * (delays ? BYTES.delayedNode : BYTES.node) +
    network.arcs * (delays ? BYTES.delayedArc : shifts ? BYTES.shiftedArc : 0);
  const harmonics = wavesOf(system).length;
  const limit = Math.max(1, Math.floor(MOST_BYTES / each));
  if (harmonics <= limit) return;
  throw new InputError(
    "too-many-harmonics",
    `The interaction "${interaction?.name}" has ${harmonics} harmonics, which take ` +
      `${figure((harmonics * each) / 1e9)} GB to simulate on this network. Give one with at most ${limit}, ` +
      "such as the sum of its first harmonics, or a smaller network.",
    { harmonics, limit },
  );
}
