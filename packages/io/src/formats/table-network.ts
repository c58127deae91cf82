import { InputError } from "@ks/graph";
import { UNSTATED } from "../network/edge-buffer.js";
import type { Draft, Reading } from "../network/types.js";
import { parseNumber } from "../numbers.js";
import { isGap } from "../refusals.js";
import { withPoint } from "../text/numerals.js";
import { hasRows, isCounting, isDistinct, type Table } from "../text/table.js";
import { findEdgeHeader } from "./edge-header.js";
import { readEdgeList } from "./edge-list.js";
import { isEntry, type MatrixLayout, truthValue } from "./entries.js";
import { refuseLookalikes } from "./lookalikes.js";
import { matrixLayout } from "./matrix-layout.js";
import { readPreamble } from "./preamble.js";
import { readTextMatrix } from "./text-matrix.js";

type Shape = "edgelist" | "matrix";
type Numbers = readonly (readonly (number | undefined)[])[];

/** The most columns of numbers that an edge list without a header is taken to have. */
const WIDEST_EDGE = 8;

/** The network in a table, which is an edge list or a matrix. */
export function readTableNetwork(table: Table, reading: Reading): { format: Shape; draft: Draft } {
  if (reading.format !== "edgelist") {
    const layout = matrixLayout(table, reading.missing !== undefined);
    if (reading.format === "matrix" || tellShape(table, layout, reading) === "matrix")
      return { format: "matrix", draft: readTextMatrix(table, layout, reading) };
  }
  return { format: "edgelist", draft: readEdgeList(table, reading) };
}

function tellShape(table: Table, layout: MatrixLayout, reading: Reading): Shape {
  if (layout.matched) return "matrix";
  if (reading.ends !== undefined) return "edgelist";
  const { first, columns, columnLabels = [], labelColumn } = layout;
  const size = columns.length;
  const preamble = readPreamble(table);
  // R calls columns V1, V2, … in a matrix as well as in an edge list.
  const unnamed = size > 0 && isCounting(columnLabels.map((label) => label.replace(/^\D+/, "")));
  const header = findEdgeHeader(table);
  if (preamble.edges > 0 || preamble.konect) return "edgelist";
  const body = table.rows.slice(first);
  // The nodes of a matrix may be called source and sink.
  const hollow =
    size > 3 && body.every(({ cells }, i) => entryValue(cells[columns[i]] ?? "") === 0);
  const either = unnamed || ((hollow || size > WIDEST_EDGE) && hasRows(table, first, size));
  if (header && !either) return "edgelist";
  refuseLookalikes(table);

  const entries = body.map((row) => columns.map((k) => row.cells[k] ?? ""));
  const numeric = columns.filter((_, j) => entries.some((cells) => isEntry(cells[j]))).length;
  // Columns of text are usual in an edge list, and a fault beside a square of numbers.
  if (numeric < size || size === 0) {
    return numeric > 3 && hasRows(table, first, numeric) ? "matrix" : "edgelist";
  }
  const square = size <= WIDEST_EDGE && hasRows(table, first, size);
  // A diagonal that is marked as missing is one of zeros.
  const numbers = entries.map((cells, i) =>
    cells.slice(0, 4).map((cell, j) => (i === j && square && isGap(cell) ? 0 : entryValue(cell))),
  );
  if (entries.some((cells) => truthValue(cells[0]) >= 0)) return "matrix";

  const labels = body.map((row) => row.cells[labelColumn]);
  if (labelColumn >= 0 && !labels.every(isEntry)) {
    // "a 1 2" is an edge, but "a 0.5" is not, nor is a name with many numbers.
    const fractional = numbers.some(([x]) => isFraction(x));
    const cornered = table.rows[first - 1]?.cells[labelColumn] === "" && columnLabels.length > 0;
    const wide =
      isDistinct(labels) && (size > 2 || (size === 2 && square && hasZeroDiagonal(numbers)));
    return fractional || cornered || wide ? "matrix" : "edgelist";
  }
  // Two columns leave an edge list no room for values.
  if (reading.separate && size === 2 && square) return "matrix";
  if (size < 2 || numbers.some((row) => row.slice(0, 2).some(isFraction))) return "matrix";
  const stated = preamble.direction !== UNSTATED;
  // Rows of more than three numbers are edges only if there are far too many for a matrix.
  if (size > 3) {
    const tall = body.length > 2 * size || (!square && (stated || header !== undefined));
    return tall && size <= WIDEST_EDGE ? "edgelist" : "matrix";
  }
  if (!square || entries.some((cells) => !cells.slice(0, 2).every(isEntry))) return "edgelist";
  // A first row of 0 1 2 is an edge, unless a matrix plainly follows.
  const numberedHeader = labelColumn < 0 && columnLabels.some(isEntry);
  if (numberedHeader && !(size === 3 && hasZeroDiagonal(numbers))) return "edgelist";
  return tellSmallSquare(numbers, stated, reading.name ?? "");
}

const entryValue = (cell: string) => parseNumber(withPoint(cell));
const isFraction = (x: number | undefined) => x !== undefined && !Number.isInteger(x);
const hasZeroDiagonal = (rows: Numbers) => rows.every((row, i) => row[i] === 0);

/** Two or three rows of as many numbers, whose first two columns are whole. */
function tellSmallSquare(rows: Numbers, stated: boolean, name: string): Shape {
  const symmetric = rows.every((row, i) => row.every((x, j) => x === rows[j]?.[i]));
  // As an edge list of three columns, a zero diagonal would end in an edge without weight.
  if (hasZeroDiagonal(rows) && (rows.length === 3 || symmetric)) return "matrix";
  const fractional = rows.length === 3 && rows.every((row) => !Number.isInteger(row[2]));
  if (stated || fractional || /\.(?:edges?|edgelist|el|ncol)(?:\.gz)?$/i.test(name)) {
    return "edgelist";
  }
  throw new InputError(
    "ambiguous-format",
    `This ${rows.length} × ${rows.length} table could be a matrix or a list of edges. ` +
      'Say which with `format: "matrix"` or `format: "edgelist"`.',
  );
}

/** Whether the table has a header for edges or the shape of a matrix, as a list of nodes has not. */
export function isClearlyNetwork(table: Table): boolean {
  const { first, columns, matched } = matrixLayout(table);
  const square = columns.length > 1 && hasRows(table, first, columns.length);
  return (
    matched ||
    findEdgeHeader(table) !== undefined ||
    (square && isEntry(table.rows[first].cells[columns[0]]))
  );
}
