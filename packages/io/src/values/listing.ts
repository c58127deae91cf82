import { InputError } from "@ks/graph";
import { type Opened, openFile } from "../containers/open.js";
import {
  entriesOf,
  labelVariable,
  rowsIn,
  type Variable,
  vectorLength,
} from "../containers/variables.js";
import { notNumbers } from "../formats/array-network.js";
import { choose, findName } from "../network/choices.js";
import { readNodes, readVariables } from "../network/read-draft.js";
import { Notes } from "../notes.js";
import { quote } from "../refusals.js";
import { openTable, tableOfRows } from "../text/open-table.js";
import { jsonListing } from "./json-values.js";
import { matchGroups, matchValues } from "./match.js";
import { attributeListing, chooseValues, fitsNodes, valueChoice } from "./names.js";
import { tableListing } from "./table-values.js";
import type { Listing, Request } from "./types.js";

/** The node values in a file of any format. */
export async function readListing(data: Uint8Array | string, asked: Request): Promise<Listing> {
  const { notes } = asked;
  const file = await openFile(data, { wanted: asked.column, flag: "FILE#NAME", notes });
  const request = { ...asked, column: file.wanted };
  if (file.format === "table") return tableListing(openTable(file.bytes), request);
  if (file.format === "json") return jsonListing(file.bytes, request);
  if (file.format === "xlsx") return workbookListing(file, request);
  const variables = await readVariables(file, notes);
  if (variables) return arrayListing(variables, request);
  return attributeListing(await readNodes(file), request);
}

function arrayListing(variables: readonly Variable[], request: Request): Listing {
  const fits = (variable: Variable) =>
    variables.length === 1 ||
    (fitsNodes(vectorLength(variable), request) &&
      (!variable.texts ||
        (request.groups && variable !== labelVariable(variables, variable.rows))));
  const chosen = chooseValues(variables, fits, request);
  if (chosen.fault) throw notNumbers(chosen);
  if (vectorLength(chosen) < 0) {
    if (chosen.columns === 2)
      return tableListing(tableOfRows(rowsIn(chosen)), { ...request, column: undefined });
    throw new InputError(
      "wrong-length",
      `${quote(chosen.name)} is ${chosen.rows} × ${chosen.columns}. Give a vector with a value per node.`,
    );
  }
  const values = chosen.texts ?? entriesOf(chosen);
  const names = labelVariable(
    variables.filter((other) => other !== chosen),
    values.length,
  )?.texts;
  const known = new Set(names && request.labels);
  return { labels: names?.some((name) => known.has(name)) ? names : undefined, values };
}

/** `column` names a sheet, a column, or both as `SHEET!COLUMN`. */
async function workbookListing({ members }: Opened, request: Request): Promise<Listing> {
  const sheets = await (await import("../formats/xlsx.js")).readSheets(members);
  const names = sheets.map(({ name }) => name);
  const [head, tail] = request.column?.split("!") ?? [];
  const named = head === undefined ? undefined : sheets[findName(names, head)];
  const column = named ? tail : request.column;
  if (named || sheets.length === 1)
    return tableListing((named ?? sheets[0]).table, { ...request, column });

  const faults: { code: string; text: string }[] = [];
  const fitting = sheets.filter(({ name, table }) => {
    const trial = { ...request, notes: new Notes() };
    try {
      return (request.groups ? matchGroups : matchValues)(tableListing(table, trial), trial);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push({ code: error.code, text: `Sheet ${quote(name)}: ${error.message}` });
      return false;
    }
  });
  if (fitting.length === 0 && faults.length > 0) {
    const reasons = faults.slice(0, 3).map(({ text }) => text);
    throw new InputError(faults[0].code, `No sheet fits. ${reasons.join(" ")}`);
  }
  const choice = valueChoice(sheets, { ...request, column: undefined });
  const sheet = choose(sheets, (other) => fitting.includes(other), choice);
  request.notes.add("sheet", `Read the sheet ${quote(sheet.name)}.`);
  return tableListing(sheet.table, request);
}
