// Excel workbooks (ECMA-376 SpreadsheetML). Each sheet becomes a table, with a line per row.
import { encodePieces } from "../bytes.js";
import type { Member } from "../containers/zip.js";
import { checkReadLimit, malformed, quote } from "../refusals.js";
import { toUtf8 } from "../text/encoding.js";
import { openTable } from "../text/open-table.js";
import type { Table } from "../text/table.js";
import { walkXml, type XmlElement, type XmlVisitor } from "../text/xml.js";

/** A sheet that holds anything. */
export interface Sheet {
  readonly name: string;
  readonly table: Table;
}

const LAST_ROW = 1_048_576;
const LAST_COLUMN = 16_384;

/** The sheets of a workbook. A formula counts as the value that was saved with it. */
export async function readSheets(members: readonly Member[]): Promise<Sheet[]> {
  async function walk(path: string, visitor: XmlVisitor): Promise<void> {
    const member = members.find(({ name }) => name.toLowerCase() === path.toLowerCase());
    if (!member) throw malformed(`The workbook lacks its part ${quote(path)}.`);
    walkXml(toUtf8(await member.read()), visitor);
  }
  const paths = new Map<string | undefined, { type: string; path: string }>();
  await walk("xl/_rels/workbook.xml.rels", {
    open({ attributes: { Id, Type = "", Target = "" } }) {
      const path = Target.startsWith("/") ? Target.slice(1) : `xl/${Target}`;
      paths.set(Id, { type: Type.slice(Type.lastIndexOf("/") + 1), path });
    },
  });
  const listed = new Map<string, string>();
  await walk("xl/workbook.xml", {
    open({ name, attributes }) {
      const part = paths.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1]);
      if (name !== "sheet" || part?.type !== "worksheet" || listed.has(part.path)) return;
      listed.set(part.path, attributes.name ?? "");
    },
  });
  const strings: string[] = [];
  const dates: boolean[] = [];
  for (const { type, path } of paths.values()) {
    if (type === "sharedStrings") await walk(path, stringCollector(strings));
    if (type === "styles") await walk(path, dateCollector(dates));
  }
  const sheets: Sheet[] = [];
  for (const [path, name] of listed) {
    const lines: string[] = [];
    await walk(path, rowCollector(lines, strings, dates));
    const filled = lines.some((line) => /^\n*[^\n#%]/.test(line));
    if (filled)
      sheets.push({ name, table: { ...openTable(encodePieces(lines), ","), sheet: true } });
  }
  return sheets;
}

/** Text in `t` elements, without the phonetic hints of Japanese workbooks. */
const runText = ({ name, parent, text }: XmlElement) =>
  name === "t" && parent?.name !== "rPh" ? text : "";

function stringCollector(strings: string[]): XmlVisitor {
  let text = "";
  return {
    close(element) {
      text += runText(element);
      if (element.name !== "si") return;
      strings.push(text);
      text = "";
    },
  };
}

/** The built-in formats of dates and times: Western, East Asian and Thai (ECMA-376, 18.8.30). */
const DATE_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];

/** Whether a format has a code for a part of a date, outside its literal text, colours and padding. */
function showsDate(code: string): boolean {
  const literal = /"[^"]*"|\[(?![hms]+\])[^\]]*\]|[\\_*].|general|standard|e[+-]/gi;
  return /[dymhs]|^g*e+$/i.test(code.slice(0, 255).replace(literal, ""));
}

/** Finds which styles show a number as a date. */
function dateCollector(dates: boolean[]): XmlVisitor {
  const custom = new Map<string | undefined, boolean>();
  return {
    open({ name, parent, attributes: { numFmtId, formatCode = "" } }) {
      if (name === "numFmt" && parent?.name === "numFmts")
        custom.set(numFmtId, showsDate(formatCode));
      if (name !== "xf" || parent?.name !== "cellXfs") return;
      const id = Number(numFmtId);
      dates.push(custom.get(numFmtId) ?? DATE_FORMATS.some(([from, to]) => id >= from && id <= to));
    },
  };
}

function rowCollector(
  lines: string[],
  strings: readonly string[],
  dates: readonly boolean[],
): XmlVisitor {
  let cells: string[] = [];
  let [row, written, column, length] = [0, 0, -1, 0];
  let [value, formula] = ["", ""];
  return {
    close(element) {
      const { name, attributes } = element;
      value += name === "v" ? element.text : runText(element);
      if (name === "f") formula = `=${element.text}`;
      if (name === "c") {
        column = attributes.r ? columnOf(attributes.r) : column + 1;
        if (!(column >= 0 && column < LAST_COLUMN))
          throw malformed("A cell lies outside its sheet.");
        // A formula that was never calculated must not pass for an empty cell.
        const text =
          value === "" && attributes.t !== "str"
            ? formula
            : cellText(value, attributes.t, dates[Number(attributes.s)], strings);
        if (text !== "") cells[column] = text;
        length += text.length;
        checkReadLimit("textBytes", length);
        [value, formula] = ["", ""];
      } else if (name === "row") {
        row = Number(attributes.r ?? row + 1);
        if (!(row > written && row <= LAST_ROW))
          throw malformed("A row lies outside its sheet, or out of order.");
        if (cells.length > 0) {
          length += cells.length;
          lines.push(`${"\n".repeat(row - written - 1)}${rowText(cells)}\n`);
          written = row;
        }
        [cells, column] = [[], -1];
      }
    },
  };
}

/** 0 for "A7", 26 for "AA1". */
function columnOf(reference: string): number {
  const letters = /^[A-Z]*/.exec(reference)?.[0] ?? "";
  return [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1;
}

/** A number that Excel has turned into a date stays a date, so that it is refused as a weight. */
function cellText(
  value: string,
  type: string | undefined,
  date: boolean,
  strings: readonly string[],
): string {
  if (value === "") return "";
  if (date && (type ?? "n") === "n" && Math.abs(Number(value)) < 3e6) {
    return new Date(Date.UTC(1899, 11, 30 + Math.floor(Number(value)))).toISOString().slice(0, 10);
  }
  const text = type === "s" ? strings[Number(value)] : value;
  if (text === undefined) throw malformed("A cell refers to a text that the workbook lacks.");
  return text
    .replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(Number(`0x${code}`)))
    .trim();
}

/** A lone cell that starts with # or % is a comment, as it is in text. */
function rowText(cells: readonly string[]): string {
  if (cells.length === 1 && /^[#%]\s/.test(cells[0])) return cells[0].replace(/[\r\n]/g, " ");
  return cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(",");
}
