import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { KsError, NoSolutionError } from "@ks/linalg";
import type { Ledger } from "../folder/ledger.js";
import type { SlurmJob } from "../progress.js";
import {
  arrayLimit,
  chosenClusters,
  isLive,
  type JobAddress,
  type JobState,
  stateOf,
  submit,
} from "./commands.js";
import { forgetJob, recordJob, saveScript } from "./live-job.js";
import type { SlurmOptions } from "./options.js";
import { composeJob, SLURM } from "./script.js";

export interface SlurmSweep extends SlurmOptions {
  readonly directory: string;
  readonly workers: number;
  readonly ledger: Ledger;
  readonly signal: AbortSignal;
  readonly report: (done: number, job: SlurmJob) => void;
}

type NamedJob = SlurmJob & JobAddress;

/** Questions to the controller, which all users share, grow rarer the longer a job lasts. */
const FIRST_POLL_MILLISECONDS = 250;
const LAST_POLL_MILLISECONDS = 30_000;

/** A controller may restart. After this many questions in a row without an answer, we give up. */
const MOST_SILENCES = 5;

/** A shared file system can show a task's last lines a little after Slurm shows its end. */
const SETTLING_MILLISECONDS = 1000;

/**
 * Gets the missing runs done by Slurm, beginning with the job that is already live, if any. Returns
 * the job if it was not waited for.
 */
export async function executeOnSlurm(
  sweep: SlurmSweep,
  live: NamedJob | null,
): Promise<SlurmJob | null> {
  const { ledger, resubmit = 3, wait = true } = sweep;
  for (let round = 0; ; round++) {
    const before = ledger.done;
    const job = round === 0 && live ? live : await submitMissing(sweep);
    if (!wait) return counted(job);
    const endings = await watch(sweep, job);
    forgetJob(ledger.folder);
    if (ledger.done === ledger.total) return null;
    // Whoever cancels a job does not want it back, and one that did nothing would do nothing again.
    const fruitless = ledger.done === before && job !== live;
    if (endings.has("CANCELLED") || fruitless || round >= resubmit) {
      throw unfinished(sweep, job, endings);
    }
  }
}

async function submitMissing(sweep: SlurmSweep): Promise<NamedJob> {
  const { ledger, signal } = sweep;
  const { folder } = ledger;
  const limit = await arrayLimit(signal);
  const job = composeJob({ ...sweep, folder, runs: ledger.missing(), arrayLimit: limit });
  const script = saveScript(folder, job);
  // The record stays if sbatch fails: after a timeout, the job may be queued all the same.
  const address = { name: job.name, clusters: chosenClusters() };
  recordJob(folder, address);
  const { id, cluster } = await submit(job, script, signal);
  if (cluster) {
    address.clusters = [cluster];
    recordJob(folder, address);
  }
  return { ...address, id, cluster, pending: job.tasks, running: 0 };
}

/** Reports on a job until its last task has ended and all that it wrote is read. Returns how tasks ended. */
async function watch(sweep: SlurmSweep, job: NamedJob): Promise<Set<string>> {
  const { ledger, signal, report } = sweep;
  const rest = (milliseconds: number) =>
    sleep(milliseconds, undefined, { signal }).catch(() => signal.throwIfAborted());
  const endings = new Set<string>();
  const began = performance.now();
  report(ledger.done, counted(job));
  for (let silences = 0, wasLive = true; ; ) {
    const usual = Math.max(FIRST_POLL_MILLISECONDS, (performance.now() - began) / 10);
    await rest(Math.min(LAST_POLL_MILLISECONDS, usual * 2 ** silences));
    let state: JobState;
    try {
      state = await stateOf(job, signal);
      silences = 0;
    } catch (thrown) {
      if (thrown instanceof KsError && !signal.aborted && ++silences < MOST_SILENCES) continue;
      throw thrown;
    }
    for (const ending of state.endings) endings.add(ending);
    await ledger.refresh();
    if (!isLive(state) && ledger.done < ledger.total) {
      await rest(SETTLING_MILLISECONDS);
      await ledger.refresh();
    }
    report(
      ledger.done,
      counted({ ...state, id: job.id || state.id, cluster: job.cluster ?? state.cluster }),
    );
    // A preempted task may be on its way back to the queue, so that ending is asked for twice.
    const mayReturn = wasLive && state.endings.has("PREEMPTED") && ledger.done < ledger.total;
    wasLive = isLive(state);
    if (!wasLive && !mayReturn) return endings;
  }
}

export function counted({ id, cluster, pending, running, held }: SlurmJob): SlurmJob {
  return { id, ...(cluster && { cluster }), pending, running, ...(held && { held }) };
}

function unfinished({ ledger }: SlurmSweep, { id }: SlurmJob, states: ReadonlySet<string>) {
  const { done, total, folder } = ledger;
  const endings = [...states].filter((state) => state !== "COMPLETED").sort();
  const how = endings.length > 0 ? ` (${endings.join(", ")})` : "";
  return new NoSolutionError(
    "unfinished",
    `Slurm job ${id} ended${how} with ${total - done} of ${total} runs missing. Its logs are in ` +
      `${JSON.stringify(join(folder, SLURM))}. The same command submits only what is missing.`,
    { job: id, done, total, endings },
  );
}
