import type { Verdict } from "@ks/tuning";
import type { Point, Settings } from "./experiment/types.js";
import { optionalAxes, pointOf, realisationOf, seedOf } from "./grid.js";

export const STATUSES: readonly Status[] = [
  "ok",
  "unstable",
  "infeasible",
  "disconnected",
  "failed",
];

/**
 * `ok` and `unstable` runs were simulated; in the second, the tuning is not known to be stable.
 * `infeasible`: no lags lock the target. `disconnected`: the drawn network cannot be tuned.
 * `failed`: the run met an error.
 */
export type Status = "ok" | "unstable" | "infeasible" | "disconnected" | "failed";

/** What a run found. A figure that it does not have is `null`. */
export interface RunOutcome {
  readonly status: Status;
  /** The mean of Kuramoto's r over the second half of the run. */
  readonly order: number | null;
  /** The price of the change of lags. */
  readonly cost: number | null;
  /** The root mean square of the last phases less the target, up to a rotation, in radians. */
  readonly distance: number | null;
  /** The largest share of nodes that drifted less than half a turn apart in the second half. */
  readonly locked: number | null;
  /** Of a `linear` or `exact` tuning, in that method's own model. */
  readonly stability: Verdict | null;
  /** Why the status is not `ok`, or what else a reader should know. */
  readonly message: string;
}

/** One run: a line of `results.csv`. */
export interface Row extends Point, RunOutcome {
  /** Counted from 1. */
  readonly realisation: number;
  /** The seed with which `ks tune` and `ks simulate` repeat this run. */
  readonly seed: number;
}

/** The figures that a summary averages. */
export const FIGURES = ["order", "cost", "distance", "locked"] as const;

/** Both tables begin with the axes that are swept most often, and end with the others. */
export const FIRST_AXES = ["coupling", "tuning", "model"] as const;
export const LAST_AXES = ["noise", "target", "costFunction", "network", "frequencies"] as const;

export const ROW_COLUMNS: readonly (keyof Row)[] = [
  ...FIRST_AXES,
  ...(["realisation", "status", ...FIGURES, "stability"] as const),
  ...LAST_AXES,
  "seed",
  "message",
];

/** A table's columns, and after them the axes that only some experiments have. */
export function columnsFor<Name>(settings: Settings, usual: readonly Name[]) {
  return [...usual, ...optionalAxes(settings)];
}

export function rowOf(settings: Settings, run: number, outcome: RunOutcome): Row {
  const realisation = realisationOf(settings, run);
  const seed = seedOf(settings, realisation);
  return Object.assign(pointOf(settings, run), { realisation, seed }, outcome);
}

/** The outcome of a run that was not simulated. */
export function unmeasured(status: Status, message: string): RunOutcome {
  const figures = { order: null, cost: null, distance: null, locked: null };
  return { status, ...figures, stability: null, message };
}
