import { gapOrRefusal, isAbsent } from "../refusals.js";
import type { Reading } from "./types.js";

/** What stands for an edge's weight, or other value, that is no finite number. Most are refused. */
export function missingWeight(
  written: unknown,
  reading: Reading,
  line?: number,
  where = "",
): number {
  const { missing, quantity, inverted, notes } = reading;
  if (quantity || missing !== "zero" || !isAbsent(written))
    return gapOrRefusal(written, line, where, quantity);
  if (!notes.noteCodes.includes("missing-zero"))
    notes.add("missing-zero", "Edges whose weight is missing were read as no edge.");
  return inverted ? Number.POSITIVE_INFINITY : 0;
}
