import type { Noted } from "@ks/linalg";
import { badOption } from "../messages.js";
import type { ModeOptions, Prediction, Stability } from "../results.js";
import type { Dynamics, LockedState } from "./dynamics.js";

export function checkModes({ modes }: ModeOptions): void {
  if (modes === undefined || (Number.isSafeInteger(modes) && modes >= 1)) return;
  throw badOption(`\`modes\` is ${modes}. Give a whole number of 1 or more.`);
}

/** A prediction's `stability` and, if they are asked for, its `modes`. The first of them is the growth rate's. */
export function withModes(
  dynamics: Dynamics,
  state: LockedState,
  stability: Stability,
  options: ModeOptions,
): Pick<Prediction, "stability" | "modes"> & Noted {
  if (options.modes === undefined) return { stability, notes: [] };
  const found = dynamics.disturbances(state).modes(options.modes);
  if (found.modes.length === 0) return { stability, ...found };
  const [{ verdict }, { growthRate, frequency }] = [stability, found.modes[0]];
  return { stability: { verdict, growthRate, frequency }, ...found };
}
