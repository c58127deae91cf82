// Weights that are the inverse of a column, as a line's susceptance is of its reactance.
import { InputError } from "@ks/graph";
import type { Opened } from "../containers/open.js";
import { quote } from "../refusals.js";
import { readDraft } from "./read-draft.js";
import type { Draft, NetworkFormat, Reading } from "./types.js";

/** The draft with its weights, which `weight: "1/NAME"` inverts unless a field has that very name. */
export async function readWeighted(
  file: Opened,
  reading: Reading,
): Promise<{ format: NetworkFormat; draft: Draft }> {
  const name = /^1\s*\/\s*(.+)$/s.exec(reading.weight ?? "")?.[1];
  // That is what a MATPOWER case gives anyway.
  if (name === "x" && file.format === "matpower")
    return readDraft(file, { ...reading, weight: undefined });
  try {
    const read = await readDraft(file, reading);
    if (name === undefined || !read.draft.matrix) return read;
  } catch (error) {
    const isUnknown = error instanceof InputError && error.code === "unknown-weight";
    if (name === undefined || !isUnknown) throw error;
  }
  const { format, draft } = await readDraft(file, { ...reading, weight: name, inverted: true });
  const { count, sources, targets, weights } = draft.edges;
  for (let k = 0; k < count; k++) {
    weights[k] = 1 / weights[k];
    if (Number.isFinite(weights[k])) continue;
    const [a, b] = [sources[k], targets[k]].map((node) => quote(draft.labels?.[node] ?? node));
    throw new InputError(
      "bad-weight",
      `${quote(name)} is 0 between ${a} and ${b}, so its inverse is infinite. Give a small value, or merge the nodes.`,
    );
  }
  // The lengths that gave the weights can still give the delays.
  return {
    format,
    draft: { ...draft, fields: draft.matrix ? [] : [name, ...(draft.fields ?? [])] },
  };
}
