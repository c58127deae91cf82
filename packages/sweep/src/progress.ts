/** How far a sweep has come. */
export interface Progress {
  /** Finished runs, with those of earlier starts. */
  readonly done: number;
  readonly total: number;
  /** At the pace since the first results of this start. `null` until there is a pace. */
  readonly secondsLeft: number | null;
  /** On Slurm, the job and the number of its tasks that wait and that run. */
  readonly job?: SlurmJob;
}

/** A job array on Slurm. */
export interface SlurmJob {
  /** What `scancel` takes. */
  readonly id: string;
  /** The cluster that has it, if `sbatch` named one. `scancel` then needs `--clusters`. */
  readonly cluster?: string;
  readonly pending: number;
  readonly running: number;
  /** How many of the pending tasks wait for `scontrol release`, if any do. */
  readonly held?: number;
}

/** A function that reports a count of finished runs, with the time left. */
export function progressReporter(total: number, listener?: (progress: Progress) => void) {
  let atStart: number | undefined;
  // Starting threads or waiting in a queue says nothing of the pace, so the clock starts after it.
  let first: { done: number; time: number } | undefined;
  return (done: number, job?: SlurmJob): void => {
    const time = performance.now() / 1000;
    atStart ??= done;
    if (done > atStart) first ??= { done, time };
    const pace = first && done > first.done ? (time - first.time) / (done - first.done) : null;
    const secondsLeft = pace === null ? null : pace * (total - done);
    listener?.({ done, total, secondsLeft, ...(job && { job }) });
  };
}
