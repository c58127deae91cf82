import type { Past, VectorSpace } from "@ks/integrators";
import type { CheckedSystem } from "@ks/tuning/internal";

/** `nonlinear` couples through sin(θ_j − θ_i − α_i), and `linear` through its argument. */
export type Model = "nonlinear" | "linear";

/** `simd` runs in WebAssembly, and `scalar` is its plain twin. */
export type KernelName = "simd" | "scalar";

/**
 * The right-hand side of one system. It keeps the nodes in an order of its own, in slots. Its vectors
 * have one more entry after the last slot, which the caller may use.
 */
export interface Kernel {
  readonly name: KernelName;
  /** The node in each slot. */
  readonly nodes: Int32Array;
  readonly vectors: VectorSpace;
  /** Makes velocities relative to a frame that turns at this frequency. 0 at first. */
  setFrame(frequency: number): void;
  /** Writes dθ/dt to `out`. Both vectors must come from `vectors`. Delays need the time and the past. */
  velocities(phases: Float64Array, out: Float64Array, time?: number, past?: Past): void;
  /** Kuramoto's r of the phases that `velocities` was last given. */
  order(phases: Float64Array): number;
  /** Hands the memory on to the next kernel. Without this call it is collected as garbage. */
  release(): void;
}

/** The coefficients of dθ_i/dt = ω_i + K cos α_i Σ W_ij sin(θ_j − θ_i) − K sin α_i Σ W_ij cos(θ_j − θ_i). */
export interface NodeTerms {
  /** ω_i in a frame that turns at this frequency. */
  drift(node: number, frame: number): number;
  /** K cos α_i. */
  across(node: number): number;
  /** K sin α_i. */
  along(node: number): number;
}

/** In the linear model a lag only shifts its node's frequency, by −K s_i α_i. */
export function nodeTerms(system: CheckedSystem, model: Model): NodeTerms {
  const { network, frequencies, coupling, lags } = system;
  if (model === "linear") {
    return {
      drift: (i, frame) => frequencies[i] - frame - coupling * network.strengths[i] * lags[i],
      across: () => coupling,
      along: () => 0,
    };
  }
  return {
    drift: (i, frame) => frequencies[i] - frame,
    across: (i) => coupling * Math.cos(lags[i]),
    along: (i) => coupling * Math.sin(lags[i]),
  };
}
