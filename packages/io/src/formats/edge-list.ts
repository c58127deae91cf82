import { InputError, LIMITS } from "@ks/graph";
import { DIRECTED, directionNamed, EdgeBuffer, UNDIRECTED } from "../network/edge-buffer.js";
import { EdgeFields } from "../network/edge-fields.js";
import { missingWeight } from "../network/missing-weight.js";
import { NodeNames } from "../network/node-names.js";
import type { Draft, Reading } from "../network/types.js";
import { checkLimits, errorAt, malformed, quote, truncated } from "../refusals.js";
import { CellCache } from "../text/cell-cache.js";
import type { Cursor } from "../text/cursor.js";
import { countRows, eachRow, estimateRows, isTotal, noteTotal, type Table } from "../text/table.js";
import { type EdgeColumns, edgeColumns } from "./edge-columns.js";
import { checkFirstEdge, isCountLine } from "./first-edge.js";
import { labelLimit } from "./label-limit.js";
import { readPreamble } from "./preamble.js";

/** An edge per row: plain, SNAP, KONECT, Gephi or networkx. */
export function readEdgeList(table: Table, reading: Reading): Draft {
  const { notes } = reading;
  const preamble = readPreamble(table);
  checkLimits({ nodes: preamble.nodes, arcs: preamble.edges });
  const columns = edgeColumns(table, reading);
  const expected = estimateRows(table);
  // Later rows are often longer than the sample's, so only a count decides.
  if (expected > LIMITS.arcs && table.bytes.length > 4 * LIMITS.arcs)
    checkLimits({ arcs: countRows(table) - columns.first });
  const edges = new EdgeBuffer(1.1 * expected);
  const names = new NodeNames();
  const fields = new EdgeFields(reading);
  // The two sides of a bipartite network are each numbered from 1.
  const [left, right] = preamble.bipartite ? ["L", "R"] : ["", ""];
  const cache = new CellCache(table.bytes);
  const countLabel = labelLimit(table, columns);
  const node = (cursor: Cursor, column: number, side: string) => {
    const natural = side ? -1 : cursor.natural(column);
    const known = natural >= 0 ? natural : side ? undefined : cursor.lookUp(column, cache);
    if (known !== undefined) return known;
    const label = cursor.text(column);
    countLabel(cursor.offset);
    if (label !== "") return cache.add(names.code(side + label));
    throw errorAt(cursor.line, "bad-edge", "An edge lacks an end. Give a source and a target.");
  };
  eachRow(table, columns.first, notes, (cursor) => {
    if (repeatsHeader(cursor, columns)) return;
    if (isRowOfTotals(cursor, columns)) return noteTotal(cursor.line, notes);
    const source = node(cursor, columns.source, left);
    const target = node(cursor, columns.target, right);
    checkWidth(cursor, columns, reading);
    let weight = columns.weight < 0 ? 1 : cursor.number(columns.weight);
    if (Number.isNaN(weight))
      weight = missingWeight(cursor.text(columns.weight), reading, cursor.line);
    if (columns.dict >= 0) readDict(cursor, columns.dict, edges.count, fields);
    const direction = columns.direction < 0 ? preamble.direction : rowDirection(cursor, columns);
    edges.add(source, target, weight, direction);
  });
  if (edges.count < preamble.edges) throw truncated("edges", preamble.edges, edges.count);
  if (edges.count === 0)
    throw new InputError("empty-network", "It has no edges. Give at least one.");
  const others = columns.dict >= 0 ? fields.applyTo(edges) : columns.fields;

  const draft = { ...names.draft(edges), fields: others, usedEnds: true };
  if (!columns.header && isCountLine(table.rows[columns.first], draft, reading)) {
    const [{ line, cells }, ...rows] = table.rows.slice(columns.first);
    notes.add("count-line", `Line ${line} was read as the numbers of nodes and edges.`);
    const rest = readEdgeList({ ...table, rows }, { ...reading, format: "edgelist" });
    const isEdgesFirst = Number(cells[1]) === rest.size && Number(cells[0]) > rest.size + 1;
    if (rest.size < Number(cells[0]) && !isEdgesFirst)
      notes.add(
        "nodes-without-edges",
        `It announces ${cells[0]} nodes, but only ${rest.size} have edges.`,
      );
    return rest;
  }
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

/** A spreadsheet's sums have a word for them in place of one end, and nothing for the other. */
function isRowOfTotals(cursor: Cursor, { source, target }: EdgeColumns): boolean {
  if (!cursor.isEmpty(source) && !cursor.isEmpty(target)) return false;
  return isTotal(cursor.cells().find(Boolean));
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
  const direction = directionNamed(word) || directionNamed(word.normalize("NFKC"));
  if (direction) return direction;
  if (/^(?:true|yes|1)$/i.test(word)) return DIRECTED;
  if (/^(?:false|no|0)$/i.test(word)) return UNDIRECTED;
  throw errorAt(cursor.line, "bad-edge", `The type is ${quote(word)}. Use Directed or Undirected.`);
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
