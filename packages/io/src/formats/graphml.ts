// GraphML 1.0, with the labels of yEd.
import { InputError } from "@ks/graph";
import { choose, variableChoice } from "../network/choices.js";
import {
  type Direction,
  directionNamed,
  directionOfFlag,
  UNSTATED,
} from "../network/edge-buffer.js";
import { GraphBuilder } from "../network/graph-builder.js";
import type { Draft, Reading } from "../network/types.js";
import { checkLimits, errorAt, quote } from "../refusals.js";
import { checkNodeCount } from "../text/node-count.js";
import { walkXml, type XmlElement } from "../text/xml.js";

/** The graph in a file. The nodes of nested graphs join those of the outer one. */
export function readGraphml(bytes: Uint8Array, reading: Reading): Draft {
  /** By domain and id, as some programs give a key for nodes and one for edges the same id. */
  const keys = new Map<string, { name: string; domain: string; fallback?: string }>();
  const graphs: { name: string; builder: GraphBuilder }[] = [];
  const directions: Direction[] = [];
  /** The indices of the nodes and edges that are open. */
  const owners: number[] = [];
  let builder: GraphBuilder | undefined;

  function open({ name, attributes, parent, line }: XmlElement): void {
    if (!parent && name !== "graphml") {
      throw new InputError(
        "unsupported-format",
        `It is XML with the root ${quote(name)}. Save it as GraphML or GEXF.`,
      );
    }
    if (name === "key") {
      const { id, for: domain = "all" } = attributes;
      keys.set(`${domain} ${id}`, { name: attributes["attr.name"] ?? id ?? "", domain });
    } else if (name === "graph") {
      const [nodes, arcs] = ["nodes", "edges"].map(
        (kind) => Number(attributes[`parse.${kind}`]) || 0,
      );
      checkLimits({ nodes, arcs });
      if (directions.length === 0) {
        builder = new GraphBuilder(reading);
        graphs.push({ name: attributes.id ?? String(graphs.length + 1), builder });
      }
      directions.push(
        directionNamed(attributes.edgedefault ?? "") || (directions.at(-1) ?? UNSTATED),
      );
    } else if (name === "hyperedge") {
      throw errorAt(
        line,
        "unsupported-format",
        "A hyperedge has no place in a network of pairs. Replace it with edges.",
      );
    } else if (builder && parent?.name === "graph" && name === "node") {
      owners.push(builder.addNode(attributes.id, line, attributes.label));
    } else if (builder && parent?.name === "graph" && name === "edge") {
      const direction =
        directionOfFlag(attributes.directed, line) || directions[directions.length - 1];
      const edge = builder.addEdge(attributes.source, attributes.target, direction, line);
      builder.fields.set(edge, "weight", attributes.weight, line);
      owners.push(edge);
    }
  }

  function close({ name, attributes, parent, line, text }: XmlElement): void {
    const owner = owners.at(-1);
    if (name === "graph") directions.pop();
    else if (parent?.name === "graph" && (name === "node" || name === "edge")) owners.pop();
    else if (name === "default" && parent?.name === "key") {
      const key = keys.get(`${parent.attributes.for ?? "all"} ${parent.attributes.id}`);
      if (key) key.fallback = text.trim();
    } else if (owner !== undefined && name === "NodeLabel" && text.trim()) {
      builder?.setAttribute(owner, "label", text.trim());
    } else if (owner !== undefined && name === "EdgeLabel" && text.trim()) {
      builder?.fields.set(owner, "label", text.trim(), line);
    } else if (owner !== undefined && name === "data") {
      const declared = [parent?.name, "all", "node", "edge", "graph"]
        .map((domain) => keys.get(`${domain} ${attributes.key}`))
        .find(Boolean);
      const field = declared?.name ?? attributes.key ?? "";
      if (parent?.name === "edge") builder?.fields.set(owner, field, text.trim(), line);
      // Text that is the id keeps its padding; other padding is layout.
      const value = text === parent?.attributes.id ? text : text.trim();
      if (parent?.name === "node" && value) builder?.setAttribute(owner, field, value);
    }
  }

  checkNodeCount(bytes, /<node\s/g);
  walkXml(bytes, { open, close });
  const chosen = choose(graphs, () => true, variableChoice("graph", reading)).builder;
  for (const { name, domain, fallback } of keys.values()) {
    if (fallback === undefined) continue;
    if (domain === "node" || domain === "all") chosen.setDefault(name, fallback);
    if (domain === "edge" || domain === "all") chosen.fields.setDefault(name, fallback);
  }
  return chosen.draft();
}
