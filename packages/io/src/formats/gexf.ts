// Gephi's GEXF, versions 1.0 to 1.3.

import { DIRECTED, type Direction, directionNamed, UNDIRECTED } from "../network/edge-buffer.js";
import { GraphBuilder } from "../network/graph-builder.js";
import type { Draft, Reading } from "../network/types.js";
import { checkLimits, malformed, quote } from "../refusals.js";
import { checkNodeCount } from "../text/node-count.js";
import { walkXml, type XmlElement } from "../text/xml.js";

/** The graph in a file, with all its times at once. Nested nodes join the others. */
export function readGexf(bytes: Uint8Array, reading: Reading): Draft {
  const builder = new GraphBuilder(reading);
  /** The titles of attributes, by their class and id. */
  const titles = new Map<string, string>();
  /** The nodes and edges that are open, with the values that each has had. */
  const owners: { kind: string; index: number; seen: Map<string, string> }[] = [];
  let direction: Direction = UNDIRECTED;
  let dynamic = false;

  function open(element: XmlElement): void {
    const { name, attributes, parent, line } = element;
    if (!parent && name !== "gexf") throw malformed(`The root is ${quote(name)}, not gexf.`, line);
    dynamic ||= attributes.start !== undefined || attributes.timestamp !== undefined;
    if (name === "graph") {
      direction = edgeType(attributes.defaultedgetype, line) ?? UNDIRECTED;
    } else if (name === "nodes" || name === "edges") {
      checkLimits({ [name === "nodes" ? "nodes" : "arcs"]: Number(attributes.count) || 0 });
    } else if (name === "attribute") {
      titles.set(`${classOf(element)} ${attributes.id}`, attributes.title ?? attributes.id ?? "");
    } else if (name === "node") {
      const index = builder.addNode(attributes.id, line, attributes.label);
      owners.push({ kind: name, index, seen: new Map() });
    } else if (name === "edge") {
      const type = edgeType(attributes.type, line) ?? direction;
      const index = builder.addEdge(attributes.source, attributes.target, type, line);
      // Version 1.0 calls the weight cardinal.
      builder.fields.set(index, "weight", attributes.weight ?? attributes.cardinal, line);
      owners.push({ kind: name, index, seen: new Map() });
    } else if (name === "attvalue" && owners.length > 0) {
      const { kind, index, seen } = owners[owners.length - 1];
      const id = attributes.for ?? attributes.id ?? "";
      const title = id === "weight" ? id : (titles.get(`${kind} ${id}`) ?? id);
      // A value that changes over time becomes a list, and is refused if it is used as a number.
      const own = attributes.value ?? "";
      const value =
        seen.has(title) && seen.get(title) !== own
          ? `${seen.get(title)?.slice(0, 60)}, then ${own}`
          : own;
      seen.set(title, value);
      if (kind === "edge") builder.fields.set(index, title, value, line);
      else if (title !== "label" || parent?.parent?.attributes.label === undefined)
        builder.setAttribute(index, title, value);
    }
  }

  function close({ name, parent, text }: XmlElement): void {
    if (name === "node" || name === "edge") owners.pop();
    if (name !== "default" || parent?.name !== "attribute") return;
    const title = titles.get(`${classOf(parent)} ${parent.attributes.id}`) as string;
    if (classOf(parent) === "node") builder.setDefault(title, text.trim());
    else builder.fields.setDefault(title, text.trim());
  }

  checkNodeCount(bytes, /<node\s/g);
  walkXml(bytes, { open, close });
  // Gephi leaves out a weight of 1.
  const weights = builder.fields.byName.get("weight");
  if (weights && !reading.quantity) weights.fallback ??= "1";
  if (dynamic)
    reading.notes.add(
      "dynamic-graph",
      "The graph changes over time. All its nodes and edges were read as one network.",
    );
  return builder.draft();
}

const classOf = (attribute: XmlElement) => attribute.parent?.attributes.class ?? "node";

/** The short words are those of version 1.0, and "mixed" is from Gephi 0.8. */
function edgeType(word: string | undefined, line: number): Direction | undefined {
  if (word === undefined || word === "" || word === "mixed") return undefined;
  if (word === "dir") return DIRECTED;
  const direction = /^(?:sim|simple|dou|double)$/.test(word) ? UNDIRECTED : directionNamed(word);
  if (direction) return direction;
  throw malformed(
    `The edge type is ${quote(word)}, which should be directed, undirected or mutual.`,
    line,
  );
}
