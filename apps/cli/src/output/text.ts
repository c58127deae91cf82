import type { Fact, Report } from "@ks/plot";
import { withoutNoise } from "./noise.js";

/** Columns of equal length by name, the first of which names the rows. */
export type Table = Readonly<Record<string, ArrayLike<string | number | null>>>;

/** A result as people read it. */
export interface Summary {
  /** The answer in a sentence. A `bad` one exits with 3. */
  readonly answer: Report["answer"];
  /** By label. Those without a value are left out. */
  readonly facts: Readonly<Record<string, string | false | null | undefined>>;
  /** A row per node, for `--out` and the report. */
  readonly table?: Table;
  /** Takes the place of `table` on the screen. */
  readonly preview?: Table;
  /** A further table, which the screen shows whole, as its length was asked for. */
  readonly listing?: Table;
  /** The size of the terms from which a table's frequencies were computed, which sets their rounding. */
  readonly rateScale?: number;
}

/** A table up to this long is shown whole, and a longer one by its first rows. */
const WHOLE_TABLE = 20;
const FIRST_ROWS = 8;

/** A number to at most `digits` significant digits. */
export function rounded(value: number, digits = 6): string {
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-4 && size < 1e9)) return String(Number(value.toPrecision(digits)));
  return value.toExponential(digits - 1).replace(/\.?0*e/, "e");
}

/** "1 node", "4,941 nodes". Not by `toLocaleString`, whose first call takes 20 ms. */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Text from a user's file, without the control characters that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (mark) => `\\x${mark.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

export function factList(facts: Summary["facts"]): Fact[] {
  return Object.entries(facts).flatMap(([label, value]) => (value ? { label, value } : []));
}

/** These rows of a table, in this order. */
export function reordered(table: Table, rows: readonly number[]): Table {
  const columns = Object.entries(table).map(([name, cells]) => [name, rows.map((i) => cells[i])]);
  return Object.fromEntries(columns);
}

/** A table as a report takes it. */
export function reportColumns(table: Table, rateScale?: number) {
  const columns = Object.entries(withoutNoise(table, rateScale));
  return { columns: columns.map(([name, values]) => ({ name, values })) };
}

/** The short readable form of a result. */
export function summaryText(summary: Summary): string {
  const { answer, facts, table, preview = table, listing, rateScale } = summary;
  const stated = factList(facts);
  const width = Math.max(0, ...stated.map(({ label }) => label.length));
  const blocks = [
    [answer.headline],
    stated.map(({ label, value }) => `  ${label.padEnd(width)}  ${value}`),
    listing ? tableLines(listing, 0, Infinity) : [],
    preview ? tableLines(preview, rateScale) : [],
  ].filter((lines) => lines.length > 0);
  return `${blocks.map((lines) => lines.map(printable).join("\n")).join("\n\n")}\n`;
}

function tableLines(table: Table, rateScale?: number, whole = WHOLE_TABLE): string[] {
  const rows = Object.values(table)[0].length;
  const shown = rows <= whole ? rows : FIRST_ROWS;
  const first = withoutNoise(reordered(table, [...new Array(shown).keys()]), rateScale);
  const columns = Object.entries(first).map(([name, values]) => {
    const texts = [name, ...cellTexts(values)];
    const width = texts.reduce((most, text) => Math.max(most, text.length), 0);
    const isText = values.some((value) => typeof value === "string");
    return texts.map((text) => (isText ? text.padEnd(width) : text.padStart(width)));
  });
  const lines = columns[0].map((_, row) =>
    `  ${columns.map((column) => column[row]).join("  ")}`.trimEnd(),
  );
  if (shown < rows) lines.push(`  … and ${counted(rows - shown, "more row")}: see --out or --json`);
  return lines;
}

/** The numbers of a column share their decimals, which give the largest of them six digits. */
function cellTexts(cells: readonly (string | number | null)[]): string[] {
  const numbers = cells.filter((cell) => typeof cell === "number");
  const size = Math.max(...numbers.map(Math.abs));
  const aligned = size >= 1e-3 && size < 1e5 && !numbers.every(Number.isInteger);
  const decimals = 5 - Math.floor(Math.log10(size));
  return cells.map((cell) => {
    if (typeof cell !== "number") return cell === null ? "-" : printable(cell);
    return aligned ? cell.toFixed(decimals).replace(/^-(?=[0.]+$)/, "") : rounded(cell);
  });
}

/** The words as one line that a POSIX shell splits into the same words. */
export function shellLine(words: readonly string[]): string {
  return words
    .map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`))
    .join(" ");
}
