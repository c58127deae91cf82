// What an integration chooses before it starts. A choice that users should know of adds to `notes`.
import { takesFixedSteps } from "@ks/integrators/internal";
import { InputError, type Noted, note } from "@ks/linalg";
import { type CheckedSystem, type Dynamics, figure } from "@ks/tuning/internal";
import { kernelOf } from "../kernel/choose.js";
import type { Resolution } from "../kernel/delayed.js";
import type { Kernel, KernelName } from "../kernel/kernel.js";
import type { History } from "./history.js";
import { checkAmount, checkChoice, type SolverOptions } from "./options.js";
import { noiseRate, type Scales } from "./scales.js";

export interface IntegrationOptions extends SolverOptions {
  /** σ, and a source of standard normal numbers. */
  readonly noise?: { readonly size: number; readonly normal: () => number };
  /** A bound on the step that is chosen for a fixed-step method when none is given. */
  readonly longestDefaultStep?: number;
  /** What delays and inertia find before the start. By default all nodes turned at the system's start frequency. */
  readonly history?: History;
  /** dθ/dt at the start, for the nodes with inertia. By default the frequency of the history. */
  readonly velocities?: Float64Array;
}

/** The sines of the past are held to this share of the tolerance, and with fixed steps to the second figure. */
const PAST_TOLERANCE_SHARE = 0.1;
const FIXED_PAST_TOLERANCE = 1e-12;

export function chooseStep(
  system: CheckedSystem,
  options: IntegrationOptions,
  scales: Scales,
  notes: Noted[],
): number | undefined {
  const { step, integrator = "auto", noise, longestDefaultStep = Infinity } = options;
  if (step !== undefined) return checkAmount("step", step);
  if (!takesFixedSteps(integrator) && !noise) return undefined;
  const rate = scales.rate + (noise ? noiseRate(system, noise.size) : 0);
  const chosen = Math.min(0.1 / (rate || 1), longestDefaultStep);
  notes.push(
    note("default-step", `No step was given, so steps of up to ${figure(chosen)} were taken.`),
  );
  return chosen;
}

/** `tolerance` gives that of the next step, if it is known. */
export function resolutionOf(
  { integrator, noise }: IntegrationOptions,
  fixedStep: number | undefined,
  tolerance: () => number | undefined,
): Resolution {
  return {
    straightStep: noise || integrator === "heun" ? fixedStep : undefined,
    tolerance() {
      const allowed = fixedStep ? undefined : tolerance();
      return allowed ? PAST_TOLERANCE_SHARE * allowed : FIXED_PAST_TOLERANCE;
    },
  };
}

export function chooseKernel(
  dynamics: Dynamics,
  asked: KernelName | undefined,
  resolution: Resolution,
  notes: Noted[],
): Kernel {
  const name = checkChoice("kernel", asked ?? "simd", ["simd", "scalar"]);
  const model = dynamics.isLinear ? "linear" : "nonlinear";
  const kernel = kernelOf(name, dynamics.system, model, resolution);
  if (kernel) return kernel;
  const cause = "WebAssembly SIMD is not available here, or the network does not fit its memory";
  if (asked) throw new InputError("kernel-unavailable", `${cause}. Use the scalar kernel.`);
  notes.push(note("scalar-kernel", `${cause}, so the slower scalar kernel ran.`));
  return chooseKernel(dynamics, "scalar", resolution, notes);
}
