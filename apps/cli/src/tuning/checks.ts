import type { LagSensitivity } from "@ks/control";
import { NoSolutionError } from "@ks/linalg";
import { type Basin, basin, type Verification, verify } from "@ks/nonlinear";
import type { CheckFlags } from "../flags/model.js";
import type { Run } from "../run.js";
import { usualSamples } from "../samples.js";
import type { Setting } from "../setting.js";
import type { Solution } from "./solve.js";
import { linearWarnings } from "./verdict.js";

/** How a tuning stands up to disturbances, random starts and errors. `null` where not tried. */
export interface Checks {
  readonly verification: Verification | null;
  readonly basin: Basin | null;
  readonly sensitivity: LagSensitivity | null;
}

/** Up to this many nodes, the sensitivity takes no time to speak of. */
const SENSITIVITY_BY_DEFAULT = 200;

export async function runChecks(
  setting: Setting,
  solution: Solution,
  flags: CheckFlags,
  run: Run,
): Promise<Checks> {
  const { system, seed } = setting;
  const trial = (label: string) => ({
    seed,
    budget: flags.budget,
    onProgress: run.progress.bar(label),
  });
  const samples = run.draws ? usualSamples(system.network.size) : undefined;
  const verification = flags.verify
    ? run.noted(verify(system, solution, { ...trial("Verifying"), samples }))
    : null;
  for (const text of verification ? linearWarnings(solution, verification) : [])
    run.note("linear-miss", text);
  const runs = flags.basin;
  return {
    verification,
    basin: runs ? run.noted(basin(system, solution, { ...trial("Random starts"), runs })) : null,
    sensitivity: await sensitivityOf(setting, solution, flags, run),
  };
}

async function sensitivityOf(
  { system, seed }: Setting,
  solution: Solution,
  flags: CheckFlags,
  run: Run,
): Promise<LagSensitivity | null> {
  const usual =
    system.network.size <= SENSITIVITY_BY_DEFAULT && solution.stability.verdict === "stable";
  if (!usual && !flags.sensitivity) return null;
  const { lagSensitivity } = await import("@ks/control");
  try {
    const onProgress = run.progress.bar("Sensitivity");
    return run.noted(lagSensitivity(system, solution, { seed, onProgress }));
  } catch (error) {
    if (!(error instanceof NoSolutionError)) throw error;
    run.note("no-sensitivity", `The sensitivity was not computed. ${error.message}`);
    return null;
  }
}
