// NIST's Matrix Market exchange format.

import { unusable, type Variable, type Visit } from "../containers/variables.js";
import type { Notes } from "../notes.js";
import { checkLimits, malformed, quote, truncated } from "../refusals.js";
import { Cursor } from "../text/cursor.js";

const BANNER =
  /^%+\s*matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|(?:unsigned-)?integer|pattern|complex)(?:\s+(general|symmetric|skew-symmetric|hermitian))?\s*$/;

type Header = ReturnType<typeof readHeader>;

/** The matrix in a file. Its entries are parsed as they are visited. */
export function readMatrixMarket(bytes: Uint8Array, notes: Notes): Variable {
  const header = readHeader(new Cursor(bytes, " "));
  if (header.field === "complex") return unusable("matrix", "is complex");
  const numbers = (visit: Visit) => {
    const cursor = new Cursor(bytes, " ");
    if (!header.commented) cursor.next();
    const both: Visit = (row, column, value) => {
      visit(row, column, value);
      if (header.mirror !== 0 && row !== column) visit(column, row, header.mirror * value);
    };
    const found = (header.sparse ? readCoordinates : readColumns)(cursor, header, both);
    if (found < header.entries) throw truncated("entries", header.entries, found);
    if (cursor.next())
      throw malformed(
        `There are more than the ${header.entries} entries that the header announces.`,
        cursor.line,
      );
    cursor.numerals.check(false, notes);
  };
  return { name: "matrix", rows: header.rows, columns: header.columns, numbers };
}

/** What the banner and the line of sizes say. */
function readHeader(cursor: Cursor) {
  let [banner, comment] = ["", ""];
  cursor.onComment = (text) => {
    comment = text;
    if (!banner && /MatrixMarket/i.test(text)) banner = text;
  };
  const sized = cursor.next();
  const match = BANNER.exec(banner.toLowerCase());
  if (!match) {
    throw malformed(
      `The banner is ${quote(banner)}, where one such as "%%MatrixMarket matrix coordinate real general" should be.`,
    );
  }
  const [, layout, field, symmetry = "general"] = match;
  const sparse = layout === "coordinate";
  // Some files of the Network Repository have the sizes in a comment.
  const commented = field === "pattern" && cursor.width === 2 && /^%+[\s\d]+$/.test(comment);
  const sizes = commented ? (comment.match(/\d+/g) ?? []) : sized ? cursor.cells() : [];
  if (sizes.length !== (sparse ? 3 : 2) || !sizes.every((size) => /^\d+$/.test(size))) {
    throw malformed(
      `The line of sizes should give rows${sparse ? ", columns and entries" : " and columns"}.`,
      cursor.line,
    );
  }
  const [rows, columns, listed] = sizes.map(Number);
  // The factor of an entry's mirror image, or 0 if it has none.
  const mirror = symmetry === "general" ? 0 : symmetry === "skew-symmetric" ? -1 : 1;
  if (mirror !== 0 && rows !== columns)
    throw malformed(`A ${symmetry} matrix must be square.`, cursor.line);
  const entries = sparse ? listed : mirror === 0 ? rows * columns : (rows * (rows + mirror)) / 2;
  checkLimits({ nodes: Math.max(rows, columns), arcs: entries });
  return { sparse, field, mirror, rows, columns, entries, commented };
}

function readCoordinates(cursor: Cursor, header: Header, visit: Visit): number {
  const { field, rows, columns, entries } = header;
  const width = field === "pattern" ? 2 : 3;
  const index = (cell: number, size: number) => {
    const value = cursor.number(cell);
    if (value >= 1 && value <= size && Number.isInteger(value)) return value - 1;
    throw malformed(`The index ${quote(cursor.text(cell))} is not from 1 to ${size}.`, cursor.line);
  };
  let found = 0;
  for (; found < entries && cursor.next(); found++) {
    const marked = width === 2 && cursor.width === 3 && cursor.number(2) === 1;
    if (cursor.width > width && !marked)
      throw malformed(`An entry of a ${field} matrix has ${width} numbers.`, cursor.line);
    visit(index(0, rows), index(1, columns), width === 2 ? 1 : entry(cursor, 2));
  }
  return found;
}

/** NaN is for the reader of the matrix to judge. An entry that is cut off is not. */
function entry(cursor: Cursor, column: number): number {
  const value = cursor.number(column);
  return !Number.isNaN(value) || /^[+-]?nan$/i.test(cursor.text(column))
    ? value
    : cursor.weight(column);
}

/** A symmetric matrix lists its lower triangle, and a skew one leaves out the diagonal too. */
function readColumns(cursor: Cursor, { mirror, rows, entries }: Header, visit: Visit): number {
  const top = (column: number) => (mirror === 0 ? 0 : mirror > 0 ? column : column + 1);
  let found = 0;
  for (let column = 0, row = top(0); found < entries && cursor.next(); found++) {
    if (cursor.width > 1) throw malformed("An array has one number on each line.", cursor.line);
    visit(row, column, entry(cursor, 0));
    if (++row === rows) row = top(++column);
  }
  return found;
}
