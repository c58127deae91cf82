export { InputError, KsError, NoSolutionError } from "@ks/linalg";
export {
  createDelayStepper,
  type DelayStepper,
  type DelayStepperOptions,
  type DelaySystem,
} from "./delay/delay-stepper.js";
export type { Past } from "./delay/past.js";
export type { Piece } from "./delay/piece.js";
export type { RungeKuttaTable } from "./methods/user-table.js";
export { INTEGRATORS, type Integrator, type StepperOptions } from "./options.js";
export { createStepper, type Stepper } from "./stepper.js";
export type { ImplicitSolver, OdeSystem } from "./system.js";
export type { VectorSpace } from "./vectors.js";
