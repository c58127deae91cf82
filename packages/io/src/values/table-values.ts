import { InputError } from "@ks/graph";
import { namesDegrees } from "../numbers.js";
import { errorAt, quote } from "../refusals.js";
import type { Cursor } from "../text/cursor.js";
import { isOwnFormat } from "../text/json.js";
import { openTable } from "../text/open-table.js";
import {
  type Column,
  cellsIn,
  checkRowCount,
  commentedHeader,
  countRows,
  eachRow,
  firstRow,
  isCounting,
  isDistinct,
  isNumeric,
  nameKey,
  noteTitles,
  type Row,
  standsApart,
  type Table,
} from "../text/table.js";
import { labelFinder } from "./match.js";
import { chooseValues, fitsNodes, namedFor, quantityNamed } from "./names.js";
import type { Listing, Request } from "./types.js";

type IsLabel = (cell: string | undefined) => boolean;

const PANDAS_HEADER = 'If the first 0 is the header that pandas writes, change it to "value".';

/** Node values in a table: `label,value` rows, a bare column, or either of them lying across. */
export function tableListing(opened: Table, request: Request): Listing {
  const find = labelFinder(request.labels);
  const optional = new Set(request.optional);
  const isLabel: IsLabel = (cell) =>
    cell !== undefined && (find(cell) !== undefined || optional.has(cell));
  const split = splitAtLabels(opened, isLabel);
  const table = isOneColumn(split, request, isLabel) ? openTable(split.bytes, "\t") : split;
  return listingAcross(table, request, isLabel) ?? listingDown(table, request, isLabel);
}

/** In `L 2,5` only the network's labels tell the separator. */
function splitAtLabels(table: Table, isLabel: IsLabel): Table {
  if (table.separator !== " ") return table;
  const named = table.rows.filter(({ cells }) => {
    const [label, value] = cells.join(" ").split(",");
    return value !== undefined && label.includes(" ") && isLabel(label);
  });
  return 2 * named.length > table.rows.length ? openTable(table.bytes, ",") : table;
}

/** Whether what was taken for separators are the commas of `0,5` or the spaces of `left lobe`. */
function isOneColumn(table: Table, request: Request, isLabel: IsLabel): boolean {
  const { rows, separator } = table;
  const firsts = rows.slice(1).map((row) => row.cells[0]);
  if (rows.length < 2 || (firsts.every(isLabel) && new Set(firsts).size === firsts.length))
    return false;
  if (separator === " ") {
    const labelled = (k: number) =>
      new Set(rows.map(({ cells }) => cells[k]).filter(isLabel)).size >=
      Math.min(
        request.labels.length,
        rows.length - 1 + Number(table.complete && table.width === 2),
      );
    if (request.groups) {
      return !firsts.some(isLabel) && !labelled(1) && table.width < request.labels.length;
    }
    return rows.slice(1).every((row) => isNumeric(row.cells.join(" ")));
  }
  const decimal = (row: Row) => /^[^\d,]?\d+(?:,\d+(?:e[+-]?\d+)?)?$/i.test(row.cells.join(","));
  if (separator !== "," || request.groups || !rows.slice(1).every(decimal)) return false;
  const split = rows.find((row) => row.cells.length > 1);
  if (!split || (split === rows[0] && !decimal(split))) return false;
  // Whole values for nodes that are misnumbered or repeated must not turn into decimals.
  const paired = rows.every(({ cells }) => cells.length === 2 && /^\d+,(?!0\d)/.test(cells.join()));
  if (paired && 2 * new Set(firsts).size > firsts.length) return false;
  request.notes.add(
    "decimal-comma",
    `Rows such as ${split.cells.join()} were read as numbers with a decimal comma.`,
  );
  return true;
}

function cellValue(cursor: Cursor, column: number, request: Request): number | string {
  const number = request.groups ? Number.NaN : cursor.number(column, true);
  return Number.isNaN(number) ? cursor.text(column) : number;
}

/** One row of values, perhaps below a row of labels. */
function listingAcross(table: Table, request: Request, isLabel: IsLabel): Listing | undefined {
  const { rows, margin } = table;
  const last = rows.length - 1;
  const { cells } = rows[last];
  const isTitle = (row: Row, k: number) =>
    k === 0 &&
    standsApart(table, k) &&
    !isNumeric(row.cells[margin]) &&
    !isLabel(row.cells[margin]) &&
    row.cells[margin] !== "";
  const full = rows.filter((row, k) => row.cells.length >= cells.length && !isTitle(row, k));
  if (!table.complete || cells.length - margin < 2 || full.length > 2) return undefined;
  if (full.length === 2 && full[0] !== rows[last - 1]) return undefined;
  const above = full.length === 2 ? full[0].cells : undefined;
  const start = above?.[margin] === "" ? margin + 1 : margin;
  const labels = above?.slice(start);
  if (labels) {
    const down = labels.length === 2 && isLabel(cells[margin]);
    if (down || 2 * labels.filter(isLabel).length <= labels.length) return undefined;
  } else if (
    request.labels.length === 1 ||
    quantityNamed(cells[margin]) === "label" ||
    (!request.groups && isLabel(cells[margin]) && !isNumeric(cells[margin])) ||
    rows.slice(0, last).some((row) => isNumeric(row.cells[margin]))
  ) {
    return undefined;
  }
  noteTitles(table, labels ? last - 1 : last, request.notes);
  const values: (number | string)[] = [];
  eachRow(table, last, request.notes, (cursor) => {
    for (let k = start; k < cursor.width; k++) values.push(cellValue(cursor, k, request));
  });
  return { labels, values, lines: values.map(() => rows[last].line) };
}

function listingDown(table: Table, request: Request, isLabel: IsLabel): Listing {
  const { notes } = request;
  const { first, names, headed } = findHeader(table, request, isLabel);
  const body = table.rows.slice(first);
  const columns = names
    .map((name, index) => ({ name, index, cells: cellsIn(body, index) }))
    .slice(table.margin);
  isOwnFormat(columns.find(({ name }) => name === "format")?.cells[0]);
  const label = labelColumn(columns, headed, request, isLabel);
  const numbersRows = (column: Column) =>
    isIndex(column) ||
    (!headed && column === columns[0] && columns.length > 2 && isCounting(column.cells));
  const rest = columns.filter(
    (column) => column !== label && (!numbersRows(column) || columns.length === 1),
  );
  const fits = ({ name, cells }: Column) =>
    rest.length === 1 ||
    (quantityNamed(name) !== "label" && cells.some(request.groups ? Boolean : isNumeric));
  const chosen = chooseValues(rest, fits, request);
  const unit = table.units?.cells[chosen.index];
  const degrees = isInDegrees(unit ? `${chosen.name} ${unit}` : chosen.name, request);
  checkRowCount(table, request.labels.length + (request.optional?.length ?? 0));

  const labels: string[] = [];
  const values: (number | string)[] = [];
  const lines: number[] = [];
  eachRow(table, first, notes, (cursor) => {
    if (cursor.width > names.length) {
      throw errorAt(
        cursor.line,
        "ragged-table",
        `This row has ${cursor.width} cells, and others have ${names.length}. Give every row the same columns.`,
      );
    }
    if (label) labels.push(cursor.text(label.index));
    const value = cellValue(cursor, chosen.index, request);
    const inDegrees =
      degrees && typeof value === "number" && !/[°ºgiπ]|rad/i.test(cursor.text(chosen.index));
    values.push(inDegrees ? (value / 180) * Math.PI : value);
    lines.push(cursor.line);
  });
  // The index of pandas or R numbers the rows, and names the nodes only if it fits them.
  if (label && isIndex(label) && isCounting(labels) && !labels.every(isLabel)) {
    notes.add(
      "row-numbers",
      "The first column was read as row numbers, and the values in node order.",
    );
    return { values, lines };
  }
  // Beside a single dropped node, a header that was taken for a value would not show in the count.
  const oneDropped =
    values.length === request.labels.length && fitsNodes(values.length - 1, request);
  if (!label && !headed && oneDropped && table.rows[0].cells.join() === "0") {
    notes.add("first-line", `The first line was read as a value. ${PANDAS_HEADER}`);
  }
  return { labels: label && labels, values, lines, hint: headed ? undefined : hintFor(table) };
}

/** Another reading of a table without a header, in case this one does not fit the network. */
function hintFor({ rows, separator }: Table): string | undefined {
  const texts = rows.map(({ cells }) => cells.join(separator));
  if (texts.every((text) => /^\d+,\d+$/.test(text))) {
    return 'If the commas are decimal marks, put the header "value" above the numbers.';
  }
  return texts[0] === "0" ? PANDAS_HEADER : undefined;
}

const isIndex = ({ name }: Column) => /^(?:|unnamed0|index)$/.test(nameKey(name));

/** The first row of values, and the names of the columns: their numbers, if there is no header. */
function findHeader(table: Table, request: Request, isLabel: IsLabel) {
  const { rows, margin, width } = table;
  const single = width - margin === 1;
  // A group may be called anything, so its header shows by standing once and being a row too many.
  const namesColumn = (k: number) => {
    const name = rows[k].cells[margin];
    if (!request.groups) return quantityNamed(name) !== undefined;
    if (rows.some((row, j) => j !== k && row.cells[margin] === name)) return false;
    const below = countRows(table) - k - 1;
    const known = /^(?:group|label)$/.test(quantityNamed(name) ?? "");
    return below + 1 !== request.labels.length && (known || (k === 0 && fitsNodes(below, request)));
  };
  const isHeader = ({ cells }: Row, k: number) =>
    cells.length >= width - 1 &&
    !cells.some(isNumeric) &&
    (single
      ? cells.length === width && namesColumn(k)
      : cells.some((cell) => quantityNamed(cell)) &&
        (!isLabel(cells[margin]) || !cells.some((cell) => !quantityNamed(cell))));
  const isData = ({ cells }: Row, k: number) => {
    if (cells[margin] === "") return false;
    const startsWithWord = !isNumeric(cells[margin]) && !isLabel(cells[margin]);
    if (startsWithWord && cells.length > width && standsApart(table, k)) return false;
    if (request.groups && single) return cells.length === width;
    if (request.groups) {
      const recurs = rows.filter((row) => row.cells[width - 1] === cells[width - 1]).length > 1;
      return cells.some(isLabel) || (cells.length === width && recurs);
    }
    if (single) return isNumeric(cells[margin]) || /^[+-]?\.?\d/.test(cells[margin] ?? "");
    return isLabel(cells[margin]) || (cells.length >= width && cells.some(isNumeric));
  };
  const data = firstRow(table, isData);
  const named = rows.slice(0, data + 2).findIndex(isHeader);
  const titled =
    named >= 0 &&
    rows
      .slice(0, named)
      .every((row) => !isNumeric(row.cells[margin]) && !isLabel(row.cells[margin]));
  const first = titled ? named + 1 : data;
  const above = rows[first - 1]?.cells ?? commentedHeader(table);
  const headed =
    first > 0
      ? above.length >= width - 1
      : above.length === width && above.some((name) => quantityNamed(name));
  noteTitles(table, headed ? first - 1 : first, request.notes);
  if (!headed)
    return { first, headed, names: Array.from({ length: width }, (_, k) => String(k + 1)) };
  if (single) {
    const name = above.join(" ").trim();
    if (request.groups && !quantityNamed(name))
      request.notes.add("header", `${quote(name)} was read as a header.`);
    return { first, headed, names: [...Array(margin).fill(""), name] };
  }
  // R names every column but that of its row names. Decimal commas also make rows too long.
  const seconds = rows.slice(first).map(({ cells }) => cells[margin + 1]);
  const fromR =
    quantityNamed(above[0]) !== "label" || (isDistinct(seconds) && seconds.some(isLabel));
  return { first, headed, names: above.length < width && fromR ? ["", ...above] : above };
}

/** The column that names the nodes, if there is one. */
function labelColumn<T extends Column>(
  columns: readonly T[],
  headed: boolean,
  request: Request,
  isLabel: IsLabel,
) {
  const names = columns.map(({ name }) => name);
  if (columns.length === 1) {
    if (request.groups || quantityNamed(names[0]) !== "label") return undefined;
    throw new InputError(
      "no-candidate",
      "It has labels but no values. Write each row as label,value.",
    );
  }
  const matches = ({ cells }: Column) => new Set(cells.filter(isLabel)).size;
  const free = columns.filter(({ name }) => name !== request.column);
  const named = namedFor("label", columns).filter((column) => free.includes(column));
  const worded = free.filter(({ name, cells }) => !quantityNamed(name) && !cells.every(isNumeric));
  // A first column that is named for a quantity, or is not whole, holds values.
  const holdsValues = headed && (quantityNamed(names[0]) ?? "label") !== "label";
  const leading = free[0] === columns[0] && !holdsValues ? [columns[0]] : [];
  const unindexed =
    isIndex(columns[0]) && columns.length > 2 && !quantityNamed(names[1]) ? [columns[1]] : [];
  const others = [...worded, ...unindexed, ...leading];
  // An index that happens to fit must not hide a column of labels that do not.
  const likely =
    named.length > 0 ? [...named, ...others.filter((column) => !isIndex(column))] : others;
  const [best] = likely.toSorted((a, b) => matches(b) - matches(a));
  return best && matches(best) === 0 && named.length === 0 ? (leading[0] ?? best) : best;
}

/** Whether a column's name gives degrees as its unit. Hertz only get a note. */
function isInDegrees(name: string, { notes, quantity, groups }: Request): boolean {
  if (groups || quantity === "weight") return false;
  if (/(?:^|[^a-z])hz\b/i.test(name)) {
    notes.add(
      "hertz",
      `${quote(name)} was read as it is. The model's frequencies are angular: 2π times Hz.`,
    );
  }
  const degrees = namesDegrees(name);
  if (degrees) notes.add("degrees", `${quote(name)} was converted from degrees to radians.`);
  return degrees;
}
