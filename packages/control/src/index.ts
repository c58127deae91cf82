export { InputError, KsError, NoSolutionError } from "@ks/linalg";
export type { FailureOutcome } from "./failure/aftermath.js";
export {
  type FailureOptions,
  type NodeFailure,
  type NodeFailureOptions,
  nodeFailure,
} from "./failure/node-failure.js";
export {
  type RemovalOptions,
  type RemovalRanking,
  rankByRemoval,
} from "./failure/rank-by-removal.js";
export {
  type Functionability,
  type FunctionabilityOptions,
  rankByFunctionability,
} from "./functionability.js";
export type { SteeringOptions } from "./nodes/task.js";
export { type NodeTuning, type TuneNodesOptions, tuneNodes } from "./nodes/tune-nodes.js";
export type { NodeRanks } from "./select/ranks.js";
export { type NodeSelection, type SelectNodesOptions, selectNodes } from "./select/select-nodes.js";
export { type LagSensitivity, lagSensitivity, type SensitivityOptions } from "./sensitivity.js";
export {
  type CheckedTuning,
  type CheckOptions,
  checkTuning,
  type TuneStage,
} from "./tune/check.js";
export { type FindTuningOptions, type FoundTuning, findTuning } from "./tune/find.js";
export type { Plain } from "./tune/plain.js";
export { type TuneOptions, type TuneResult, tune } from "./tune/tune.js";
export {
  type JudgedRun,
  type JudgedTuning,
  type TuningVerdict,
  verdictOf,
} from "./tune/verdict.js";
