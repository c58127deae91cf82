import type { Notes } from "../notes.js";
import { checkLimits, errorAt, isGap, quote } from "../refusals.js";
import {
  commentedHeader,
  countRows,
  eachRow,
  isNumeric,
  noteTitles,
  type Row,
  type Table,
} from "../text/table.js";
import type { Block } from "./types.js";

const isWord = (cell: string) => !isNumeric(cell) && !isGap(cell);

/** The numbers of a table, below any titles and names, and right of any names or time stamps. */
export function tableBlock(table: Table, isLabel: (name: string) => boolean, notes: Notes): Block {
  const { rows, margin } = table;
  const lower = rows.slice(rows.length >> 1);
  const hasRowNames =
    2 * lower.filter(({ cells }) => isWord(cells[margin] ?? "")).length >= lower.length;
  const start = margin + Number(hasRowNames);
  const hasStamps = hasRowNames && lower.every(({ cells }) => /^\d+[-/:.]\d/.test(cells[margin]));
  // A title has fewer numbers than a row of samples, and a header has only whole ones after a word.
  const isData = ({ cells }: Row) =>
    2 * cells.slice(start).filter(isNumeric).length >= Math.max(1, table.width - start) &&
    !(isWord(cells[start]) && cells.slice(start + 1).every((cell) => /^\d+$/.test(cell))) &&
    (!hasStamps || /^\d/.test(cells[margin])) &&
    !cells.slice(start).every(isGap);
  const first = rows.findIndex(isData);
  if (first < 0) {
    throw errorAt(undefined, "no-candidate", "It has no rows of numbers. Give a table of samples.");
  }
  const header = headerOf(table, first, isLabel, notes);
  // Empty cells at the end of a row do not count, so a header may be wider than all rows.
  const width = Math.max(table.width, header?.length ?? 0);
  const [count, columns] = [countRows(table) - first, width - start];
  checkLimits({ arcs: count * columns });

  const values = new Float64Array(count * columns);
  const rowNames: string[] = [];
  let at = 0;
  let footer: { text: string; line: number } | undefined;
  eachRow(table, first, notes, (cursor) => {
    if (cursor.width <= margin + 1 && columns > 1 && isWord(cursor.text(margin))) {
      footer ??= { text: cursor.text(margin), line: cursor.line };
      return;
    }
    if (footer) {
      const message = `${quote(footer.text)} stands among the samples. Give one unbroken recording.`;
      throw errorAt(footer.line, "bad-value", message);
    }
    if (cursor.width > width) {
      const sizes = `This row has ${cursor.width} cells, and others have ${width}.`;
      throw errorAt(cursor.line, "ragged-table", `${sizes} Give every row the same columns.`);
    }
    // Without separators to keep their places, the cells after a gap would move left.
    if (cursor.width < width && table.separator === " ") {
      const sizes = `This row has ${cursor.width} cells, and others have ${width}.`;
      throw errorAt(cursor.line, "ragged-table", `${sizes} Write NaN for a missing sample.`);
    }
    if (hasRowNames) rowNames.push(cursor.text(margin));
    for (let k = start; k < width; k++) {
      const value = cursor.number(k);
      const text = Number.isNaN(value) ? cursor.text(k) : "";
      // A column that has a name, but not a node's, may hold anything, such as the names of events.
      const isUsed = !header || k === margin || isLabel(header[k] ?? "") || !header.some(isLabel);
      if (text !== "" && isWord(text) && isUsed) {
        throw errorAt(cursor.line, "bad-value", `A sample is ${quote(text)}. Give a number.`);
      }
      values[at++] = value;
    }
  });
  if (footer)
    notes.add("footer", `Skipped the text below the table, starting with ${quote(footer.text)}.`);
  return {
    rows: at / columns,
    columns,
    values,
    columnNames: header && Array.from({ length: columns }, (_, k) => header[start + k] ?? ""),
    rowNames: hasRowNames ? rowNames : undefined,
    isTable: true,
  };
}

/** Of the full rows above the numbers, the one that names most nodes, or else the first. */
function headerOf(table: Table, first: number, isLabel: (name: string) => boolean, notes: Notes) {
  const { rows, width, margin } = table;
  // R names every column but that of its row names, which count up or are text.
  const hasIndex = rows.slice(first, first + 3).every(({ cells }) => !/[.,]\d/.test(cells[margin]));
  const completed = (cells: readonly string[]) =>
    cells.length === width - 1 && cells.length > 1 && hasIndex ? ["", ...cells] : cells;
  const matches = (cells: readonly string[]) => cells.filter(isLabel).length;
  const [header] = [...rows.slice(0, first).map(({ cells }) => cells), commentedHeader(table)]
    .map((cells, place) => ({ cells: completed(cells), place }))
    .filter(({ cells, place }) =>
      matches(cells) > 1 ? cells.length >= width : cells.length === width && place < first,
    )
    .sort((a, b) => matches(b.cells) - matches(a.cells));
  noteTitles(table, header && header.place < first ? header.place : first, notes);
  return header?.cells;
}
