export { type ByLabel, InputError, KsError, NoSolutionError, type Noted } from "@ks/linalg";
export type { GivenAttributes } from "./attributes.js";
export type { Interval } from "./family/family.js";
export type { LandscapeOptions } from "./family/landscape.js";
export type { LagFamily } from "./family/problem-family.js";
export type { ProfileOptions } from "./family/profile.js";
export type { Interaction } from "./interaction.js";
export { alignment } from "./linear/alignment.js";
export {
  type BestControl,
  bestSymmetricControl,
  bestSyncControl,
  type SymmetricOptions,
  symmetricCost,
  symmetricLags,
  syncCost,
  syncLags,
} from "./linear/closed-forms.js";
export { linearStability, type PredictLinearOptions, predictLinear } from "./linear/predict.js";
export { linearFamily, linearLandscape, linearProfile, tuneLinear } from "./linear/tune.js";
export { typeTwoLags } from "./linear/type-two.js";
export type { NodeValues } from "./node-values.js";
export { orderParameter, wrapPhase } from "./phases.js";
export type { Control, GoalOptions, TuningOptions } from "./problem.js";
export type { ProgressOptions } from "./progress.js";
export type {
  FamilyProfile,
  Landscape,
  Method,
  Mode,
  ModeOptions,
  Optimality,
  Prediction,
  Stability,
  StabilityOptions,
  Tuning,
  Verdict,
} from "./results.js";
export type { OscillatorSystem } from "./system.js";
export type { Target, TargetContext, TargetGenerator } from "./target-generator.js";
export { clusters, randomTarget, splay, symmetric, sync } from "./targets.js";
export type { Terms } from "./terms.js";
