import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { writeAtomically } from "@ks/inputs/node";
import { InputError, KsError } from "@ks/linalg";
import { onDisk } from "../folder/disk.js";
import { chosenClusters, isLive, type JobAddress, type JobState, stateOf } from "./commands.js";
import { type Job, SLURM } from "./script.js";

/**
 * Holds the name of a job, and on a second line its clusters, from before it is submitted until it is
 * seen to have ended.
 */
const recordIn = (folder: string) => join(folder, SLURM, "live-job");

/** Returns the script's path. */
export function saveScript(folder: string, { name, script }: Job): string {
  const path = resolve(folder, SLURM, `${name}.sh`);
  onDisk(folder, () => {
    mkdirSync(join(folder, SLURM), { recursive: true });
    writeAtomically(path, script);
  });
  return path;
}

export function recordJob(folder: string, { name, clusters }: JobAddress): void {
  const text = `${name}\nclusters=${clusters.join(",")}\n`;
  onDisk(folder, () => writeAtomically(recordIn(folder), text));
}

export function forgetJob(folder: string): void {
  onDisk(folder, () => rmSync(recordIn(folder), { force: true }));
}

/** The folder's job, if Slurm still has tasks of it. Refuses where Slurm cannot be asked. */
export async function liveJob(
  folder: string,
  signal?: AbortSignal,
): Promise<(JobState & JobAddress) | null> {
  const record = recordIn(folder);
  if (!existsSync(record)) return null;
  const [name, where] = onDisk(folder, () => readFileSync(record, "utf8"))
    .trim()
    .split(/\s+/);
  // ks 0.1.0 saved only the name.
  const clusters = where
    ? (where.replace("clusters=", "").match(/[^,]+/g) ?? [])
    : chosenClusters();
  try {
    const state = await stateOf({ name, clusters }, signal);
    return isLive(state) ? { ...state, name, clusters } : null;
  } catch (thrown) {
    if (!(thrown instanceof KsError)) throw thrown;
    throw new InputError(
      "slurm-unreachable",
      `The Slurm job ${name} may still be working on this sweep. ${thrown.message} ` +
        `If you know that the job has ended, delete ${JSON.stringify(record)}.`,
      { folder, job: name },
    );
  }
}
