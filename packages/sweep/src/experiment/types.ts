import type { SystemWords, TermWords } from "@ks/inputs";
import type { Integrator } from "@ks/integrators";
import type { Model } from "@ks/nonlinear";

/** How a run's lags are set: left as they are, by the type II rule, or by one of the two methods. */
export type TuningName = "none" | "type2" | "linear" | "exact";

/** One value, or a list of values to sweep. */
export type Swept<T> = T | readonly T[];

/** `count` values from `from` to `to`, both included. */
export interface NumberRange {
  readonly from: number;
  readonly to: number;
  readonly count: number;
  /** `linear` by default. `log` keeps the ratio of neighbours equal. */
  readonly scale?: "linear" | "log";
}

/** A range whose ends may both have a unit, as in `5m/s`. */
export interface AmountRange extends Omit<NumberRange, "from" | "to"> {
  readonly from: number | string;
  readonly to: number | string;
}

/** A study over a grid. Texts are the words of the `ks` command, such as `regular:100,4` or a path. */
export interface Experiment
  extends Omit<SystemWords, keyof Point | "cost" | "start" | "without" | "machines" | "method"> {
  /** The version of this format, which is 1. */
  readonly version?: number;
  /** A file, or a generator, which is drawn anew for each realisation. */
  readonly network: Swept<string>;
  /** ω, in radians per unit of time. 0 by default, and on a `grid` its own. */
  readonly frequencies?: number | Swept<string>;
  /** K. 1 by default. */
  readonly coupling?: Swept<number> | NumberRange;
  /** `none` by default. */
  readonly tuning?: Swept<TuningName>;
  /** `nonlinear` by default. */
  readonly model?: Swept<Model>;
  /** `sync` by default. */
  readonly target?: Swept<string>;
  /** `l1` by default. */
  readonly cost?: Swept<string>;
  /** σ in dθ = f dt + σ dB, in radians per square root of time. 0 by default. */
  readonly noise?: Swept<number> | NumberRange;
  /** The speed of conduction, such as `10m/s`. An arc's delay is its length over this. */
  readonly speed?: Swept<number | string> | AmountRange;
  /** τ, in place of `speed`: a number, a time such as `5ms`, a file or `attr:NAME`. 0 by default. */
  readonly delays?: Swept<number | string> | AmountRange;
  /** β, in radians: an angle, a file or `attr:NAME`. 0 by default. */
  readonly shifts?: Swept<number | string> | NumberRange;
  /** m, given as `frequencies` are. 0 by default. */
  readonly inertia?: Swept<number | string> | NumberRange;
  /** d, likewise. 1 by default. */
  readonly damping?: Swept<number | string> | NumberRange;
  /** H: `sine` (the default), `expr:FORMULA` in `x`, or a plugin. */
  readonly interaction?: Swept<string>;
  /** How often everything random is drawn. 1 by default. */
  readonly realisations?: number;
  /** The simulated time of a run. 100 by default. */
  readonly duration?: number;
  /** α before tuning, in radians. 0 by default. {@link ExperimentInput} can sweep them. */
  readonly lags?: number | string;
  /** The first phases, in radians. `random` by default, and on a `grid` its power flow. */
  readonly start?: number | string;
  /** For `grid: machines`: a file with rows of `bus,reactance,H,D`. */
  readonly machines?: string;
  /** `auto` by default. */
  readonly integrator?: Integrator;
  /** The time step of `rk4` and `heun`. */
  readonly step?: number;
  /** The absolute error allowed in a step, in radians. */
  readonly tolerance?: number;
  /** A bound on the size of every lag of `linear` and `exact`, in radians. */
  readonly maxLag?: number;
  /** The least rate, per unit of time, at which `exact` makes disturbances decay. */
  readonly minDecay?: number;
  /** Lets `exact` take the cheapest lags even where they are unstable and others are not. */
  readonly allowUnstable?: boolean;
  /** The roots that `exact` may take. By default all only where restoring ones give nothing stable. */
  readonly roots?: "restoring" | "all";
}

/** An experiment that may also sweep `lags`. Every function that takes an experiment takes this. */
export interface ExperimentInput extends Omit<Experiment, "lags"> {
  /** α before tuning, in radians. A number is the common lag of all nodes. 0 by default. */
  readonly lags?: Swept<number | string> | NumberRange;
}

/** One place on the grid. */
export interface Point {
  readonly coupling: number;
  readonly tuning: TuningName;
  readonly model: Model;
  readonly noise: number;
  readonly target: string;
  /** The experiment's `cost`. A row's `cost` is the price that it gives. */
  readonly costFunction: string;
  readonly network: string;
  readonly frequencies: string;
  /** As `--speed` takes it: a number, or a text with its unit. Only if the experiment has a speed. */
  readonly speed?: number | string;
  /** As `--delays` takes them. Only if the experiment has delays. */
  readonly delays?: number | string;
  /** As `--lags` takes them. Only if the experiment sweeps several, as for the next four. */
  readonly lags?: number | string;
  readonly shifts?: number | string;
  readonly inertia?: number | string;
  readonly damping?: number | string;
  readonly interaction?: string;
}

/** The values that are swept, by their keys in an experiment. */
type Axes = {
  readonly [Key in keyof Omit<Point, "lags" | keyof TermWords> as Key extends "costFunction"
    ? "cost"
    : Key]: readonly Required<Point>[Key][];
};

type Filled = Readonly<
  Record<"realisations" | "duration" | "seed", number> & Record<"start", string>
> & {
  /** A list only if there are several. */
  readonly lags: string | readonly (number | string)[];
} & { readonly [Term in keyof TermWords]: string | readonly Required<TermWords>[Term][] };

/** An experiment in its one spelling: ranges written out, lists everywhere, defaults filled in. */
export type Settings = Omit<Experiment, keyof Axes | keyof Filled> & Axes & Filled;
