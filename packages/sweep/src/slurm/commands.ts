import { execFile } from "node:child_process";
import { InputError } from "@ks/linalg";
import type { SlurmJob } from "../progress.js";
import type { Job } from "./script.js";

/** A busy controller can take a minute to answer. */
const PATIENCE_MILLISECONDS = 180_000;

/** MaxArraySize, where the cluster does not set it. */
export const USUAL_ARRAY_LIMIT = 1001;

/** The states from which a task does not come back. Any other, known to us or not, is alive. */
const ENDED = new Set([
  "BOOT_FAIL",
  "CANCELLED",
  "COMPLETED",
  "DEADLINE",
  "FAILED",
  "NODE_FAIL",
  "OUT_OF_MEMORY",
  "PREEMPTED",
  "REVOKED",
  "TIMEOUT",
]);

/** A live task in any other state, such as PENDING, REQUEUED or SUSPENDED, counts as waiting. */
const RUNNING = new Set(["COMPLETING", "RESIZING", "RUNNING", "SIGNALING", "STAGE_OUT"]);

/** These wait until someone releases them. */
const HELD = new Set(["REQUEUE_HOLD", "RESV_DEL_HOLD", "SPECIAL_EXIT"]);

/** How a job is found. */
export interface JobAddress {
  readonly name: string;
  /** The clusters that may have it. None means the one that we are on. */
  readonly clusters: readonly string[];
}

export interface JobState extends SlurmJob {
  /** The states of the tasks that have ended, as long as Slurm remembers them. */
  readonly endings: ReadonlySet<string>;
}

/** Runs one of Slurm's commands, without a shell, and returns what it printed. */
function call(
  command: string,
  words: readonly string[],
  signal?: AbortSignal,
  changes: NodeJS.ProcessEnv = {},
): Promise<string> {
  // A user's defaults for squeue are filters, which could hide a live job.
  const variables = Object.entries(process.env).filter(
    ([name]) => !name.startsWith("SQUEUE_") && name !== "SBATCH_WAIT",
  );
  const env = { ...Object.fromEntries(variables), ...changes };
  const options = { env, signal, timeout: PATIENCE_MILLISECONDS, maxBuffer: 1 << 28 };
  return new Promise((resolve, reject) => {
    const child = execFile(command, words, options, (error, printed, complaint) => {
      if (!error) return resolve(printed);
      if (signal?.aborted) return reject(signal.reason);
      if (error.code === "ENOENT") {
        const remedy = "Run this on the cluster's login node, with its module loaded.";
        return reject(
          new InputError("no-slurm", `Slurm's ${command} is not on the PATH. ${remedy}`),
        );
      }
      const said = complaint.trim().split("\n").slice(-3).join(" ").replace(/\.$/, "");
      const message =
        `Slurm's ${command} failed: ${said || "it gave no answer"}. ` +
        "Finished runs are safe. Mend that, and run the command again.";
      reject(new InputError("slurm-failed", message, { command }));
    });
    child.stdin?.end();
  });
}

/** The clusters among which the user's environment lets sbatch choose. */
export function chosenClusters(): string[] {
  const { SBATCH_CLUSTERS = "", SLURM_CLUSTERS = "" } = process.env;
  return [...new Set(`${SBATCH_CLUSTERS},${SLURM_CLUSTERS}`.match(/[^,\s]+/g))];
}

/** The most tasks that a job array may have, wherever sbatch sends it. */
export async function arrayLimit(signal?: AbortSignal): Promise<number> {
  // scontrol asks one cluster at a time.
  const named = chosenClusters().filter((cluster) => cluster !== "all");
  let limit = Infinity;
  for (const cluster of named.length > 0 ? named : [undefined]) {
    const words = ["show", "config"];
    const configuration = await call("scontrol", words, signal, { SLURM_CLUSTERS: cluster });
    const size = /^MaxArraySize\s*=\s*(\d+)/m.exec(configuration)?.[1] ?? USUAL_ARRAY_LIMIT;
    const tasks = /\bmax_array_tasks=(\d+)/.exec(configuration)?.[1] ?? Infinity;
    limit = Math.min(limit, Number(size), Number(tasks));
  }
  return limit;
}

/** Submits the job, whose script is saved at `path`. sbatch answers `ID` or `ID;CLUSTER`. */
export async function submit(
  job: Job,
  path: string,
  signal?: AbortSignal,
): Promise<Pick<SlurmJob, "id" | "cluster">> {
  const printed = await call("sbatch", ["--parsable", ...job.flags, path], signal);
  // Sites print banners before the id, and their wrappers may ignore --parsable.
  const answer = /^(?:Submitted batch job )?(\d+)(?:(?:;| on cluster )([^\s;]*).*)?\s*$/m;
  const [, id = "", cluster] = answer.exec(printed) ?? [];
  return { id, cluster: cluster || undefined };
}

/** The tasks of a job. One that Slurm has forgotten has none. */
export async function stateOf(
  { name, clusters }: JobAddress,
  signal?: AbortSignal,
): Promise<JobState> {
  const ask = async (...where: string[]) => {
    const words = ["--noheader", "--all", "--array", "--states=all", "--format=%F %T"];
    const all = [...words, `--name=${name}`, ...where];
    return readTasks(await call("squeue", all, signal, { SLURM_CLUSTERS: undefined }));
  };
  for (const cluster of clusters.length > 0 ? clusters : [undefined]) {
    const own = await (cluster ? ask(`--clusters=${cluster}`) : ask());
    if (own.id === "") continue;
    // A federation revokes a job on one cluster when another starts it.
    const moved = !isLive(own) && own.endings.has("REVOKED") ? await ask("--federation") : null;
    return { ...(moved?.id ? moved : own), cluster: cluster === "all" ? undefined : cluster };
  }
  return readTasks("");
}

function readTasks(printed: string): JobState {
  const state = { id: "", pending: 0, running: 0, held: 0, endings: new Set<string>() };
  for (const [, id, task] of printed.matchAll(/^\s*(\d+) ([A-Z_]+)/gm)) {
    state.id = id;
    if (ENDED.has(task)) state.endings.add(task);
    else state[RUNNING.has(task) ? "running" : "pending"]++;
    if (HELD.has(task)) state.held++;
  }
  return state;
}

export function isLive({ pending, running }: SlurmJob): boolean {
  return pending + running > 0;
}
