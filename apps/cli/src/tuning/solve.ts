import type { NodeFailure } from "@ks/control";
import { symmetryClasses, toEdges } from "@ks/graph";
import { gatherNotes, NoSolutionError, type Noted, note, partitionMembers } from "@ks/linalg";
import { basin, tuneExact, verify } from "@ks/nonlinear";
import { type OscillatorSystem, tuneLinear } from "@ks/tuning";
import { checkCombination } from "./combinations.js";
import type { CheckOptions, Solution, TuneOptions } from "./types.js";
import { linearWarnings, verdictOf } from "./verdict.js";

export type * from "./types.js";
export { verdictOf };
export type CheckedTuning = Awaited<ReturnType<typeof checkTuning>>;
export type TuneResult = Awaited<ReturnType<typeof tune>>;

function bare<T extends Noted>({ notes, noteCodes, ...figures }: T) {
  return figures;
}

export async function checkTuning(
  system: OscillatorSystem,
  tuning: Solution,
  options: CheckOptions,
) {
  const { seed, budget, samples, basin: runs } = options;
  const stage = (name: string) => ({
    seed,
    onProgress: (done: number) => options.onProgress?.(done, name),
  });
  const verification = options.verify
    ? verify(system, tuning, { ...stage("Verifying"), budget, samples })
    : null;
  const starts = runs ? basin(system, tuning, { ...stage("Random starts"), budget, runs }) : null;
  const warnings = verification ? linearWarnings(tuning, verification) : [];
  let noted = gatherNotes(
    tuning,
    verification,
    ...warnings.map((text) => note("linear-miss", text)),
    starts,
  );
  let sensitivity = null;
  if (
    options.sensitivity ||
    (system.network.size <= 200 && tuning.stability.verdict === "stable")
  ) {
    try {
      sensitivity = (await import("@ks/control")).lagSensitivity(
        system,
        tuning,
        stage("Sensitivity"),
      );
    } catch (error) {
      if (!(error instanceof NoSolutionError)) throw error;
      noted = gatherNotes(
        noted,
        note("no-sensitivity", `The sensitivity was not computed. ${error.message}`),
      );
    }
  }
  const { method, coupling, cost, stability, collectiveFrequency, minimumCoupling } = tuning;
  const {
    reference,
    controlNodes,
    labels,
    frequencies,
    target,
    lags,
    phases = null,
    mismatch = null,
  } = tuning;
  return {
    reached:
      verification || verdictOf(tuning, null).status === "bad"
        ? verdictOf(tuning, verification).headline.startsWith("Target reached")
        : null,
    ...{ method, coupling, cost, stability, collectiveFrequency, minimumCoupling, mismatch },
    ...{ reference, controlNodes, labels, frequencies, target, lags, phases },
    verification: verification && bare(verification),
    basin: starts && bare(starts),
    sensitivity: sensitivity && bare(sensitivity),
    ...gatherNotes(noted, sensitivity),
  };
}

async function solve(system: OscillatorSystem, options: TuneOptions): Promise<Solution> {
  const { target, cost, reference, seed, adjust, nodes, method, maxLag, margin, keep } = options;
  const { growthRate, minDecay, allowUnstable, control, collectiveFrequency } = options;
  const onProgress = (done: number) => options.onProgress?.(done, "Tuning");
  const goal = { target, reference, growthRate };
  if (adjust === "weights") {
    const { tuneWeights } = await import("@ks/nonlinear/weights");
    return tuneWeights(system, { ...goal, method, keep, minDecay, allowUnstable, onProgress });
  }
  const priced = { ...goal, cost, seed, maxLag };
  if (nodes)
    return (await import("@ks/control")).tuneNodes(system, {
      ...priced,
      nodes,
      method,
      margin,
      onProgress,
    });
  const family = { ...priced, adjust, control, collectiveFrequency };
  return method === "linear"
    ? tuneLinear(system, family)
    : tuneExact(system, { ...family, minDecay, allowUnstable, onProgress });
}

export async function tune(whole: OscillatorSystem, options: TuneOptions) {
  checkCombination(options);
  const { without = [], target, method, reference, seed } = options;
  let lost: NodeFailure | null = null;
  if (without.length > 0)
    lost = (await import("@ks/control")).nodeFailure(whole, {
      without,
      target,
      method,
      reference,
      seed,
    });
  const system = lost?.system ?? whole;
  const tuning = await solve(system, { ...options, target: lost?.target ?? target });
  const checked = await checkTuning(system, tuning, options);
  const isSymmetric = target && "name" in target && target.name.startsWith("symmetric:");
  const { network } = system;
  const classes = isSymmetric ? partitionMembers(symmetryClasses(network)) : null;
  const { outcome, drift, maxDrift, mismatchBefore, mismatch, phases, collectiveFrequency } =
    lost ?? ({} as NodeFailure);
  return {
    adjust: options.adjust,
    ...checked,
    nodes: tuning.nodes ?? null,
    weights: tuning.network ? toEdges(tuning.network) : null,
    changes: tuning.changes ?? null,
    directed: (tuning.network ?? network).directed,
    without,
    failure: lost && {
      outcome,
      drift,
      maxDrift,
      mismatchBefore,
      mismatch,
      phases,
      collectiveFrequency,
    },
    symmetryClasses: classes?.map((nodes) => nodes.map((i) => network.labels[i])) ?? null,
    ...gatherNotes(lost, checked),
  };
}
