import { InputError } from "@ks/graph";
import { DIRECTED, directionNamed, EdgeBuffer, UNDIRECTED } from "../network/edge-buffer.js";
import { EdgeFields } from "../network/edge-fields.js";
import { NodeNames } from "../network/node-names.js";
import type { Draft, Reading } from "../network/types.js";
import { checkLimits, errorAt, malformed, quote, truncated } from "../refusals.js";
import { CellCache } from "../text/cell-cache.js";
import type { Cursor } from "../text/cursor.js";
import { eachRow, estimateRows, isNumeric, type Row, type Table } from "../text/table.js";
import { type EdgeColumns, edgeColumns } from "./edge-columns.js";
import { readPreamble } from "./preamble.js";

/** An edge per row: plain, SNAP, KONECT, Gephi or networkx. */
export function readEdgeList(table: Table, reading: Reading): Draft {
  const { notes, quantity } = reading;
  const preamble = readPreamble(table);
  checkLimits({ nodes: preamble.nodes, arcs: preamble.edges });
  const columns = edgeColumns(table, reading);
  const edges = new EdgeBuffer(1.1 * estimateRows(table));
  const names = new NodeNames();
  const fields = new EdgeFields(reading);
  // The two sides of a bipartite network are each numbered from 1.
  const [left, right] = preamble.bipartite ? ["L", "R"] : ["", ""];
  const cache = new CellCache(table.bytes);
  const node = (cursor: Cursor, column: number, side: string) => {
    const natural = side ? -1 : cursor.natural(column);
    const known = natural >= 0 ? natural : side ? undefined : cursor.lookUp(column, cache);
    if (known !== undefined) return known;
    const label = cursor.text(column);
    if (label !== "") return cache.add(names.code(side + label));
    throw errorAt(cursor.line, "bad-edge", "An edge lacks an end. Give a source and a target.");
  };
  eachRow(table, columns.first, notes, (cursor) => {
    if (repeatsHeader(cursor, columns)) return;
    const source = node(cursor, columns.source, left);
    const target = node(cursor, columns.target, right);
    checkWidth(cursor, columns, reading);
    const weight = columns.weight < 0 ? 1 : cursor.weight(columns.weight, quantity);
    if (columns.dict >= 0) readDict(cursor, columns.dict, edges.count, fields);
    const direction = columns.direction < 0 ? preamble.direction : rowDirection(cursor, columns);
    edges.add(source, target, weight, direction);
  });
  if (edges.count < preamble.edges) throw truncated("edges", preamble.edges, edges.count);
  if (edges.count === 0)
    throw new InputError("empty-network", "It has no edges. Give at least one.");
  const others = columns.dict >= 0 ? fields.applyTo(edges) : columns.fields;

  const draft = { ...names.draft(edges), fields: others };
  if (preamble.bipartite) {
    notes.add("bipartite", "The network is bipartite, so its nodes are L1, L2, … and R1, R2, ….");
  } else if (draft.size < preamble.nodes) {
    notes.add(
      "nodes-without-edges",
      `The header announces ${preamble.nodes} nodes, but only ${draft.size} have edges.`,
    );
  }
  if (!columns.header) checkFirstEdge(table.rows[columns.first], draft, reading);
  return draft;
}

/** Refuses or notes a first edge that may be a header or a line of sizes. */
function checkFirstEdge({ cells, line }: Row, draft: Draft, { format, notes }: Reading): void {
  const { edges, size } = draft;
  const [nodes, ...rest] = cells.map(Number);
  const counts = rest.at(-1) === edges.count - 1 && nodes >= size - 1 && edges.count > 2;
  if (counts && rest.length === 2 && rest[0] === nodes && format !== "edgelist") {
    throw errorAt(
      line,
      "ambiguous-format",
      "This looks like the sizes of a Matrix Market file that has lost its banner. Put " +
        '"%%MatrixMarket matrix coordinate real general" above it, or use `format: "edgelist"` if it is an edge.',
    );
  }
  const doubt = `Line ${line} was read as an edge. If it`;
  if (counts && rest.length === 1) {
    notes.add("first-line", `${doubt} counts the nodes and edges, put # in front of it.`);
  } else if (
    cells.join() === "0,1,2" ||
    (!cells.slice(2).some(isNumeric) &&
      startsAlone(edges) &&
      (cells.join() === "0,1" || draft.ordered === false))
  ) {
    notes.add("first-line", `${doubt} is a header, call the columns source and target.`);
  }
}

/** Files that were joined end to end have their header more than once. */
function repeatsHeader(cursor: Cursor, { header, source }: EdgeColumns): boolean {
  if (!header || cursor.natural(source) >= 0 || cursor.raw(source) !== header[source]) return false;
  return header.every((name, column) => cursor.text(column) === name);
}

function checkWidth(cursor: Cursor, { width, dict }: EdgeColumns, reading: Reading): void {
  if (cursor.width <= width || dict >= 0 || reading.weight === "none") return;
  throw errorAt(
    cursor.line,
    "ragged-table",
    `This row has ${cursor.width} cells, and others have ${width}. Give every edge the same ` +
      "columns, and put a cell that holds the separator in double quotes.",
  );
}

function rowDirection(cursor: Cursor, columns: EdgeColumns) {
  const word = cursor.text(columns.direction);
  const direction = directionNamed(word);
  if (direction) return direction;
  if (/^(?:true|yes|1)$/i.test(word)) return DIRECTED;
  if (/^(?:false|no|0)$/i.test(word)) return UNDIRECTED;
  throw errorAt(cursor.line, "bad-edge", `The type is ${quote(word)}. Use Directed or Undirected.`);
}

/** Whether the nodes of the first edge have no other, as the words of a header would not. */
function startsAlone({ count, sources, targets }: EdgeBuffer): boolean {
  const isNew = (node: number) => node !== sources[0] && node !== targets[0];
  for (let k = 1; k < count; k++) if (!isNew(sources[k]) || !isNew(targets[k])) return false;
  return count > 1;
}

/** Reads the top level of a Python dict such as `{'weight': np.float64(0.5), 'tags': [1, 2]}`. */
function readDict(cursor: Cursor, column: number, edge: number, fields: EdgeFields): void {
  const raw = cursor.raw(column);
  if (raw === "" || raw === "{}") return;
  const weight = /^\{'weight': (-?\d[\d.e+-]*)\}$/.exec(raw)?.[1];
  if (Number.isFinite(Number(weight))) {
    fields.set(edge, "weight", Number(weight));
    return;
  }
  const text = cursor.text(column);
  if (!text.startsWith("{")) {
    throw errorAt(
      cursor.line,
      "ragged-table",
      `${quote(text)} stands where the attributes should. If labels hold spaces, save the list ` +
        "with tabs between its cells.",
    );
  }
  let depth = 0;
  let key = "";
  let start = 1;
  for (const match of text.matchAll(
    /'[^'\\]*(?:\\.[^'\\]*)*'?|"[^"\\]*(?:\\.[^"\\]*)*"?|[{}[\](),:]/g,
  )) {
    const [token] = match;
    if ("{[(".includes(token)) depth++;
    if (depth === 1 && ":,}".includes(token)) {
      const item = text
        .slice(start, match.index)
        .trim()
        .replace(/^(?:np|numpy)\.\w+\((.*)\)$/, "$1")
        .replace(/^u?(['"])(.*)\1$/, "$2");
      if (token !== ":" && key) fields.set(edge, key, item, cursor.line);
      key = token === ":" ? item : "";
      start = match.index + 1;
    }
    if ("}])".includes(token)) depth--;
  }
  if (depth !== 0 || !text.endsWith("}")) {
    throw malformed(`The attributes ${quote(text)} are not a whole dict.`, cursor.line);
  }
}
