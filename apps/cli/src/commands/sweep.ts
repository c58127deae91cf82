import { existsSync } from "node:fs";
import { constants } from "node:os";
import { dirname, resolve } from "node:path";
import { InputError } from "@ks/linalg";
import {
  type Progress,
  previewSweep,
  readExperiment,
  runSweep,
  type SlurmJob,
  type SlurmOptions,
  type SummaryRow,
  type SweepResult,
  type SweepStatus,
  sweepStatus,
} from "@ks/sweep";
import { facts } from "../facts.js";
import type { SweepFlags } from "../flags/sweep.js";
import type { Outcome, Table } from "../outcome.js";
import { counted } from "../output/text.js";
import type { Run } from "../run.js";

const FORMAT = "ks.sweep/1";
const STOP_SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** A longer summary is for summary.csv. */
const MOST_POINTS_SHOWN = 40;

export default async function sweep(file: string, flags: SweepFlags, run: Run): Promise<Outcome> {
  const { out, workers, retryFailed, plot } = flags;
  if (flags.status) return standing(out ?? file, run.noted(await sweepStatus(out ?? file)));
  if (out === undefined) {
    throw new InputError("usage", "A sweep needs a folder for its results. Add --out DIR.");
  }
  const slurm = slurmOptions(flags);
  const { experiment, directory } = await readExperiment(file);
  const options = { out, directory, workers, retryFailed, slurm };
  if (flags.dryRun) {
    const preview = run.noted(await previewSweep(experiment, options));
    const { total, done, script } = preview;
    if (script && !run.json) process.stdout.write(script);
    // As a comment, this line leaves the script above it valid.
    const headline = `${script ? "# " : ""}Dry run: ${total - done} of ${counted(total, "run")} to do.`;
    const document = { ...documentOf(out, preview), state: "dry-run", script };
    return { document, answer: { headline, status: "good" }, facts: jobFacts(preview.job) };
  }

  // The figure may go into the folder that the sweep is about to make.
  if (plot && (existsSync(out) || resolve(dirname(plot)) !== resolve(out)))
    run.planOutputs({ plot });
  const stop = new AbortController();
  const show = progressDisplay(run);
  let latest: Progress | undefined;
  const onProgress = (progress: Progress) => {
    // Until now there was nothing to save, and a handler would only have delayed Ctrl-C.
    if (!latest) for (const name of STOP_SIGNALS) process.once(name, () => stop.abort(name));
    latest = progress;
    show(progress);
  };
  try {
    const result = await runSweep(experiment, { ...options, onProgress, signal: stop.signal });
    run.noted(result);
    if (!result.summary) return standing(out, result);
    if (plot) run.planOutputs({ plot });
    return finished(out, result, result.summary);
  } catch (thrown) {
    const name = STOP_SIGNALS.find((signal) => signal === thrown);
    if (name && latest) return interrupted(out, latest, name);
    throw thrown;
  } finally {
    for (const name of STOP_SIGNALS) process.removeAllListeners(name);
  }
}

function slurmOptions(flags: SweepFlags): SlurmOptions | undefined {
  const { partition, time, memory = flags.mem, sbatch, tasks, resubmit, wait } = flags;
  const given = { partition, time, memory, tasks, resubmit };
  if (flags.executor === "slurm") return { ...given, flags: sbatch, wait };
  const stray = Object.entries({ ...given, sbatch, "no-wait": wait ? undefined : true }).find(
    ([, value]) => value !== undefined,
  );
  if (!stray) return undefined;
  throw new InputError("bad-option", `--${stray[0]} is for a cluster. Add --executor slurm.`);
}

/** A bar on a terminal. A Slurm job is also named in a log, since its id is needed to stop it. */
function progressDisplay(run: Run): (progress: Progress) => void {
  const bar = run.progress.bar("Sweeping");
  let named: string | undefined;
  return ({ done, total, secondsLeft, job }) => {
    if (job && job.id !== named) {
      named = job.id;
      run.note("slurm-job", `Slurm job ${job.id} has ${counted(total - done, "run")} to do.`);
      run.printNotes();
    }
    const parts = [
      `${done}/${total}`,
      secondsLeft !== null && `${duration(secondsLeft)} left`,
      job && `${job.running} running, ${job.pending} queued`,
    ];
    bar?.(done / total, parts.filter(Boolean).join(", "));
  };
}

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

function documentOf(folder: string, known: Partial<SweepResult>) {
  const { total, done, reused = null, statuses = null, job = null } = known;
  const { files = null, summary = null } = known;
  const state = job ? "submitted" : done === total ? "finished" : "unfinished";
  return { format: FORMAT, state, folder, total, done, reused, statuses, job, files, summary };
}

function statusText({ statuses }: SweepStatus): string {
  return Object.entries(statuses)
    .flatMap(([status, count]) => (count > 0 ? [`${count} ${status}`] : []))
    .join(", ");
}

function jobFacts(job: SlurmJob | null | undefined) {
  return facts(
    ["Slurm job", job && `${job.id}, with ${job.running} running and ${job.pending} queued`],
    ["To collect", job && "run the sweep's command again"],
    ["To stop it", job && `scancel ${job.id}`],
  );
}

function standing(folder: string, status: SweepStatus): Outcome {
  return {
    document: documentOf(folder, status),
    answer: {
      headline: `Done: ${status.done} of ${counted(status.total, "run")}.`,
      status: "good",
    },
    facts: [...facts(["Runs", statusText(status)]), ...jobFacts(status.job)],
  };
}

function interrupted(folder: string, latest: Progress, signal: "SIGINT" | "SIGTERM"): Outcome {
  const progress = `${latest.done} of ${counted(latest.total, "run")}`;
  const headline = latest.job
    ? `Stopped watching at ${progress}. The job goes on.`
    : `Stopped with ${progress} saved. The same command does the rest.`;
  return {
    document: { ...documentOf(folder, latest), state: "interrupted" },
    answer: { headline, status: "bad" },
    exitCode: 128 + constants.signals[signal],
    facts: jobFacts(latest.job),
  };
}

function finished(folder: string, result: SweepResult, summary: SummaryRow[]): Outcome {
  const { total, reused, statuses, files } = result;
  const earlier = reused > 0 ? `, ${reused === total ? "all" : reused} from an earlier start` : "";
  const draw = async () => {
    const { plotSweep } = await import("@ks/sweep/plot");
    const order = { caption: "Mean order parameter", draw: () => plotSweep(summary) };
    return { title: "Sweep", figures: { order }, overview: ["order"], sections: [] };
  };
  return {
    document: documentOf(folder, result),
    answer:
      statuses.failed === total
        ? { headline: "Every run failed.", status: "bad" }
        : { headline: `Finished ${counted(total, "run")}${earlier}.`, status: "good" },
    facts: facts(
      ["Runs", statusText(result)],
      ["Results", files?.results],
      ["Summary", files?.summary],
      ["Figure", files?.figure],
    ),
    preview: summary.length <= MOST_POINTS_SHOWN ? summaryTable(summary) : undefined,
    pictures: draw,
  };
}

/** The means, beside whatever is swept. */
function summaryTable(summary: readonly SummaryRow[]): Table {
  const axes = ["network", "frequencies", "target", "costFunction", "noise", "model"] as const;
  const swept = axes.filter((axis) => summary.some((row) => row[axis] !== summary[0][axis]));
  const means = (name: "orderMean" | "orderSd" | "costMean" | "distanceMean" | "lockedMean") =>
    summary.map((row) => row[name]);
  const places = [...swept, "tuning", "coupling"] as const;
  return {
    ...Object.fromEntries(places.map((axis) => [axis, summary.map((row) => row[axis])])),
    simulated: summary.map((row) => row.ok + row.unstable),
    order: means("orderMean"),
    sd: means("orderSd"),
    cost: means("costMean"),
    distance: means("distanceMean"),
    locked: means("lockedMean"),
  };
}
