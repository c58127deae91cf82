import type { NodeFailure } from "@ks/control";
import { KsError } from "@ks/linalg";
import type { GoalFlags } from "../flags/model.js";
import { rounded } from "../output/text.js";
import type { Run } from "../run.js";
import { readGoal, readSystem, type Setting } from "../setting.js";

/**
 * What the loss of the nodes in `--without` does if nothing is done. `null` if there is no intact
 * system to compare with, as when the files hold only the nodes that remain.
 */
export async function failureOf(
  setting: Setting,
  flags: GoalFlags,
  run: Run,
): Promise<NodeFailure | null> {
  if (setting.removed.length === 0) return null;
  const { nodeFailure } = await import("@ks/control");
  const { method, reference } = flags;
  try {
    const subject = { ...setting, loaded: setting.intact, removed: [] };
    const system = await readSystem(subject, flags, run);
    const { target } = await readGoal({ ...subject, system }, { ...flags, cost: undefined }, run);
    return run.noted(nodeFailure(system, { without: setting.removed, target, method, reference }));
  } catch (error) {
    if (!(error instanceof KsError)) throw error;
    run.note(
      "no-drift",
      `The drift was not computed, as it needs the intact system. ${error.message}`,
    );
    return null;
  }
}

export function failureText({ outcome, drift, maxDrift, mismatch }: NodeFailure): string {
  if (outcome === "splits") return "the network splits";
  if (outcome === "loses-lock") return "the network loses its lock";
  if (outcome === "unknown") return "neither a lock nor a slip could be shown";
  const away = `${rounded(mismatch ?? 0, 4)} rad from the target`;
  if (drift === null || maxDrift === null) return `the rest locks ${away}`;
  return `the pattern drifts by ${rounded(drift, 4)} rad (${rounded(maxDrift, 4)} at most), to ${away}`;
}
