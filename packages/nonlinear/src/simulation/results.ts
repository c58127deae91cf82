import type { Integrator } from "@ks/integrators";
import type { Noted } from "@ks/linalg";
import type { KernelName } from "../kernel/kernel.js";

/** A run, sampled at evenly spaced times. */
export interface Trajectory {
  readonly times: Float64Array;
  /** Kuramoto's r at each time. */
  readonly order: Float64Array;
  /** For each time, the phases of all nodes in radians, in the same form as the result's `phases`. */
  readonly phases: readonly Float64Array[];
}

/** What every simulated result says about its run. */
export interface RunRecord extends Noted {
  readonly kernel: KernelName;
  /** The method that took the last step. `auto` may have used others before it. A table is `custom`. */
  readonly integrator: Exclude<Integrator, "auto"> | "custom";
  /** Evaluations of the right-hand side. */
  readonly evaluations: number;
  /** `null` unless `samples` was given. */
  readonly trajectory: Trajectory | null;
}

/** The end of a simulation. Arrays follow the order of `labels`. */
export interface Simulation extends RunRecord {
  readonly labels: readonly string[];
  /** θ at the end, in the fixed frame, in (−π, π]. */
  readonly phases: Float64Array;
  /** Kuramoto's r at the end. */
  readonly order: number;
  /** The mean of r over the second half. */
  readonly meanOrder: number;
  /** The mean of dθ/dt over the second half, in radians per unit of time. */
  readonly meanFrequencies: Float64Array;
  /** Only under inertia: dθ/dt at the end, without the noise. With `phases`, it starts a run that goes on. */
  readonly velocities?: Float64Array;
}

/**
 * `slipping`: two neighbours keep gaining turns on each other. `out-of-budget`: undecided. `undamped`: the
 * network has no damping and so never settles, and it did not slip in a short run.
 */
export type VerificationOutcome = "locked" | "slipping" | "out-of-budget" | "undamped";

/** Where a disturbed target ends up. Without a lock, the figures are those of the last moment. */
export interface Verification extends RunRecord {
  /** Whether the phases came to rest against each other. `maxError` says if that is on the target. */
  readonly locked: boolean;
  readonly outcome: VerificationOutcome;
  /** φ in radians, relative to the reference node, each within π of its target. */
  readonly phases: Float64Array;
  /** The largest distance of a phase from its target, in radians. */
  readonly maxError: number;
  /** The root mean square of φ − target after removing its mean, in radians. */
  readonly mismatch: number;
  /** Ω, the mean of dθ/dt over the nodes, in radians per unit of time. */
  readonly collectiveFrequency: number;
  /** How long was simulated, in units of time. */
  readonly time: number;
  /** Whether the network also gets there from where it runs today. `null` if that was switched off. */
  readonly fromPresent?: FromPresent | null;
}

/**
 * Where a running network goes when its tuning is switched on. It should reach the tuned pattern: the
 * target, or the `phases` that a tuning of some nodes promises.
 */
export interface FromPresent {
  /** Whether it locks within 1e-5 rad of the tuned pattern. */
  readonly reached: boolean;
  /** The largest distance of a phase from the tuned pattern at the end of the run, in radians. */
  readonly maxError: number;
  /**
   * `as-verified`: it misses the pattern, but locks where the disturbed target does, as is usual for a
   * linear tuning. `elsewhere`: it locks in another state. `undecided`: nothing is known.
   */
  readonly outcome: "reached" | "as-verified" | "elsewhere" | "slipping" | "undecided";
  /**
   * `lock`: the lock at the untuned system's `operatingPoint`, or else its stable lock, and of several
   * the one that equal phases lead to.
   * `equal-phases`: no such lock was found.
   */
  readonly start: "lock" | "equal-phases";
  /** Present if the outcome is `elsewhere` only because the pattern locks at another frequency. */
  readonly otherFrequency?: true;
  /** If `samples` was given: the run for as long as the phases visibly move. */
  readonly trajectory?: Trajectory;
}

/** How runs from random phases end. The four counts add up to `runs`. */
export interface Basin extends Noted {
  readonly runs: number;
  /** Runs that locked on the target. */
  readonly reached: number;
  /** Runs that locked in another pattern or, with delays, at another frequency than the tuned one. */
  readonly elsewhere: number;
  readonly slipping: number;
  /** Runs whose budget ran out, or that swing for ever for lack of damping. */
  readonly undecided: number;
  /** `reached / runs`. */
  readonly share: number;
  /** Wilson's 95% interval for the share. Its upper end counts undecided runs as reached. */
  readonly interval: readonly [low: number, high: number];
}
