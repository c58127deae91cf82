import { fromEdgeArrays, InputError, type Network } from "@ks/graph";
import { countLoops } from "@ks/graph/internal";
import { counted, quote } from "../refusals.js";
import { DIRECTED, EdgeBuffer, UNDIRECTED } from "./edge-buffer.js";
import { eachPair, type Pair } from "./pairs.js";
import type { Draft, Reading } from "./types.js";

/** Weights that differ by less than this share differ by rounding. */
const ROUNDING = 1e-6;

/** How the pairs of different nodes stand in a file. */
interface Census {
  oneWay: number;
  bothWays: number;
  /** Edges that repeat an earlier one in the same order. */
  repeats: number;
  /** The first pair in both orders, and the first with unequal weights. */
  reciprocal?: Pair;
  unequal?: Pair;
  /** Whether some weights are unequal by more than rounding. */
  farApart: boolean;
}

/** The network of a draft, by the rules on direction, repeated edges and loops. */
export function assemble(draft: Draft, reading: Reading): Network {
  const { notes } = reading;
  const flag = reading.symmetrize ? false : reading.directed;
  const stated = statedDirection(draft.edges);
  if (flag !== undefined && stated && !draft.matrix) {
    const wanted = flag ? "directed" : "undirected";
    if (stated !== wanted)
      notes.add(
        "direction-overridden",
        `The file's edges are ${stated}; read as ${wanted}, as asked.`,
      );
  }
  if (stated === "mixed" && !flag) mirrorUndirected(draft.edges);
  const census = takeCensus(draft);
  const { bothWays, oneWay, repeats, unequal } = census;
  const asymmetric = oneWay > 0 || unequal !== undefined;

  let { edges } = draft;
  let directed = flag ?? stated !== "undirected";
  let repeated = repeats;
  if (stated === "undirected" && !flag && !reading.symmetrize) {
    repeated += bothWays;
    if (bothWays > 0 && !asymmetric) {
      notes.add(
        "doubled-weights",
        "The file calls itself undirected but lists every pair in both orders, which doubles " +
          "the weights. To count each pair once, use `directed: true`.",
      );
    }
  } else if (flag === false) {
    if (bothWays > 0) edges = mergePairs(draft, census, reading);
    else if (draft.matrix && oneWay > 0)
      notes.add("mirrored", "The matrix was mirrored in its diagonal.");
  } else if (flag === undefined && !stated) {
    if (bothWays > 0 && asymmetric) throw ambiguousDirection(draft, census);
    // Pairs in both orders with equal weights already make W symmetric.
    directed = bothWays > 0;
    if (oneWay > 0) {
      notes.add(
        "no-direction",
        "The file states no direction, so it was read as undirected. If not, use `directed: true`.",
      );
    }
  }
  if (repeated > 0)
    notes.add("repeated-edges", `Added up the weights of ${counted(repeated, "repeated edge")}.`);
  if (draft.matrix && directed && asymmetric)
    notes.add("asymmetric", asymmetryNote(census, reading));

  const ends = [edges.sources, edges.targets].map((nodes) => nodes.subarray(0, edges.count));
  const [sources, targets] = reading.transpose ? ends.reverse() : ends;
  const weights = edges.weights.subarray(0, edges.count);
  const { size, labels } = draft;
  const network = fromEdgeArrays({ size, labels, sources, targets, weights, directed });
  const loops = countLoops(network);
  if (loops > 0)
    notes.add(
      "self-loops",
      `Kept ${counted(loops, "self-loop")}; \`dropSelfLoops\` removes loops.`,
    );
  return network;
}

function statedDirection(edges: EdgeBuffer): "directed" | "undirected" | "mixed" | undefined {
  if (edges.has(UNDIRECTED)) return edges.has(DIRECTED) ? "mixed" : "undirected";
  return edges.has(DIRECTED) ? "directed" : undefined;
}

function mirrorUndirected(edges: EdgeBuffer): void {
  for (let k = edges.count - 1; k >= 0; k--) {
    if (edges.directions[k] !== UNDIRECTED || edges.sources[k] === edges.targets[k]) continue;
    edges.add(edges.targets[k], edges.sources[k], edges.weights[k], DIRECTED);
  }
}

function takeCensus({ size, edges }: Draft): Census {
  const census: Census = { oneWay: 0, bothWays: 0, repeats: 0, farApart: false };
  eachPair(size, edges, (pair) => {
    const { ups, up, downs, down } = pair;
    census.repeats += Math.max(0, ups - 1) + Math.max(0, downs - 1);
    if (pair.low === pair.high) return;
    if (ups === 0 || downs === 0) {
      census.oneWay++;
      return;
    }
    census.bothWays++;
    census.reciprocal ??= { ...pair };
    if (up === down) return;
    census.unequal ??= { ...pair };
    census.farApart ||= Math.abs(up - down) > ROUNDING * Math.abs(up);
  });
  return census;
}

/** One undirected edge per pair. A pair in one order keeps its weight. */
function mergePairs(draft: Draft, census: Census, { symmetrize, notes }: Reading): EdgeBuffer {
  if (census.unequal && !symmetrize) {
    throw new InputError(
      "unequal-weights",
      `It cannot be read as undirected: ${describe(draft, census.unequal)}. ` +
        "Say how to combine them with `symmetrize: mean|max|sum`.",
    );
  }
  const combine = {
    mean: (a: number, b: number) => a / 2 + b / 2,
    max: Math.max,
    sum: (a: number, b: number) => a + b,
  }[symmetrize ?? "max"];
  const merged = new EdgeBuffer();
  eachPair(draft.size, draft.edges, ({ low, high, ups, up, downs, down }) => {
    merged.add(low, high, ups > 0 && downs > 0 ? combine(up, down) : up + down, UNDIRECTED);
  });
  if (symmetrize || census.oneWay > 0) {
    const how = symmetrize ? `the ${symmetrize} of both weights` : "the weight once";
    const rest = census.oneWay > 0 ? `, and the full weight for ${census.oneWay} in one order` : "";
    notes.add(
      "merged-pairs",
      `Took ${how} for ${counted(census.bothWays, "pair")} in both orders${rest}.`,
    );
  }
  return merged;
}

function ambiguousDirection(draft: Draft, census: Census): InputError {
  const pair = (census.unequal ?? census.reciprocal) as Pair;
  const contrast = census.unequal
    ? ""
    : `, but ${counted(census.oneWay, "other pair")} in only one`;
  return new InputError(
    "ambiguous-direction",
    `It states no direction, and ${describe(draft, pair)}${contrast}. ` +
      "Say which it is with `directed: true` or `directed: false`.",
  );
}

function describe({ labels }: Draft, { low, high, up, down }: Pair): string {
  const [a, b] = [low, high].map((node) => quote(labels?.[node] ?? String(node)));
  const weights = up === down ? "" : `, with the weights ${up} and ${down}`;
  return `${a} and ${b} stand in both orders${weights}`;
}

function asymmetryNote(census: Census, { transpose }: Reading): string {
  if (transpose) return "With `transpose`, row i of the matrix holds the outputs of node i.";
  const note =
    "The matrix is not symmetric. Row i was read as the inputs of node i; if rows are " +
    "the sources, as many tools save them, use `transpose`.";
  if (census.bothWays === 0)
    return `${note} If it is half of a symmetric one, use \`directed: false\`.`;
  if (census.oneWay > 0 || census.farApart) return note;
  return `${note} The differences look like rounding, which \`symmetrize: "mean"\` removes.`;
}
