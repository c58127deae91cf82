import { InputError } from "@ks/linalg";
import { checkTable, type RungeKuttaTable, type UserTableau } from "./methods/user-table.js";

/** The names of the integrators. `rk4` and `heun` take fixed steps, and the others adapt theirs. */
export const INTEGRATORS = ["auto", "rk4", "heun", "dopri5", "dop853", "rkc", "rodas4"] as const;

/** One of {@link INTEGRATORS}. */
export type Integrator = (typeof INTEGRATORS)[number];

/** Where a solution starts, and how it is stepped. */
export interface StepperOptions {
  /** y at the start. */
  readonly start: ArrayLike<number>;
  /** t at the start. 0 by default. */
  readonly time?: number;
  /** A name, or a table. `auto` by default: `heun` with noise, `rk4` with a step, and else `dop853` until the run turns stiff. */
  readonly integrator?: Integrator | RungeKuttaTable;
  /** The longest step of `rk4`, `heun` and a table without `embedded`, which need it. */
  readonly step?: number;
  /** The absolute error allowed in a step, at the worst component. 1e-8 by default. */
  readonly tolerance?: number;
  /** For dy = f dt + σ dB: fills all of `out` with σ ξ, for fresh standard normal numbers ξ. */
  readonly noise?: (out: Float64Array) => void;
}

/** Whether an integrator cannot choose its own steps. */
export function takesFixedSteps(integrator: StepperOptions["integrator"]): boolean {
  if (integrator && typeof integrator === "object") return integrator.embedded === undefined;
  return integrator === "rk4" || integrator === "heun";
}

/** The integrator that the options ask for. Refuses options that contradict each other. */
export function chooseIntegrator(options: StepperOptions): Integrator | UserTableau {
  const { integrator = "auto", step, noise } = options;
  if (integrator && typeof integrator === "object") {
    if (!noise) return checkTable(integrator);
    throw new InputError(
      "bad-integrator",
      "A Runge-Kutta table cannot take noise. Use heun or auto.",
    );
  }
  if (!INTEGRATORS.includes(integrator)) {
    throw new InputError(
      "bad-integrator",
      `There is no integrator "${integrator}". Use one of ${INTEGRATORS.join(", ")}.`,
    );
  }
  if (integrator === "auto") return noise ? "heun" : step === undefined ? "auto" : "rk4";
  if (noise && integrator !== "heun") {
    throw new InputError(
      "bad-integrator",
      `The integrator ${integrator} cannot take noise. Use heun or auto.`,
    );
  }
  if (step !== undefined && !takesFixedSteps(integrator)) {
    throw new InputError(
      "bad-step",
      `The integrator ${integrator} chooses its own steps. Give it a tolerance, or use rk4.`,
    );
  }
  return integrator;
}

export function checkPositive(name: "step" | "tolerance", value: unknown): asserts value is number {
  if (typeof value === "number" && value > 0 && value < Infinity) return;
  throw new InputError(`bad-${name}`, `The ${name} is ${value}. Give a positive, finite number.`);
}
