// Finds the separator of delimited text, and takes the sample from which its layout is told.
import { InputError } from "@ks/graph";
import { opening } from "../bytes.js";
import { type Cell, encodeCsv } from "../write/table.js";
import { Cursor, type Position } from "./cursor.js";
import { isNumeric, LAST_HEADER_ROW, type Row, type Table } from "./table.js";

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
    rows.push({
      cells: cursor.cells(),
      span: cursor.span,
      offset: cursor.offset,
      line: cursor.line,
    });
    cells += cursor.width;
    more = cursor.next();
  }
  const place = unitsRow(rows);
  const [units] = place > 0 ? rows.splice(place, 1) : [];
  const width = commonest(rows.map((row) => row.cells.length));
  const wide = rows.filter((row) => row.cells.length >= width);
  const margin = Math.min(width, ...wide.map((row) => Math.max(0, row.cells.findIndex(Boolean))));
  return { bytes, separator, rows, complete: !more, width, margin, comments, units };
}

const RULE = /^:?[-–—=]*:?$|^\[[^\]]*\]$|^\(\D*\)$/;
const UNIT =
  /^(?:[mµμk]?(?:s|m|hz|v|w|ohms?|Ω)|sec|rad|deg|degrees|°|p\.?u\.?|a\.?u\.?|%|(?:rad|1|m)\/s|mva)$/i;

/** The place of a row of units, or of Markdown's dashes, between a header and its rows, or −1. */
function unitsRow(rows: readonly Row[]): number {
  const isWords = ({ cells }: Row) => !cells.some(isNumeric);
  const isRule = ({ cells }: Row) => cells.every((cell) => /^(?::?-{2,}:?|:-:?|-:)?$/.test(cell));
  return rows
    .slice(0, Math.min(LAST_HEADER_ROW, rows.length - 1))
    .findIndex(
      (row, k) =>
        k > 0 &&
        RULE.test(row.cells[0]) &&
        row.cells.every((cell) => RULE.test(cell) || UNIT.test(cell)) &&
        row.cells.length > 1 &&
        rows[k - 1].cells.length >= row.cells.length &&
        isWords(rows[k - 1]) &&
        (isRule(row) || (!isWords(rows[k + 1]) && !rows[k + 1].cells.includes("-"))),
    );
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
    table.rows.some(({ cells }) => cells.includes("", 1)) &&
    // A matrix with empty cells has as many tabs in each row.
    !table.rows.every(({ span }) => span === table.rows[0].span && span + 1 >= table.rows.length);
  if (aligned) return true;
  const severalNumbers = (cell: string) => cell.includes(" ") && cell.split(/ +/).every(isNumeric);
  return (
    spaced !== undefined &&
    regularRows(spaced).length >= rows.length &&
    table.rows.some((row) => row.cells.some(severalNumbers))
  );
}
