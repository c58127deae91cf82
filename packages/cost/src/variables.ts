// The names that a cost's formula may use.
import { nearestWord } from "@ks/linalg/internal";
import type { CostContext, NodeAttributes } from "./cost-function.js";
import type { Names } from "./names.js";

/** The node, or under `adjust: "weights"` the edge, whose term is being summed. */
export interface Place {
  readonly changes: Float64Array;
  readonly context: CostContext;
  index: number;
}

type Variable = (place: Place) => number | undefined;

/** The change here, if `what` is adjusted. */
const changeOf = (what: CostContext["adjust"], { changes, context, index }: Place) =>
  (context.adjust ?? "lags") === what ? changes[index] : 0;

const OF_ALL: Readonly<Record<string, Variable>> = {
  change: ({ changes, index }) => changes[index],
  coupling: ({ context }) => context.coupling,
  collectiveFrequency: ({ context }) => context.collectiveFrequency,
  size: ({ changes }) => changes.length,
  Hz: () => 2 * Math.PI,
};

const OF_NODES: Readonly<Record<string, Variable>> = {
  lag: OF_ALL.change,
  strength: ({ context, index }) => context.strengths[index],
  presentLag: ({ context, index }) => context.presentLags?.[index],
  finalLag(place) {
    const lag = (OF_NODES.presentLag(place) ?? NaN) + changeOf("lags", place);
    const turns = place.context.method === "exact" ? Math.round(lag / (2 * Math.PI)) : 0;
    return lag - 2 * Math.PI * turns;
  },
  frequency: ({ context, index }) => context.frequencies?.[index],
  finalFrequency: (place) => (OF_NODES.frequency(place) ?? NaN) + changeOf("frequencies", place),
  target: ({ context, index }) => context.target?.[index],
};

const OF_EDGES: Readonly<Record<string, Variable>> = {
  weight: ({ context, index }) => context.edges?.weights[index],
  finalWeight: (place) => (OF_EDGES.weight(place) ?? NaN) + changeOf("weights", place),
};

/** What is known of the nodes before a formula is used. */
export interface KnownNodes {
  readonly labels?: readonly string[];
  readonly attributes?: NodeAttributes;
}

/** The names of a formula, and the first one of nodes and of edges that it has asked for. */
export function costNames(known: KnownNodes, refuse: (cause: string) => Error) {
  const uses: { nodes?: string; edges?: string } = {};
  const attributeNames = Object.keys(known.attributes ?? {});
  const listOf = (name: string, from: KnownNodes, isQuoted: boolean) =>
    name === "label" && !isQuoted
      ? from.labels
      : Object.hasOwn(from.attributes ?? {}, name)
        ? from.attributes?.[name]
        : undefined;
  const unknown = (name: string, choices: string[]) => {
    const meant = nearestWord(name, choices);
    const remedy = meant
      ? `Did you mean ${meant}?`
      : `Use ${choices.join(", ")}, or attr("NAME") for any node attribute. For a price on each edge, use weighted:attr:NAME.`;
    return refuse(`has the unknown name "${name}". ${remedy}`);
  };
  const tables = { all: OF_ALL, nodes: OF_NODES, edges: OF_EDGES };
  const listed = (name: string, isQuoted: boolean) => {
    if (!isQuoted && name !== "label" && !attributeNames.includes(name)) {
      const variables = Object.values(tables).flatMap(Object.keys);
      throw unknown(name, [...variables, "label", ...attributeNames]);
    }
    uses.nodes ??= name;
    return ({ context, index }: Place) => {
      const list = listOf(name, context, isQuoted);
      if (list) return list[index];
      const held = Object.keys(context.attributes ?? {}).join(", ") || "none";
      throw refuse(`needs the node attribute "${name}", but the nodes have ${held}.`);
    };
  };
  const names: Names<Place> = {
    number(name, isQuoted) {
      for (const [kind, table] of isQuoted ? [] : Object.entries(tables)) {
        if (!Object.hasOwn(table, name)) continue;
        if (kind === "nodes" || kind === "edges") uses[kind] ??= name;
        const variable = table[name];
        return (place) => variable(place) ?? NaN;
      }
      const valueAt = listed(name, isQuoted);
      return (place) => {
        const value = valueAt(place);
        if (typeof value === "number") return value;
        const node = JSON.stringify(place.context.labels[place.index]);
        throw refuse(
          value === null
            ? `needs ${name}, which node ${node} lacks. Give it one, or leave that node out.`
            : `needs a number, but the ${name} of node ${node} is the text ${JSON.stringify(value)}. ` +
                `Compare it, as in ${name} == ${JSON.stringify(value)}.`,
        );
      };
    },
    equals(name, isQuoted, text) {
      if (!isQuoted && Object.values(tables).some((table) => Object.hasOwn(table, name))) {
        throw refuse(
          `compares the number ${name} with text. For an attribute, write attr("${name}").`,
        );
      }
      const valueAt = listed(name, isQuoted);
      const isText = (value: number | string | null) => value !== null && String(value) === text;
      // A misspelt region would otherwise be priced as any other.
      if (listOf(name, known, isQuoted)?.some(isText) === false) {
        throw refuse(`asks for the ${name} "${text}", which no node has. Check its spelling.`);
      }
      return (place) => Number(isText(valueAt(place)));
    },
  };
  return { names, uses };
}
