import { InputError } from "@ks/graph";
import { checkLimits, errorAt, malformed, quote } from "../refusals.js";
import { findName } from "./choices.js";
import { type Direction, EdgeBuffer } from "./edge-buffer.js";
import { EdgeFields } from "./edge-fields.js";
import { labelsOrIds, NodeNames } from "./node-names.js";
import { looseFinder } from "./spellings.js";
import type { Attribute, Draft, Reading } from "./types.js";

/** Far more than any real file has, and few enough to keep a value of each for every node. */
const MOST_ATTRIBUTE_CELLS = 200_000_000;

/** Collects a file that declares its nodes by id, before or after the edges that join them. */
export class GraphBuilder {
  readonly edges = new EdgeBuffer();
  readonly fields: EdgeFields;
  private readonly names = new NodeNames();
  private readonly ids: string[] = [];
  private readonly indices = new Map<number, number>();
  private readonly attributes = new Map<string, Map<number, string | number>>();
  private readonly defaults = new Map<string, string>();

  constructor(private readonly reading: Reading) {
    this.fields = new EdgeFields(reading);
  }

  /** Returns the index of the new node. */
  addNode(id: string | undefined, line?: number, label?: string): number {
    if (id === undefined) throw malformed("A node has no id.", line);
    const code = this.names.code(id);
    if (this.indices.has(code)) {
      throw errorAt(
        line,
        "repeated-label",
        `Two nodes have the id ${quote(id)}. Give each its own.`,
      );
    }
    checkLimits({ nodes: this.ids.length + 1 });
    this.indices.set(code, this.ids.length);
    if (label !== undefined) this.setAttribute(this.ids.length, "label", label);
    return this.ids.push(id) - 1;
  }

  /** Returns the index of the new edge. */
  addEdge(
    source: string | undefined,
    target: string | undefined,
    direction: Direction,
    line?: number,
  ): number {
    if (source === undefined || target === undefined) {
      throw errorAt(
        line,
        "bad-edge",
        `Edge ${this.edges.count + 1} lacks an end. Give a source and a target.`,
      );
    }
    this.edges.add(this.names.code(source), this.names.code(target), 1, direction);
    return this.edges.count - 1;
  }

  setAttribute(node: number, name: string, value: string | number): void {
    const values = this.attributes.get(name) ?? new Map();
    this.attributes.set(name, values.set(node, value));
  }

  /** The value of nodes that have none of their own. */
  setDefault(name: string, value: string): void {
    this.defaults.set(name, value);
    if (!this.attributes.has(name)) this.attributes.set(name, new Map());
  }

  draft(): Draft {
    const { edges, ids, names } = this;
    const fields = this.fields.applyTo(edges);
    if (ids.length === 0) return { ...names.draft(edges), fields };
    const findLoosely = looseFinder(ids, this.reading.notes);
    let texts: string[] | undefined;
    edges.renumber((code) => {
      const index = this.indices.get(code);
      if (index !== undefined) return index;
      texts ??= names.written();
      const node = code < 0 ? texts[~code] : String(code);
      const alike = findLoosely(node);
      if (alike !== undefined) return alike;
      throw new InputError(
        "unknown-node",
        `An edge names the node ${quote(node)}, which is not among its nodes. Add it.`,
        { nodes: [node] },
      );
    });
    if (this.attributes.size * ids.length > MOST_ATTRIBUTE_CELLS) {
      throw new InputError(
        "too-large",
        `Its nodes have ${this.attributes.size} different attributes, which is beyond the limit. Save fewer.`,
        { limit: MOST_ATTRIBUTE_CELLS },
      );
    }
    const attributes = new Map<string, Attribute>();
    for (const [name, values] of this.attributes) {
      const attribute = ids.map((_, node) => values.get(node) ?? this.defaults.get(name) ?? null);
      attributes.set(name, attribute);
    }
    const keys = [...attributes.keys()];
    // igraph numbers its nodes n0, n1, … and calls their labels names.
    const numbered = ids.every((id, node) => id === `n${node}`);
    const key = keys[findName(keys, "label")] ?? (numbered ? "name" : undefined);
    const labels = labelsOrIds(attributes.get(key) ?? [], ids, this.reading.notes);
    if (labels === ids) noteNames(attributes, ids, this.reading);
    return { size: ids.length, labels, edges, attributes, fields };
  }
}

/** igraph saves the names of nodes in the attribute `name`, beside ids that only number them. */
function noteNames(attributes: Map<string, Attribute>, ids: readonly string[], { notes }: Reading) {
  const keys = [...attributes.keys()];
  const key = keys[findName(keys, "name")];
  const names = attributes.get(key);
  if (!names || names.includes(null) || new Set(names).size < ids.length) return;
  if (names.every((name, node) => String(name) === ids[node])) return;
  notes.add(
    "name-attribute",
    `The nodes go by their ids. For names such as ${quote(names[0])}, use \`labels: "attr:${key}"\`.`,
  );
}
