import { type Keys, keys } from "@ks/linalg";
import { Notes } from "../notes.js";
import { naming } from "../refusals.js";
import type { ReadSignalsOptions, SignalsFile } from "./types.js";

const OPTIONS: Keys<ReadSignalsOptions> = keys("labels ordered optional name column");

/**
 * A channel for each node, from a table, a workbook or an array. Channels may be rows or columns, with
 * the nodes' labels or in node order, and beside times or an index.
 *
 * @example
 * const { channels } = await readSignals(bytes, { labels: network.labels });
 */
export function readSignals(
  data: Uint8Array | string,
  options: ReadSignalsOptions,
): Promise<SignalsFile> {
  const request = { ...options, groups: false, notes: new Notes(options, OPTIONS) };
  return naming(options.name, async () => (await import("./formats.js")).signalsIn(data, request));
}
