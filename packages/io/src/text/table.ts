import { InputError } from "@ks/graph";
import { opening } from "../bytes.js";
import type { Notes } from "../notes.js";
import { isMissingNumber, parseAngle } from "../numbers.js";
import { counted, quote } from "../refusals.js";
import { type Cell, encodeCsv } from "../write/table.js";
import { Cursor, type Position } from "./cursor.js";
import { withPoint } from "./numerals.js";

/** A row of the sample, up to its last cell that is not empty. */
export interface Row extends Position {
  readonly cells: readonly string[];
}

/** The cells under a name. */
export type Column = { readonly name: string; readonly cells: readonly string[] };

/** Delimited text, with a sample from which to tell its layout. */
export interface Table {
  readonly bytes: Uint8Array;
  /** What parts the cells of a row. A space stands for any run of spaces and tabs. */
  readonly separator: string;
  /** The first rows. */
  readonly rows: readonly Row[];
  /** Whether `rows` holds them all. */
  readonly complete: boolean;
  /** The commonest width in `rows`, with the margin. */
  readonly width: number;
  /** The number of empty columns on the left. */
  readonly margin: number;
  /** The comment lines above the second row, with their # or %. */
  readonly comments: readonly string[];
}

/** How far down a header is looked for. */
export const LAST_HEADER_ROW = 20;

const SAMPLE_ROWS = 200;
/** Past this many cells, a few rows of a wide table tell enough. */
const SAMPLE_CELLS = 50_000;
const FEWEST_ROWS = 8;

/** Finds the separator of `bytes`, unless it is given or stands in Excel's `sep=` line. */
export function openTable(bytes: Uint8Array, separator?: string): Table {
  const stated = /^"?sep=([\t -~])"?[,;\t ]*(?:\r\n|\r|\n)/i.exec(opening(bytes, 80));
  const from = stated ? { offset: stated[0].length, line: 2 } : undefined;
  // networkx writes the nodes of a lattice as tuples: (0, 1) (0, 2).
  const tuples = /^\(\d+(?:, \d+)+\) \(/.test(opening(bytes, 80));
  const known = separator ?? stated?.[1] ?? (tuples ? " " : undefined);
  const table = known ? sample(bytes, known, from) : likeliestSample(bytes);
  if (table.rows.length === 0) {
    throw new InputError("empty-file", "It is empty, or holds only comments. Check the file.");
  }
  return table;
}

/** Rows from an array or from JSON, to be read as if they were text. */
export function tableOfRows(rows: Iterable<readonly Cell[]>): Table {
  return openTable(encodeCsv(rows), ",");
}

function sample(bytes: Uint8Array, separator: string, from?: Position): Table {
  const cursor = new Cursor(bytes, separator, from);
  const rows: Row[] = [];
  const comments: string[] = [];
  cursor.onComment = (text) => {
    if (rows.length < 2 && comments.length < SAMPLE_ROWS) comments.push(text);
  };
  let cells = 0;
  let more = cursor.next();
  while (more && rows.length < (cells < SAMPLE_CELLS ? SAMPLE_ROWS : FEWEST_ROWS)) {
    rows.push({ cells: cursor.cells(), offset: cursor.offset, line: cursor.line });
    cells += cursor.width;
    more = cursor.next();
  }
  const width = commonest(rows.map((row) => row.cells.length));
  const wide = rows.filter((row) => row.cells.length >= width);
  const margin = Math.min(width, ...wide.map((row) => row.cells.findIndex(Boolean)));
  return { bytes, separator, rows, complete: !more, width, margin, comments };
}

const rowCounts = new WeakMap<Table, number>();

/** The number of rows in the whole table. It takes a pass over the file, which is made once. */
export function countRows(table: Table): number {
  const { bytes, separator, rows, complete } = table;
  if (complete) return rows.length;
  let count = rowCounts.get(table) ?? 0;
  if (count === 0)
    for (const cursor = new Cursor(bytes, separator, rows[0]); cursor.next(); ) count++;
  rowCounts.set(table, count);
  return count;
}

/** The number of rows, if all are as long as those of the sample. */
export function estimateRows({ bytes, rows, complete }: Table): number {
  const sampled = rows[rows.length - 1].offset - rows[0].offset;
  return complete ? rows.length : (rows.length * bytes.length) / sampled;
}

/** Whether the table has just `count` rows from row `first` of the sample on. */
export function hasRows(table: Table, first: number, count: number): boolean {
  return table.rows.length - first <= count && countRows(table) - first === count;
}

/** The place of the first row of the sample that `fits`, or 0 if none does. */
export function firstRow({ rows }: Table, fits: (row: Row, place: number) => boolean): number {
  return Math.max(0, rows.findIndex(fits));
}

/** The cells of one column of these rows. */
export function cellsIn(rows: readonly Pick<Row, "cells">[], column: number): string[] {
  return rows.map(({ cells }) => cells[column] ?? "");
}

/** The commonest value; of several, the last to get there. */
function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  let best = 0;
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= (counts.get(best) ?? 0)) best = value;
  }
  return best;
}

/** The separator that gives most rows one width. Spaces come last, as labels may hold them. */
function likeliestSample(bytes: Uint8Array): Table {
  const faults: InputError[] = [];
  const samples = ["\t", ";", ",", "|", " "].flatMap((separator) => {
    try {
      return [sample(bytes, separator)];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error);
      return [];
    }
  });
  const spaced = samples.find((table) => table.separator === " ");
  const split = samples.filter((table) => table !== spaced && isSplit(table));
  const [best] = split
    .filter((table) => !hasOnlyDecimalCommas(table, split, spaced) && !isPadding(table, spaced))
    .sort((a, b) => regularRows(b).length - regularRows(a).length);
  if (best) return best;
  // A column with empty ones beside it, as a spreadsheet saves it.
  const trailed = samples.find(({ separator, rows }) =>
    spaced?.rows.some(
      (row, k) => row.cells.at(-1)?.endsWith(separator) && rows[k]?.cells.length === 1,
    ),
  );
  if (trailed) return trailed;
  if (spaced && (faults.length === 0 || isSplit(spaced))) return spaced;
  // The separator that got furthest is the file's own.
  throw faults.sort((a, b) => Number(b.line) - Number(a.line))[0];
}

const regularRows = (table: Table) => table.rows.filter((row) => row.cells.length === table.width);

function isSplit({ rows }: Table): boolean {
  const split = rows.filter((row) => row.cells.length > 1).length;
  return (
    2 * split > rows.length || (split > 0 && 2 * split === rows.length && rows[0].cells.length < 2)
  );
}

/** Whether the commas of `table` all stand inside numbers under another separator. */
function hasOnlyDecimalCommas(table: Table, rivals: readonly Table[], spaced?: Table): boolean {
  if (table.separator !== ",") return false;
  const inNumbers = (rival: Table) =>
    regularRows(rival).every((row) =>
      row.cells.every((cell) => !cell.includes(",") || isNumeric(cell)),
    );
  if (rivals.some((rival) => rival !== table && inNumbers(rival))) return true;
  if (!spaced || spaced.width < 2 || !inNumbers(spaced)) return false;
  // "ROI 1,5" and "ROI 2,7" are labels and values, and so is anything under a header with commas.
  const rows = regularRows(spaced);
  const others = spaced.rows.filter((row) => row.cells.length !== spaced.width);
  return (
    rows.some((row) => row.cells[0] !== rows[0].cells[0] || isNumeric(row.cells[0])) &&
    !others.some((row) => row.cells.some((cell) => /\D,\S/.test(cell)))
  );
}

/** Whether tabs only follow commas or semicolons, line up columns, or are mixed with spaces. */
function isPadding(table: Table, spaced?: Table): boolean {
  if (table.separator !== "\t") return false;
  const rows = regularRows(table);
  if (rows.every((row) => /[,;]$/.test(row.cells[0]))) return true;
  // Columns that were lined up with as many tabs as it took.
  const aligned =
    spaced !== undefined &&
    spaced.rows.length > spaced.width + 2 &&
    regularRows(spaced).length === spaced.rows.length &&
    !table.rows.some(({ cells }) => cells.some((cell) => cell.includes(" "))) &&
    table.rows.some(({ cells }) => cells.includes("", 1));
  if (aligned) return true;
  const severalNumbers = (cell: string) => cell.includes(" ") && cell.split(/ +/).every(isNumeric);
  return (
    spaced !== undefined &&
    regularRows(spaced).length >= rows.length &&
    table.rows.some((row) => row.cells.some(severalNumbers))
  );
}

/** Whether the cell is a number or an angle, or stands for a missing one. */
export function isNumeric(cell: string | undefined): boolean {
  return cell !== undefined && (parseAngle(withPoint(cell)) !== undefined || isMissingNumber(cell));
}

/** A column's name without case, punctuation or a unit in brackets. */
export function nameKey(name: string): string {
  return name.toLowerCase().replace(/[([].*|[^\p{L}\p{N}]/gsu, "");
}

/** Whether the cells count up by one from 0 or 1, as the index of pandas and R does. */
export function isCounting(cells: readonly string[]): boolean {
  const first = cells[0] === "1" ? 1 : 0;
  return cells.length > 0 && cells.every((cell, k) => cell === String(first + k));
}

/** Whether no cell stands twice. */
export function isDistinct(cells: readonly string[]): boolean {
  return new Set(cells).size === cells.length;
}

/** The cells of the last comment, which may be a header: `# source target weight`. */
export function commentedHeader(table: Table): string[] {
  const text = (table.comments.at(-1) ?? "").replace(/^[#%]+\s*/, "").replaceAll('"', "");
  const separated = table.separator !== " " && text.includes(table.separator);
  return text
    .trim()
    .split(separated ? table.separator : /[\s,]+/)
    .map((cell) => cell.trim());
}

/** Whether blank lines set this row of the sample apart from what follows, as they do a title. */
export function standsApart({ rows }: Table, row: number): boolean {
  const gap = (k: number) => (rows[k + 1]?.line ?? rows[k].line + 1) - rows[k].line;
  return row + 1 < rows.length && gap(row) > gap(row + 1);
}

/** Notes that the rows above row `first` of the sample are no data. */
export function noteTitles(table: Table, first: number, notes: Notes): void {
  if (first <= 0) return;
  const title = quote(table.rows[0].cells.join(" ").trim());
  notes.add("titles", `Skipped ${counted(first, "line")} above the table, starting with ${title}.`);
}

/** Calls `visit` at each row from row `first` of the sample to the end of the file. */
export function eachRow(
  table: Table,
  first: number,
  notes: Notes,
  visit: (cursor: Cursor) => void,
): void {
  if (first >= table.rows.length) return;
  const { separator, rows } = table;
  const cursor = new Cursor(table.bytes, separator, rows[first]);
  let doubtful: number | undefined;
  cursor.onComment = (text, line) => {
    const cells = text.split(separator === " " ? /\s+/ : separator);
    if (/^[#%][^\s#%]/.test(text) && cells.length === table.width) doubtful ??= line;
  };
  // Comments between the header and the first row may be such rows too.
  if (first > 0) {
    const above = new Cursor(table.bytes, separator, rows[first - 1]);
    above.onComment = cursor.onComment;
    if (above.next()) above.next();
  }
  while (cursor.next()) visit(cursor);
  cursor.numerals.check(separator === ";", notes);
  if (doubtful === undefined) return;
  notes.add(
    "comment-lines",
    `Lines that start with # or %, such as line ${doubtful}, were skipped as comments. ` +
      "If that is the start of a label, put the label in double quotes.",
  );
}
