import { withPoint } from "../text/numerals.js";
import {
  cellsIn,
  commentedHeader,
  firstRow,
  hasRows,
  isCounting,
  isDistinct,
  isRising,
  isTotal,
  LAST_HEADER_ROW,
  type Row,
  standsApart,
  type Table,
} from "../text/table.js";
import { blankLayout } from "./blank-layout.js";
import { findEdgeHeader } from "./edge-header.js";
import { isEntry, type MatrixLayout, range } from "./entries.js";

/** A label without its case, and with its accents composed. */
export const labelKey = (label: string) => label.normalize("NFC").toLowerCase();

/** The layout that the table has if it is a matrix. */
export function matrixLayout(table: Table, expectsGaps = false): MatrixLayout {
  for (let header = 0; header < Math.min(LAST_HEADER_ROW, table.rows.length - 2); header++) {
    const layout = matchedLayout(table, header);
    if (layout) return layout;
    const { cells } = table.rows[header];
    if (cells.length === table.width && cells.some(isEntry) && !standsApart(table, header)) break;
  }
  const blank = findEdgeHeader(table) ? undefined : blankLayout(table, expectsGaps);
  return blank ?? positionalLayout(table);
}

/** The layout if one column repeats the labels of this header. Columns of text are left out. */
function matchedLayout(table: Table, header: number): MatrixLayout | undefined {
  const { rows, width, complete } = table;
  const written = rows[header].cells;
  if (isRowOfWeights(table, header)) return undefined;
  const keys = new Set(written.filter(Boolean).map(labelKey));
  const isSums = ({ cells }: Row) =>
    cells.some((cell) => isTotal(cell) && !keys.has(labelKey(cell)));
  const body = rows.slice(header + 1, isSums(rows[rows.length - 1]) ? -1 : undefined);
  const margin = Math.max(
    0,
    Math.min(table.margin, ...body.map(({ cells }) => cells.findIndex(Boolean))),
  );
  const repeats = (column: number) =>
    body.every(({ cells }) => keys.has(labelKey(cells[column] ?? ""))) &&
    isDistinct(cellsIn(body, column));
  const worded = body[0].cells.findIndex((cell) => cell !== "" && !isEntry(cell));
  const labelColumn = [worded, margin].find((column) => column >= 0 && repeats(column));
  if (labelColumn === undefined) return undefined;

  // R leaves out the corner, and a spreadsheet's row ends before an empty last cell.
  const labels = new Set(cellsIn(body, labelColumn).map(labelKey));
  const isRagged = body.some(({ cells }) => cells.length !== width);
  const short = isRagged
    ? labels.has(labelKey(written[labelColumn] ?? "")) || written.length === labelColumn
    : written.length === width - 1;
  const names = short ? written.toSpliced(labelColumn, 0, "") : written;
  if (isEntry(names[labelColumn])) return undefined;
  const isExtra = (column: number) =>
    !labels.has(labelKey(names[column])) &&
    (names[column] === "" ||
      (complete && isTotal(names[column])) ||
      // Past the sample, a lower triangle has columns that are still empty.
      (!body.some(({ cells }) => isEntry(cells[column])) &&
        (complete || !isRagged || body.some(({ cells }) => cells[column]))));
  const columns = range(margin, names.length).filter((k) => k !== labelColumn && !isExtra(k));
  const cells = body.slice(0, 3).flatMap((row) => columns.map((k) => row.cells[k]).filter(Boolean));
  const columnLabels = columns.map((k) => names[k]);
  const above = new Set(columnLabels.map(labelKey));
  const matched = isDistinct(columnLabels) && [...labels].every((label) => above.has(label));
  if (!matched || 2 * cells.filter(isEntry).length <= cells.length) return undefined;
  const place = { titles: header, first: header + 1, width: names.length };
  return { ...place, columns, labelColumn, columnLabels, matched: true };
}

/** The layout by the shape of the table, with labels above, on the left, on both or on neither. */
function positionalLayout(table: Table): MatrixLayout {
  const { rows, margin, width } = table;
  const span = width - margin;
  const top = firstRow(table, (row) => isRowOfEntries(row, table));
  const first = isNumberedHeader(table, top) ? top + 1 : top;
  const body = rows.slice(first);
  const above = rows[first - 1]?.cells.slice(margin) ?? [];
  const labels = cellsIn(body, margin);
  const oneColumnMore = () => hasRows(table, first, span - 1);
  const rowLabels =
    !labels.some(isEntry) ||
    (above.length === span && above[0] === "") ||
    (isDistinct(labels) &&
      (above.length >= Math.max(2, span - 1) ||
        labels.some((label) => label !== "" && !isEntry(label)) ||
        isIndexBesideZeros(body, margin, span)) &&
      oneColumnMore());
  const columns = range(rowLabels ? margin + 1 : margin, width);
  const headed =
    above.length >= Math.max(2, columns.length) &&
    above.length <= span &&
    !(table.separator === " " && standsApart(table, first - 1));
  const comment = commentedHeader(table);
  const commented =
    !rowLabels &&
    table.separator !== " " &&
    table.comments.at(-1)?.includes(table.separator) &&
    comment.length === columns.length;
  return {
    titles: headed ? first - 1 : first,
    first,
    columns,
    labelColumn: rowLabels ? margin : -1,
    columnLabels: headed ? above.slice(-columns.length) : commented ? comment : undefined,
    width,
    matched: false,
  };
}

/** A title may end in a year, but it is no row of numbers. Nor is a line that gives the size. */
function isRowOfEntries({ cells }: Row, { margin, width }: Table): boolean {
  const rest = cells.slice(margin + 1).filter(Boolean);
  if (cells.length === width) return 2 * rest.filter(isEntry).length >= rest.length;
  const size = cells.length <= 2 && width > 3 && cells.every((cell) => cell === String(width));
  return !size && cells.slice(margin).every(isEntry);
}

/** Labels that are numbers show by an empty or worded corner, or by a row too many. */
function isNumberedHeader(table: Table, top: number): boolean {
  const { rows, margin, width } = table;
  const start = rows[top].cells.slice(margin);
  const firsts = cellsIn(rows.slice(top + 1), margin);
  if (firsts.length === 0 || !isDistinct(start) || isRowOfWeights(table, top)) return false;
  const headed = rows[top - 1]?.cells.length === width && rows[top - 1].cells[margin] === "";
  if (start[0] === "" || (!isEntry(start[0]) && !headed && firsts.every(isEntry))) return true;
  const hollow = rows.slice(top + 1).every(({ cells }, i) => Number(cells[margin + i]) === 0);
  const numbers = isCounting(start) || (start.length > 3 && isRising(start) && hollow);
  return numbers && start.length >= width - margin - 1 && hasRows(table, top + 1, start.length);
}

/**
 * Whether a row that starts without a number holds weights all the same, and no labels: its numbers
 * are fractions out of order, or the rest of the diagonal is blank too.
 */
function isRowOfWeights({ rows, margin }: Table, top: number): boolean {
  const numbers = rows[top].cells.slice(margin + 1).filter(Boolean);
  if (numbers.length < 2 || !numbers.every(isEntry) || isRising(numbers)) return false;
  const values = numbers.map((cell) => Number(withPoint(cell)));
  if (values.every((value, k) => k === 0 || value > values[k - 1]) && !rows[top].cells[margin])
    return false;
  const isBlank = rows.slice(top, top + numbers.length).every(({ cells }, i) => !cells[margin + i]);
  const below = cellsIn(rows.slice(top + 1), margin).filter(Boolean);
  return below.every(isEntry) && (isBlank || values.some((value) => value % 1 > 0));
}

/** Whether rows without a header are numbered, and have a diagonal of zeros after their numbers. */
function isIndexBesideZeros(body: readonly Row[], margin: number, span: number): boolean {
  return (
    span > 4 &&
    isRising(cellsIn(body, margin)) &&
    body.every(({ cells }, i) => Number(cells[margin + 1 + i]) === 0)
  );
}
