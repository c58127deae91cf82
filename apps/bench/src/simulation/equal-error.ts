import { type SimulateOptions, simulate } from "@ks/nonlinear";
import { wrapPhase } from "@ks/tuning";
import type { Comparison } from "../harness/line.js";
import { type Contestant, race, timed } from "../harness/race.js";
import { type Command, run, workFile } from "../harness/tools.js";
import { type Problem, readVector, writeProblem } from "./problem.js";

/** Solves the problem at a tolerance. */
export type Peer = (tolerance: number) => { seconds: number; phases: ArrayLike<number> };

export interface Match {
  /** The peer's tolerance, and its time at that. */
  readonly tolerance: number;
  readonly seconds: number;
  readonly errors: readonly number[];
}

export const SIZES = [100, 10_000, 100_000];
/** Peers' tolerances are tried in steps of this factor. */
const RUNG = 1.5;

export function ours(problem: Problem, options: SimulateOptions = {}): Float64Array {
  const { start, duration, ...system } = problem;
  return simulate(system, { ...options, start, duration }).phases;
}

export function furthestFrom(reference: Float64Array, phases: ArrayLike<number>): number {
  return reference.reduce(
    (most, phase, i) => Math.max(most, Math.abs(wrapPhase(phases[i] - phase))),
    0,
  );
}

/** Small problems are repeated, so that the clock can see them and no side is timed cold. */
export function repeatsFor({ network }: Problem): number {
  return Math.ceil(10_000 / network.size);
}

/** A program that takes `PROBLEM OUTPUT TOLERANCE REPEATS` and prints the seconds of one solve. */
export function externalPeer(command: Command, problem: Problem): Peer {
  const files = [writeProblem(workFile("problem"), problem), workFile("phases")];
  return (tolerance) => {
    const printed = run([...command, ...files, String(tolerance), String(repeatsFor(problem))]);
    return { seconds: Number(printed), phases: readVector(files[1]) };
  };
}

/**
 * A tolerance at which the peer errs a little more than we do, so that any doubt is in its favour.
 * The reference is ours, and the peer confirms it by coming as close.
 */
export function matchError(problem: Problem, peer: Peer, options: SimulateOptions = {}): Match {
  const reference = ours(problem, { tolerance: 1e-13 });
  const errorOf = (phases: ArrayLike<number>) => furthestFrom(reference, phases);
  const ourError = errorOf(ours(problem, options));
  const attempt = (tolerance: number) => {
    const { seconds, phases } = peer(tolerance);
    return { tolerance, seconds, errors: [ourError, errorOf(phases)] };
  };
  // Errors are roughly proportional to the tolerance, which gives a first guess.
  let match = attempt((1e-7 * ourError) / attempt(1e-7).errors[1]);
  while (match.errors[1] < ourError) match = attempt(match.tolerance * RUNG);
  while (match.tolerance > 1e-14) {
    const tighter = attempt(match.tolerance / RUNG);
    if (!(tighter.errors[1] >= ourError)) return match;
    match = tighter;
  }
  throw new Error("The peer does not converge to the reference. One of the two is wrong.");
}

export async function atEqualError(
  problem: Problem,
  peer: Peer,
  options: SimulateOptions = {},
): Promise<Omit<Comparison, "against">> {
  const { tolerance, errors, seconds } = matchError(problem, peer, options);
  const contestants: Contestant[] = [
    timed(() => ours(problem, options), repeatsFor(problem)),
    () => peer(tolerance).seconds,
  ];
  const { size } = problem.network;
  const setting = options.tolerance ? `, tolerance ${options.tolerance.toExponential()}` : "";
  return {
    work: `Simulation at equal error, ${size.toLocaleString("en")} nodes, to time ${problem.duration}${setting}`,
    seconds: await race(contestants, seconds > 1 ? 3 : 7),
    errors,
  };
}
