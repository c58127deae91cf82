// Matrices with blank cells, such as one triangle, whose rows do not show their size by their width.
import { Cursor } from "../text/cursor.js";
import { withPoint } from "../text/numerals.js";
import {
  hasRows,
  isCounting,
  isDistinct,
  LAST_HEADER_ROW,
  type Row,
  type Table,
} from "../text/table.js";
import { isEntry, type MatrixLayout, range } from "./entries.js";

const filled = ({ cells }: Row) => cells.filter(Boolean);
const startOf = ({ cells }: Row) => Math.max(0, cells.findIndex(Boolean));
const hasEntries = (row: Row) => filled(row).slice(1).every(isEntry);
const isData = (row: Row) => filled(row).some(isEntry) && hasEntries(row);

/**
 * The layout, if the table is a square with blanks and has labels on at most one side. A blank first
 * row and column are a margin, unless the user `expectsGaps`.
 */
export function blankLayout(table: Table, expectsGaps: boolean): MatrixLayout | undefined {
  const { rows, width } = table;
  const isFull = ({ cells, span }: Row) =>
    span === width && cells.length === span && !cells.includes("");
  const block = rows.every(isFull) ? undefined : findBlock(table);
  if (!block) return undefined;
  const { first, header, labelled, margin } = block;
  const body = rows.slice(first);
  const names = header && filled(header);
  const left = labelled ? margin + 1 : header ? Math.min(margin, startOf(header)) : margin;
  const widest = Math.max(...body.map(({ cells }) => cells.length));
  const { span } = body[0];
  const isEven = table.separator !== " " && body.every((row) => row.span === span);
  const hasBlanks = body.some(({ cells }) => cells.length < widest || cells.includes("", left));
  if (!hasBlanks && !(isEven && (span > widest || (expectsGaps && margin > 0)))) return undefined;
  const counts = countBody(table, first, Math.max(span, widest, rows.length) + 1);
  if (!counts) return undefined;

  const layout = (start: number, size: number, rest: Partial<MatrixLayout>): MatrixLayout => ({
    titles: header ? first - 1 : first,
    first,
    columns: range(start, start + size),
    labelColumn: labelled ? margin : -1,
    columnLabels: names?.slice(-size),
    width: start + size,
    matched: true,
    ...rest,
  });
  // A node without data, or the end of a triangle, is a row of separators alone.
  const isSquare = isEven && counts.all === span && span > 3 && counts.rows < span;
  if (isSquare && !labelled && (names?.length ?? span) === span)
    return layout(0, span, { blankRowsFrom: counts.start });
  const across = counts.widest - left;
  const size = labelled ? counts.rows : (names?.length ?? across);
  if (!hasBlanks || size < 3 || across > size || across < size - 1) return undefined;
  if (counts.rows === size && (names?.length ?? 0) <= size + Number(labelled))
    return layout(left, size, { isSized: labelled || header !== undefined });
  // Without its diagonal, a triangle has a row that is not there at all.
  const lengths = body.map((row) => filled(row).length);
  const isLower = lengths.every((length, k) => length === k + 1);
  const isUpper = lengths.every((length, k) => length === size - 1 - k);
  if (counts.rows !== size - 1 || !(isLower || isUpper)) return undefined;
  return layout(left, size, { absentRow: isLower ? 0 : size - 1 });
}

/** The first row of entries, the row of labels above it, and whether the first column has labels. */
function findBlock(table: Table) {
  const { rows } = table;
  let first = rows.slice(0, LAST_HEADER_ROW).findIndex(isData);
  if (first < 0) return undefined;
  // pandas numbers the columns that have no names.
  const numbered =
    rows[first].cells.length > 3 &&
    isCounting(rows[first].cells) &&
    !isCounting(rows.slice(first).map(({ cells }) => cells[0]));
  if (numbered) first++;
  const body = rows.slice(first);
  if (body.length < 2 || !body.every(hasEntries)) return undefined;
  const margin = Math.min(...body.map(startOf));
  const labels = body.map(({ cells }) => cells[margin] ?? "");
  const labelled = isDistinct(labels) && labels.every((label) => label !== "" && !isEntry(label));
  if (!labelled && !body.every(isData)) return undefined;
  const above = first > 0 ? filled(rows[first - 1]) : [];
  if (labelled && above.length === 1) {
    // A label alone is a title, unless its row is needed: to fill the square, or above a first weight.
    const [entry, ...more] = body[0].cells.slice(margin + 1);
    const isBelowDiagonal =
      more.length === 0 && ![0, Number.NaN].includes(Number(withPoint(entry)));
    const isShort =
      body[0].span === rows[first - 1].span && hasRows(table, first, body[0].span - margin - 2);
    if (isShort || isBelowDiagonal) first--;
  }
  const isHeader = above.length > 2 && (numbered || !above.some(isEntry));
  return { first, header: isHeader ? rows[first - 1] : undefined, labelled, margin };
}

/** The rows from `first` on, with and without the blank ones, unless they are far too many for a square. */
function countBody({ bytes, separator, rows: sample, units }: Table, first: number, most: number) {
  const cursor = new Cursor(bytes, separator, sample[first - 1]);
  if (first > 0) cursor.next();
  cursor.keepsBlankRows = true;
  let [rows, all, widest] = [0, 0, 0];
  let start = { offset: 0, line: 1 };
  while (cursor.next()) {
    if (cursor.offset === units?.offset) continue;
    if (all++ === 0) start = { offset: cursor.offset, line: cursor.line };
    if (cursor.width > 0) rows++;
    widest = Math.max(widest, cursor.width);
    if (rows > Math.max(most, widest + 1)) return undefined;
  }
  return { rows, all, widest, start };
}
