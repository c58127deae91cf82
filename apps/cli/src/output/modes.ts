import type { Mode } from "@ks/tuning";
import { rounded, type Table } from "./text.js";

/** A table names this many nodes of each mode, and the JSON all that the library does. */
const NODES_SHOWN = 3;

/** The modes for the JSON and as a table. On a grid, time is in seconds, so they are also given in Hz. */
export function describeModes(found: readonly Mode[], inHertz: boolean) {
  const hertzOf = ({ frequency }: Mode) => frequency / (2 * Math.PI);
  const modes = inHertz ? found.map((mode) => ({ ...mode, hertz: hertzOf(mode) })) : found;
  const table: Table = {
    mode: found.map((_, k) => k + 1),
    "growth rate": found.map(({ growthRate }) => growthRate),
    frequency: found.map(({ frequency }) => frequency),
    ...(inHertz && { Hz: found.map(hertzOf) }),
    "damping ratio": found.map(({ dampingRatio }) => dampingRatio),
    "swinging most": found.map(({ nodes, amplitudes }) =>
      nodes
        .slice(0, NODES_SHOWN)
        .map((node, k) => `${node} (${rounded(amplitudes[k], 2)})`)
        .join(", "),
    ),
  };
  return { modes, table };
}
