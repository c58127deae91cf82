import { InputError, type Network } from "@ks/graph";
import { edgesOf } from "@ks/graph/internal";
import { encodePieces } from "../bytes.js";
import { quote } from "../refusals.js";
import { type Cell, type Columns, checkedColumns, encodeCsv } from "./table.js";

/** Options of {@link writeNetwork}. */
export interface WriteNetworkOptions {
  /** `csv` is an edge list with Gephi's columns, which holds no attributes. */
  readonly format: "graphml" | "gexf" | "csv";
  /** Values in node order, such as lags and phases, by name. */
  readonly attributes?: Columns;
}

interface NodeColumn {
  readonly name: string;
  readonly type: "double" | "boolean" | "string";
  readonly cells: ArrayLike<Cell>;
}

/** The network as a UTF-8 file for Gephi, networkx or {@link readNetwork}. */
export function writeNetwork(network: Network, options: WriteNetworkOptions): Uint8Array {
  const { format, attributes = {} } = options;
  const columns = checkedColumns(attributes, network.size).map(([name, cells]): NodeColumn => {
    const all = (type: string) =>
      Array.from(cells).every((cell) => cell === null || typeof cell === type);
    return { name, cells, type: all("number") ? "double" : all("boolean") ? "boolean" : "string" };
  });
  if (columns.some(({ name }) => name === "label")) {
    throw new InputError(
      "bad-option",
      'The nodes have their labels already. Rename the attribute "label".',
    );
  }
  if (format === "graphml") return encodePieces(graphml(network, columns));
  if (format === "gexf") return encodePieces(gexf(network, columns));
  if (format === "csv" && columns.length === 0) return encodeCsv(edgeRows(network));
  const cause =
    format === "csv"
      ? "An edge list holds no node attributes."
      : `There is no format ${quote(format)}.`;
  throw new InputError("bad-option", `${cause} Use graphml or gexf.`);
}

function* edgeRows(network: Network): Generator<Cell[]> {
  const { labels } = network;
  const type = network.directed ? "Directed" : "Undirected";
  const joined = new Uint8Array(network.size);
  yield ["Source", "Target", "Type", "Weight"];
  for (const [source, target, weight] of edgesOf(network)) {
    joined[source] = joined[target] = 1;
    yield [labels[source], labels[target], type, weight];
  }
  // A loop of weight 0 keeps a node that has no edges.
  for (let i = 0; i < network.size; i++) if (!joined[i]) yield [labels[i], labels[i], type, 0];
}

function* graphml(network: Network, columns: readonly NodeColumn[]): Generator<string> {
  const ids = network.labels.map(xml);
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n';
  yield '  <key id="label" for="node" attr.name="label" attr.type="string"/>\n';
  for (const [k, { name, type }] of columns.entries()) {
    yield `  <key id="d${k}" for="node" attr.name="${xml(name)}" attr.type="${type}"/>\n`;
  }
  yield '  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>\n';
  yield `  <graph edgedefault="${network.directed ? "directed" : "undirected"}">\n`;
  for (const [i, id] of ids.entries()) {
    const data = nodeCells(columns, i, (k, value) => `<data key="d${k}">${value}</data>`);
    yield `    <node id="${id}"><data key="label">${id}</data>${data}</node>\n`;
  }
  for (const [source, target, weight] of edgesOf(network)) {
    yield `    <edge source="${ids[source]}" target="${ids[target]}"><data key="weight">${weight}</data></edge>\n`;
  }
  yield "  </graph>\n</graphml>\n";
}

/** Version 1.2draft is the newest that both Gephi and networkx read. */
function* gexf(network: Network, columns: readonly NodeColumn[]): Generator<string> {
  const ids = network.labels.map(xml);
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n';
  yield `  <graph mode="static" defaultedgetype="${network.directed ? "directed" : "undirected"}">\n`;
  yield '    <attributes class="node" mode="static">\n';
  for (const [k, { name, type }] of columns.entries()) {
    yield `      <attribute id="${k}" title="${xml(name)}" type="${type}"/>\n`;
  }
  yield "    </attributes>\n    <nodes>\n";
  for (const [i, id] of ids.entries()) {
    const values = nodeCells(columns, i, (k, value) => `<attvalue for="${k}" value="${value}"/>`);
    yield `      <node id="${id}" label="${id}">${values && `<attvalues>${values}</attvalues>`}</node>\n`;
  }
  yield "    </nodes>\n    <edges>\n";
  let count = 0;
  for (const [source, target, weight] of edgesOf(network)) {
    yield `      <edge id="${count++}" source="${ids[source]}" target="${ids[target]}" weight="${weight}"/>\n`;
  }
  yield "    </edges>\n  </graph>\n</gexf>\n";
}

function nodeCells(
  columns: readonly NodeColumn[],
  node: number,
  element: (column: number, value: string) => string,
): string {
  return columns
    .map(({ cells }, k) => (cells[node] === null ? "" : element(k, xml(String(cells[node])))))
    .join("");
}

/** Text for an element or an attribute. Tabs and line ends are escaped, or they read back as spaces. */
function xml(text: string): string {
  if (/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(text)) {
    throw new InputError(
      "bad-label",
      `XML cannot hold the control character in ${quote(text)}. Remove it, or write CSV.`,
    );
  }
  return text.replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}
