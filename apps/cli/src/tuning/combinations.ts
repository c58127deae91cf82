import { InputError } from "@ks/linalg";
import type { TuneOptions } from "./types.js";

type Name = keyof TuneOptions;

const STABILITY_RULES: Name[] = ["minDecay", "allowUnstable"];

/** Refuses a flag that would have no effect, so that nobody believes that it had one. */
export function checkCombination(flags: TuneOptions): void {
  const refuse = (applies: boolean, names: Name[], reason: string) => {
    const given = applies && names.find((name) => flags[name] !== undefined);
    if (!given) return;
    const flag = given.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    throw new InputError("bad-option", `--${flag} ${reason}.`);
  };
  const { adjust, method } = flags;
  refuse(adjust !== "weights", ["keep"], "is for weights. Add --adjust weights, or leave it out");
  refuse(
    adjust !== "lags",
    ["nodes", "maxLag"],
    `is for lags, which stay as they are under --adjust ${adjust}. Leave it out`,
  );
  refuse(
    adjust === "weights",
    ["cost", "control", "collectiveFrequency"],
    "does not go with --adjust weights, which takes the least total change. Leave it out",
  );
  refuse(
    flags.nodes !== undefined,
    ["control", "collectiveFrequency", ...STABILITY_RULES],
    "does not go with --nodes, which seeks the closest stable pattern. Leave one out",
  );
  refuse(flags.nodes === undefined, ["margin"], "is for tuning some nodes. Add --nodes A,B");
  refuse(
    method === "linear" && adjust !== "weights",
    ["minDecay"],
    "needs --method exact: in the linear model, all lags decay at the same rate",
  );
}
