import { InputError } from "@ks/graph";
import { type Opened, openFile } from "../containers/open.js";
import { entriesOf, labelVariable, type Variable } from "../containers/variables.js";
import { notNumbers } from "../formats/array-network.js";
import { choose } from "../network/choices.js";
import { readVariables } from "../network/read-draft.js";
import { counted, quote } from "../refusals.js";
import { openTable } from "../text/open-table.js";
import { fitsNodes } from "../values/names.js";
import type { Request } from "../values/types.js";
import { labelTest, matchChannels } from "./channels.js";
import { tableBlock } from "./table.js";
import type { Block, SignalsFile } from "./types.js";

const FLAG = "signals:FILE#NAME";

/** The channels in a file of any format. */
export async function signalsIn(data: Uint8Array | string, request: Request): Promise<SignalsFile> {
  const file = await openFile(data, { wanted: request.column, flag: FLAG, notes: request.notes });
  return matchChannels(await blockIn(file, request), request);
}

async function blockIn(file: Opened, request: Request): Promise<Block> {
  const { format, wanted } = file;
  const { notes } = request;
  const isLabel = labelTest(request);
  if (format === "table") {
    if (wanted === undefined) return tableBlock(openTable(file.bytes), isLabel, notes);
    const message = `It holds one table, and nothing to choose from. Leave out #${wanted}.`;
    throw new InputError("unknown-variable", message);
  }
  const sought = `recording of ${counted(request.labels.length, "node")}`;
  if (format === "xlsx") {
    const sheets = await (await import("../formats/xlsx.js")).readSheets(file.members);
    const isLarge = ({ table }: (typeof sheets)[number]) =>
      sheets.length === 1 || couldHold(table.rows.length, table.width, request);
    const { name, table } = choose(sheets, isLarge, { sought, wanted, flag: FLAG });
    if (sheets.length > 1 && !wanted) notes.add("sheet", `Read the sheet ${quote(name)}.`);
    return tableBlock(table, isLabel, notes);
  }
  const variables = await readVariables(file, notes);
  if (!variables) {
    const remedy = "Give a table of text, or an xlsx, npy, npz or mat file.";
    throw new InputError("wrong-format", `Signals are not read from ${format}. ${remedy}`);
  }
  const namesFor = (count: number) =>
    variables.find(({ texts }) => texts?.length === count && texts.some(isLabel))?.texts ??
    labelVariable(variables, count)?.texts;
  const hasSide = (count: number) =>
    fitsNodes(count, request) || fitsNodes(count - 1, request) || namesFor(count) !== undefined;
  const fits = ({ rows, columns }: Variable) =>
    variables.length === 1 ||
    (couldHold(rows, columns, request) && (hasSide(rows) || hasSide(columns)));
  const chosen = choose(variables, fits, { sought, wanted, flag: FLAG });
  if (!chosen.numbers) throw notNumbers(chosen);
  if (variables.length > 1 && !wanted) {
    notes.add("value-field", `${quote(chosen.name)} was read as the signals.`);
  }
  const { rows, columns } = chosen;
  const names = { rowNames: namesFor(rows), columnNames: namesFor(columns) };
  return { rows, columns, values: entriesOf(chosen), ...names, isTable: false };
}

/** Not a vector, a list of labels and values, or the network's own matrix. */
function couldHold(rows: number, columns: number, { labels, optional = [] }: Request): boolean {
  const isMatrix = Math.abs(rows - columns) <= 1 && Math.abs(rows - labels.length) <= 1;
  const least = Math.max(2, labels.length - optional.length);
  const isList = Math.min(rows, columns) < least && Math.min(rows, columns) < 8;
  return !isMatrix && !isList && Math.max(rows, columns) >= 8;
}
