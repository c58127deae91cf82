import { InputError, listLabels } from "@ks/graph";
import { EdgeBuffer } from "../network/edge-buffer.js";
import type { Draft, Reading } from "../network/types.js";
import { counted, errorAt, gapOrRefusal, quote } from "../refusals.js";
import { eachRow, isCounting, noteTitles, type Table } from "../text/table.js";
import { labelKey, type MatrixLayout, truthValue } from "./matrix-layout.js";

/** A square table of weights, with labels above, on the left, on both sides or on neither. */
export function readTextMatrix(table: Table, layout: MatrixLayout, reading: Reading): Draft {
  const { notes, quantity } = reading;
  const { first, columns, columnLabels, labelColumn, width } = layout;
  const size = columns.length;
  noteTitles(table, layout.titles, notes);
  const edges = new EdgeBuffer();
  const rowLabels: string[] = [];
  let row = 0;
  eachRow(table, first, notes, (cursor) => {
    if (cursor.width > width || cursor.width <= columns[size - 1]) {
      throw errorAt(
        cursor.line,
        "ragged-table",
        `This row of the matrix has ${counted(cursor.width, "cell")}, and others have ${width}. ` +
          "Give each row an entry per node, with 0 for no edge.",
      );
    }
    if (labelColumn >= 0) rowLabels.push(cursor.text(labelColumn));
    for (let j = 0; j < size; j++) {
      let weight = cursor.number(columns[j]);
      if (Number.isNaN(weight)) weight = truthValue(cursor.text(columns[j]));
      if (Number.isNaN(weight)) {
        const where = ` in column ${columns[j] + 1}`;
        weight = gapOrRefusal(cursor.text(columns[j]), cursor.line, where, quantity);
      }
      edges.addEntry(row, j, weight);
    }
    row++;
  });
  if (row !== size) throw notSquare(row, size);
  if (labelColumn < 0 && columnLabels && isCounting(columnLabels)) {
    notes.add(
      "header",
      `Line ${table.rows[first - 1]?.line ?? 1} was read as the numbers of the columns.`,
    );
  }
  if (labelColumn < 0) return { size, edges, labels: columnLabels, matrix: true };
  const labels = columnLabels ? alignColumns(rowLabels, columnLabels, edges) : rowLabels;
  refuseTotals(labels, edges);
  return { size, edges, labels, matrix: true };
}

/** A pivot table ends in a row and a column of sums, which would pass for a hub. */
function refuseTotals(labels: readonly string[], { count, targets, weights }: EdgeBuffer): void {
  const last = labels.length - 1;
  if (last < 2 || !/^(?:(?:grand )?totals?|sum|all)$/i.test(labels[last])) return;
  const sums = [0, 0];
  for (let k = 0; k < count; k++) sums[targets[k] === last ? 1 : 0] += weights[k];
  if (Math.abs(sums[0] - sums[1]) > 0.01 * Math.abs(sums[0])) return;
  throw new InputError(
    "total-row",
    `The row and the column ${quote(labels[last])} hold the sums of the others. Remove them.`,
  );
}

/** The refusal of a matrix with this shape. */
export function notSquare(rows: number, columns: number): InputError {
  return new InputError(
    "not-square",
    `The matrix is ${rows} × ${columns}. Give a square one, with a row and a column per node, ` +
      'or use `format: "edgelist"` if each row is an edge.',
    { rows, columns },
  );
}

/** R respells the names of columns: "left-1" as "left.1" and "1" as "X1". */
const respelt = (label: string) => label.replace(/^X(?=\d)|[^\p{L}\p{N}]/gu, "");

/** Puts the columns in the order of the rows, and returns the labels of the nodes. */
function alignColumns(rows: readonly string[], columns: readonly string[], edges: EdgeBuffer) {
  for (const key of [String, labelKey, respelt]) {
    const index = new Map(rows.map((label, i) => [key(label), i]));
    const places = columns.map((label) => index.get(key(label)) ?? -1);
    if (places.includes(-1) || new Set(places).size < rows.length) continue;
    for (let k = 0; k < edges.count; k++) edges.sources[k] = places[edges.sources[k]];
    return rows;
  }
  const known = new Set(rows);
  const unknown = columns.filter((label) => !known.has(label));
  if (unknown.length > 0 && columns.every((label, i) => respelt(label) === respelt(rows[i])))
    return rows;
  // Numbers on one side, such as R's V1, V2, …, give way to the names on the other.
  if (isCounting(columns.map((label) => label.replace(/^[VX]/, "")))) return rows;
  if (isCounting(rows)) return columns;
  const fault =
    unknown.length > 0 ? `no row is labelled ${listLabels(unknown)}` : "a label is repeated";
  throw new InputError(
    "label-mismatch",
    `The rows and columns of the matrix name different nodes: ${fault}. Give both the same labels.`,
  );
}
