import type { Network } from "@ks/graph";
import type { ExactTuningOptions } from "@ks/nonlinear";
import type { WeightTuning } from "@ks/nonlinear/weights";
import type { Method, Tuning } from "@ks/tuning";

/** A tuning of any kind. */
export interface Solution extends Tuning {
  readonly nodes?: readonly string[];
  readonly phases?: Float64Array;
  readonly mismatch?: number;
  readonly network?: Network;
  readonly changes?: WeightTuning["changes"];
}

export interface CheckOptions {
  readonly seed?: number;
  readonly verify?: boolean;
  readonly budget?: number;
  readonly basin?: number;
  readonly sensitivity?: boolean;
  readonly samples?: number;
  readonly onProgress?: (fraction: number, stage: string) => void;
}

export interface TuneOptions
  extends CheckOptions,
    Omit<ExactTuningOptions, "adjust" | "onProgress"> {
  readonly method: Method;
  readonly adjust: "lags" | "frequencies" | "weights";
  readonly keep?: number;
  readonly nodes?: readonly string[];
  readonly margin?: number;
  readonly without?: readonly string[];
}
