import type { Verification } from "@ks/nonlinear";
import type { Tuning } from "@ks/tuning";
import type { DataFile, Scene } from "../scene.js";

/** An input that can be at fault. */
export type Field = "network" | "frequencies" | "target" | "cost";

/** Why a scene has no tuning. */
export interface Refusal {
  readonly message: string;
  readonly field?: Field;
  readonly weakness?: Weakness;
  /** Whether nothing holds the parts of the network together. */
  readonly disconnected?: boolean;
}

/** Too weak a coupling, and the two nodes that need more. */
export interface Weakness {
  readonly fast: string;
  readonly slow: string;
  readonly minimumCoupling: number;
  /** One at which the exact tuning was found stable and verified. */
  readonly workingCoupling?: number;
}

/** The oscillators of a scene. Arrays follow the order of `labels`. */
export interface Oscillators {
  readonly labels: readonly string[];

  readonly directed: boolean;
  readonly frequencies: Float64Array;
  readonly coupling: number;
  /** τ on every edge. */
  readonly delays: number;
  /** In radians, as it was given: not relative to a reference. */
  readonly target: Float64Array;
}

/** What is known of a scene. Each part is left out until, or unless, it exists. */
export interface Answer {
  readonly method: Scene["method"];
  /** Whether the tuning is that without the delay. Only its lags and their cost then apply. */
  readonly ignoresDelay?: boolean;
  /** False while a simulation is still checking. */
  readonly final: boolean;
  readonly notes: readonly string[];
  readonly refusal?: Refusal;
  readonly oscillators?: Oscillators;
  /** The matching command, and the files that it reads. */
  readonly command?: { readonly line: string; readonly files: readonly DataFile[] };
  readonly tuning?: Tuning;
  readonly verification?: Verification;
  /** The CSV that `ks tune --out` writes. */
  readonly table?: Uint8Array;
}
