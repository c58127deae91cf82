// What a summary says of a power grid.
import type { LoadedNetwork } from "@ks/inputs";
import type { Summary } from "./text.js";

/** The grid model, as a fact and as fields, so that no result passes for that of a plain network. */
export function describeGrid({ grid }: LoadedNetwork) {
  if (!grid) return {};
  const { grid: model, hertz = 60 } = grid.options;
  const text = {
    dc: "buses in the DC model",
    ac: "buses, at the voltages of the AC power flow",
    machines: `machines at ${hertz} Hz, with time in seconds`,
  }[model];
  return { facts: { Grid: text }, fields: { grid: model, ...(model === "machines" && { hertz }) } };
}

/** A prediction's answer, with what a negative reactance does to it where buses are the oscillators. */
export function withReactanceCaveat(
  answer: Summary["answer"],
  { grid, noteCodes }: LoadedNetwork,
  stable: boolean,
): Summary["answer"] {
  if (!noteCodes?.includes("negative-reactance") || (grid && stable)) return answer;
  const caveat = grid
    ? "The negative reactance in the case can cause that. It is an artefact of making every bus an " +
      "oscillator, which --grid machines avoids."
    : "But the case has a negative reactance, so this state may be far from the grid's real one. " +
      "For that, add --grid ac.";
  return { headline: `${answer.headline} ${caveat}`, status: stable ? "warning" : answer.status };
}
