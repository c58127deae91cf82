import { InputError, sparseFromTriplets } from "@ks/linalg";
import { checkedLabels, listLabels, nodeIndices } from "./labels.js";
import { checkLimits } from "./limits.js";
import { type Network, storedNetwork } from "./network.js";

/** Edges as parallel arrays of node indices. `sources[k]` drives `targets[k]`. */
export interface EdgeArrays {
  readonly size: number;
  readonly sources: ArrayLike<number>;
  readonly targets: ArrayLike<number>;
  /** 1 each if left out. */
  readonly weights?: ArrayLike<number>;
  /** If false, as by default, each edge pulls both ways, and a loop counts once. */
  readonly directed?: boolean;
  /** "0" to "size − 1" if left out. */
  readonly labels?: readonly string[];
}

/** A network from arrays of indices: the route for big inputs. Repeated edges add up. */
export function fromEdgeArrays(edges: EdgeArrays): Network {
  const { size, sources, targets, weights, directed = false } = edges;
  if (!Number.isInteger(size) || size < 0) {
    throw new InputError("bad-size", `The size is ${size}. Give the number of nodes.`);
  }
  if (targets.length !== sources.length || (weights && weights.length !== sources.length)) {
    throw new InputError(
      "wrong-length",
      "The arrays of sources, targets and weights differ in length. Give each one entry per edge.",
    );
  }
  checkLimits({ nodes: size, arcs: sources.length * (directed ? 1 : 2) });
  const labels = checkedLabels(edges.labels, size);
  const isNode = (index: number) => index >= 0 && index < size && Number.isInteger(index);
  for (let k = 0; k < sources.length; k++) {
    if (!isNode(sources[k]) || !isNode(targets[k])) {
      throw new InputError(
        "unknown-node",
        `Edge ${k} joins ${sources[k]} and ${targets[k]}. Use indices from 0 to ${size - 1}.`,
        { edge: k },
      );
    }
    if (weights && !Number.isFinite(weights[k])) {
      const [source, target] = [labels[sources[k]], labels[targets[k]]];
      const weight = typeof weights[k] === "string" ? `"${weights[k]}"` : weights[k];
      throw new InputError(
        "bad-weight",
        `The edge from ${listLabels([source])} to ${listLabels([target])} has the weight ` +
          `${weight}. Give it a finite number.`,
        { source, target },
      );
    }
  }
  const triplets = { size, rows: targets, columns: sources, values: weights, mirror: !directed };
  return storedNetwork(labels, sparseFromTriplets(triplets), directed ? undefined : false);
}

/** `[a, b, weight]` means that a drives b. Nodes are given by label, and the weight is 1 if left out. */
export type Edge = readonly [source: string | number, target: string | number, weight?: number];

/** Options of {@link fromEdges}. */
export interface FromEdgesOptions {
  /** If false, as by default, each edge pulls both ways, and a loop counts once. */
  readonly directed?: boolean;
  /**
   * All nodes in order, also those without edges. By default the order is numeric if all labels are
   * integers, and otherwise by first appearance.
   */
  readonly labels?: readonly string[];
}

/** A network from a list of edges. Repeated edges add up. */
export function fromEdges(edges: Iterable<Edge>, options: FromEdgesOptions = {}): Network {
  const list = [...edges];
  const ends = list.flatMap((edge, k) => {
    if (Array.isArray(edge) && edge[0] != null && edge[1] != null) {
      return [String(edge[0]), String(edge[1])];
    }
    throw new InputError("bad-edge", `Edge ${k} lacks an end. Write it as [source, target].`);
  });
  const labels = options.labels?.map(String) ?? defaultOrder([...new Set(ends)]);
  const indices = nodeIndices({ labels }, ends);
  return fromEdgeArrays({
    size: labels.length,
    labels,
    sources: list.map((_, k) => indices[2 * k]),
    targets: list.map((_, k) => indices[2 * k + 1]),
    weights: list.map(([, , weight = 1]) => weight),
    directed: options.directed,
  });
}

function defaultOrder(labels: string[]): string[] {
  if (!labels.every((label) => /^[+-]?\d+$/.test(label))) return labels;
  return labels.sort((a, b) => Number(BigInt(a) - BigInt(b)));
}

/** A network from a square matrix whose row i holds the inputs of node i. */
export function fromMatrix(
  rows: ArrayLike<ArrayLike<number>>,
  options: { readonly labels?: readonly string[] } = {},
): Network {
  const size = rows.length;
  const sources: number[] = [];
  const targets: number[] = [];
  const weights: number[] = [];
  for (let i = 0; i < size; i++) {
    if (rows[i].length !== size) {
      throw new InputError(
        "not-square",
        `The matrix has ${size} rows, but row ${i} has ${rows[i].length} entries. ` +
          "Give a square matrix, with a row and a column per node.",
        { row: i },
      );
    }
    for (let j = 0; j < size; j++) {
      if (rows[i][j] === 0) continue;
      sources.push(j);
      targets.push(i);
      weights.push(rows[i][j]);
    }
  }
  const { labels } = options;
  return fromEdgeArrays({ size, sources, targets, weights, directed: true, labels });
}

/** The edges as `[source, target, weight]`. An undirected network lists each edge once. */
export function toEdges(network: Network): [source: string, target: string, weight: number][] {
  const { labels } = network;
  return Array.from(edgesOf(network), ([from, to, weight]) => [labels[from], labels[to], weight]);
}

/** Source and target, as indices, and weight. An undirected edge comes once. */
export function* edgesOf({
  size,
  directed,
  weights,
}: Network): Generator<[number, number, number]> {
  const { rowStarts, columns, values } = weights;
  for (let i = 0; i < size; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      if (directed) yield [columns[k], i, values[k]];
      else if (i <= columns[k]) yield [i, columns[k], values[k]];
    }
  }
}
