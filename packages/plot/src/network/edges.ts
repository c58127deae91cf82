import type { Network } from "@ks/graph";
import { range } from "d3-array";

/** `source` pulls `target`. */
export interface Link {
  readonly source: number;
  readonly target: number;
  readonly weight: number;
}

/** All-to-all networks up to this size have their edges drawn. */
const MOST_ALL_TO_ALL = 24;

/**
 * The edges, loops included, each undirected one once. If there are more than about `most`, each node
 * keeps only its strongest inputs, so that none is cut off.
 */
export function strongestLinks(network: Network, most: number): { links: Link[]; total: number } {
  const { size, directed, allToAllWeight } = network;
  const links: Link[] = [];
  if (allToAllWeight !== null) {
    for (let target = 0; size <= MOST_ALL_TO_ALL && target < size; target++) {
      for (let source = 0; source < target; source++)
        links.push({ source, target, weight: allToAllWeight });
    }
    return { links, total: (size * (size - 1)) / 2 };
  }
  const { rowStarts, columns, values } = network.weights;
  let total = 0;
  for (let i = 0; i < size; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) if (directed || columns[k] <= i) total++;
  }
  const each = total <= most ? size : Math.max(2, Math.floor(most / size));
  const seen = new Set<number>();
  for (let target = 0; target < size; target++) {
    const row = range(rowStarts[target], rowStarts[target + 1]);
    // Among equal weights a scrambled order decides, or the first nodes would pass for hubs.
    const scramble = (k: number) => Math.imul(k + 1, 0x9e3779b1) >>> 0;
    if (row.length > each) {
      row.sort((a, b) => Math.abs(values[b]) - Math.abs(values[a]) || scramble(a) - scramble(b));
    }
    for (const k of row.slice(0, each)) {
      const source = columns[k];
      const pair = directed || source < target ? source * size + target : target * size + source;
      if (!seen.has(pair)) links.push({ source, target, weight: values[k] });
      seen.add(pair);
    }
  }
  return { links, total };
}
