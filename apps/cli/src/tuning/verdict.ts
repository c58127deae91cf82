import type { Verification as Verified } from "@ks/nonlinear";
import { wrapPhase } from "@ks/tuning";
import { rounded, type Summary } from "../output/text.js";
import type { Solution as Whole } from "./types.js";

type Solution = Pick<Whole, "method" | "stability"> & {
  phases?: Float64Array | null;
  mismatch?: number | null;
};
type Verification = Omit<Verified, "notes">;

const radians = (value: number) => `${rounded(value, 2)} rad`;

/** A simulated phase within this many radians of the promised one has reached it. */
const REACHED = 1e-5;
/** A miss of the linear method beyond this many radians gets a warning. */
const LARGE_MISS = 0.01;

/** The warning that the sine model does not do what a linear tuning promised, if it is due. */
export function linearWarnings(solution: Solution, verification: Verification): string[] {
  const miss = missOf(solution, verification);
  if (solution.method === "exact" || (verification.locked && miss <= LARGE_MISS)) return [];
  const fault = verification.locked ? `misses by ${radians(miss)}` : "did not lock";
  return [
    `Warning: this tuning is for the linear model, and the sine model ${fault}. ` +
      "Use --method exact, which solves the sine model.",
  ];
}

/** How far the simulation ended from the pattern that the method promised, in radians. */
function missOf({ phases: promised }: Solution, { phases, maxError }: Verification): number {
  if (!promised) return maxError;
  return promised.reduce(
    (most, phase, i) => Math.max(most, Math.abs(wrapPhase(phases[i] - phase))),
    0,
  );
}

/** The answer in a sentence. It is `bad` unless the state is stable and the simulation bears it out. */
export function verdictOf(
  solution: Solution,
  verification: Verification | null,
): Summary["answer"] {
  const { stability, method } = solution;
  const mismatch = solution.mismatch ?? 0;
  const bad = (headline: string) => ({ headline, status: "bad" as const });
  const warning = (headline: string) => ({ headline, status: "warning" as const });
  if (stability.verdict === "unstable") {
    return bad("Not reached: this tuning locks the target, but the state is unstable.");
  }
  if (stability.verdict === "marginal") {
    return bad(
      "Not reached: the state is only marginally stable, so disturbances may not die out.",
    );
  }
  const closest =
    mismatch > REACHED && `The closest pattern is ${radians(mismatch)} from the target`;
  if (!verification) {
    if (stability.verdict === "unknown") return bad("Tuned, but the stability is unknown.");
    const model = method === "linear" ? " in the linear model" : "";
    return warning(
      `${closest || "The target is locked"} and stable${model}. It was not simulated.`,
    );
  }
  if (verification.outcome === "slipping") {
    const fragile = method === "exact" && stability.verdict === "stable";
    return bad(
      fragile
        ? "Not reached: the state is stable, but so fragile that the disturbed network does not lock."
        : "Not reached: the network does not lock.",
    );
  }
  if (!verification.locked)
    return bad("Not verified: the simulation ran out of budget before a lock.");
  const miss = missOf(solution, verification);
  if (method === "exact" && miss > REACHED) {
    return bad(
      `Not reached: once disturbed, the network locks in another pattern, ${radians(miss)} off.`,
    );
  }
  if (closest) return warning(`${closest}. In simulation: ${radians(verification.mismatch)}.`);
  if (miss > REACHED) {
    const headline = `The network locks ${radians(miss)} from the target.`;
    return { headline, status: miss > LARGE_MISS ? "warning" : "good" };
  }
  const state = stability.verdict === "stable" ? "the state is stable, and " : "";
  return { headline: `Target reached: ${state}the simulation locks on it.`, status: "good" };
}
