export { experimentSchema } from "./experiment/definition.js";
export { type ExperimentFile, readExperiment } from "./experiment/read.js";
export type {
  AmountRange,
  Experiment,
  ExperimentInput,
  NumberRange,
  Point,
  Swept,
  TuningName,
} from "./experiment/types.js";
export type { SweepFiles } from "./folder/collect.js";
export type { Progress, SlurmJob } from "./progress.js";
export type { Row, RunOutcome, Status } from "./rows.js";
export { type ExperimentOptions, type ExperimentResult, runExperiment } from "./run-experiment.js";
export {
  previewSweep,
  runSweep,
  type SweepOptions,
  type SweepPreview,
  type SweepResult,
  type SweepStatus,
  sweepStatus,
} from "./run-sweep.js";
export type { SlurmOptions } from "./slurm/options.js";
export type { SummaryRow } from "./summary.js";
