import { type Network, nodeIndices } from "@ks/graph";
import { readLabels } from "@ks/io";
import type { LoadOptions } from "./host.js";

/**
 * The distinct nodes that `text` names: labels with commas between them, `all`, or a file of labels.
 * A label may itself hold commas, and wins over the other two readings.
 */
export async function loadNodes(
  text: string,
  network: Network,
  { host }: LoadOptions = {},
): Promise<string[]> {
  const known = new Set(network.labels);
  let labels = splitLabels(text, known);
  if (!labels.every((label) => known.has(label))) {
    if (text === "all") return [...network.labels];
    if (host?.exists(text)) ({ labels } = await readLabels(await host.read(text), { name: text }));
  }
  return [...new Set(nodeIndices(network, labels))].map((node) => network.labels[node]);
}

/** More commas than this in one label are not looked for, which keeps long lists linear. */
const MOST_PIECES = 8;

function splitLabels(text: string, known: ReadonlySet<string>): string[] {
  const pieces = text.split(",");
  const labels: string[] = [];
  for (let first = 0; first < pieces.length; ) {
    const spellings = (count: number) => {
      const joined = pieces.slice(first, first + count).join(",");
      return [joined, joined.trim()];
    };
    const find = (count: number) => spellings(count).find((label) => known.has(label));
    let count = Math.min(MOST_PIECES, pieces.length - first);
    while (count > 1 && find(count) === undefined) count--;
    labels.push(find(count) ?? pieces[first].trim());
    first += count;
  }
  return labels;
}
