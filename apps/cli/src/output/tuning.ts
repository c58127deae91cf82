// The wording of what `tune` and `select` find.

import type { CheckedTuning, NodeFailure, TuneResult } from "@ks/control";
import { nodeIndices } from "@ks/graph";
import type { LoadedSystem } from "@ks/inputs";
import type { FromPresent } from "@ks/nonlinear";
import { frequencyText, methodText, networkText, stabilityText } from "./facts.js";
import { counted, reordered, rounded, type Summary, type Table } from "./text.js";

const OPTIMALITY = {
  proven: "proven least",
  searched: "the least that a search found",
  pinned: "pinned, not minimised",
};

export function tuningFacts(
  system: LoadedSystem["system"],
  tuning: CheckedTuning,
): Summary["facts"] {
  const { cost, method, coupling, minimumCoupling, mismatch, verification, basin, sensitivity } =
    tuning;
  // Ten digits with their zeros, as a reader compares costs digit by digit.
  const price = cost.value === 0 ? "0" : cost.value.toPrecision(10);
  const scope = cost.provenOver === "restoring" ? " on restoring roots" : "";
  const optimality = OPTIMALITY[cost.optimality] + scope;
  const claim = cost.minimised ? "not minimised" : optimality;
  const budget = cost.maxCost === undefined ? "" : `, of a budget of ${cost.maxCost}`;
  const within = cost.maxCost === undefined ? "" : " and this budget";
  const simulated = verification?.locked ? `, simulated ${rounded(verification.mismatch)} rad` : "";
  const least = minimumCoupling ? ` (this target needs over ${rounded(minimumCoupling)})` : "";
  return {
    Cost: `${price} (${cost.name}, ${claim}${budget})`,
    Minimised: cost.minimised && `the mismatch: ${optimality} for these nodes${within}`,
    Stability: stabilityText(tuning.stability, method),
    Verification: verificationText(verification),
    "Switched on": verification?.fromPresent && switchedOnText(verification.fromPresent),
    Mismatch: mismatch !== null && `${rounded(mismatch)} rad in the method's model${simulated}`,
    Basin: basin && basinText(basin),
    Sensitivity:
      sensitivity &&
      `${rounded(sensitivity.typical, 3)} rad per rad of error in the lags, ` +
        `${rounded(sensitivity.worst, 3)} at worst${method === "linear" ? ", in the linear model" : ""}`,
    Network: networkText(system.network),
    Method: methodText(method, system),
    Coupling: `${coupling}${least}`,
    "Collective frequency": frequencyText(tuning.collectiveFrequency, tuning.frequencies),
  };
}

function verificationText(verification: CheckedTuning["verification"]): string {
  if (!verification) return "not run";
  const { outcome, maxError, time } = verification;
  return {
    locked: `locked, largest error ${rounded(maxError, 2)} rad`,
    slipping: "no lock: the phases slip",
    undamped: "no lock: without damping the phases swing for ever",
    "out-of-budget": `no lock by time ${rounded(time, 3)}, when the work budget ran out`,
  }[outcome];
}

function switchedOnText({
  outcome,
  start,
  maxError,
  otherFrequency,
}: Omit<FromPresent, "trajectory">): string {
  const away = `${rounded(maxError, 2)} rad from the tuned pattern`;
  const end = {
    reached: "gets there",
    "as-verified": `ends as the verification does, ${away}`,
    elsewhere: otherFrequency
      ? "locks in the pattern at another frequency"
      : `locks elsewhere, ${away}`,
    slipping: "no lock: the phases slip",
    undecided: "undecided",
  }[outcome];
  return `from ${start === "lock" ? "the present state" : "equal phases (no present lock found)"}: ${end}`;
}

function basinText(basin: NonNullable<CheckedTuning["basin"]>): string {
  const { reached, runs, share, interval } = basin;
  const [percent, low, high] = [share, ...interval].map((part) => `${rounded(100 * part, 3)}%`);
  return `${percent}, ${reached} of ${counted(runs, "random start")} (95% interval ${low} to ${high})`;
}

/** The lag table. `phase` is what the simulation locked on, and is left out if it did not. */
export function lagTable(tuning: CheckedTuning): Table {
  const { labels, lags, frequencies, target, verification } = tuning;
  const phase = verification?.locked && { phase: verification.phases };
  return { label: labels, lag: lags, frequency: frequencies, target, ...phase };
}

/** The rows of a summary: the largest changes, where only some things change. */
export function changeTable(before: LoadedSystem["system"], result: TuneResult): Table | undefined {
  const { changes, nodes, labels, adjust } = result;
  const largestFirst = (from: ArrayLike<number>, to: ArrayLike<number>, rows: number[]) =>
    rows.sort((a, b) => Math.abs(to[b] - from[b]) - Math.abs(to[a] - from[a]));
  if (changes?.length) {
    const [source, target] = [changes.map((one) => one.source), changes.map((one) => one.target)];
    const [from, to] = [changes.map((one) => one.from), changes.map((one) => one.to)];
    return reordered({ source, target, from, to }, largestFirst(from, to, [...changes.keys()]));
  }
  if (!nodes && adjust !== "frequencies") return undefined;
  const [key, what] = nodes ? (["lags", "lag"] as const) : (["frequencies", "frequency"] as const);
  const rows = largestFirst(before[key], result[key], [...nodeIndices(result, nodes ?? labels)]);
  return reordered({ label: labels, [`${what} before`]: before[key], [what]: result[key] }, rows);
}

export function failureText(failure: NonNullable<TuneResult["failure"]> | NodeFailure): string {
  const { outcome, drift, maxDrift, mismatch } = failure;
  if (outcome === "splits") return "the network splits";
  if (outcome === "loses-lock") return "the network loses its lock";
  if (outcome === "unknown") return "neither a lock nor a slip could be shown";
  const away = `${rounded(mismatch ?? 0, 4)} rad from the target`;
  if (drift === null || maxDrift === null) return `the rest locks ${away}`;
  return `the pattern drifts by ${rounded(drift, 4)} rad (${rounded(maxDrift, 4)} at most), to ${away}`;
}

/** Trajectories are kept for figures, and are no part of a document. */
export function withoutTrajectory(result: CheckedTuning) {
  if (!result.verification) return result;
  const { trajectory, fromPresent, ...verification } = result.verification;
  const { trajectory: _, ...switchedOn } = fromPresent ?? {};
  return { ...result, verification: { ...verification, fromPresent: fromPresent && switchedOn } };
}
