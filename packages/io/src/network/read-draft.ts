import type { Opened } from "../containers/open.js";
import { isHdf5, isLevel4 } from "../containers/signatures.js";
import type { Variable } from "../containers/variables.js";
import { isClearlyNetwork, readTableNetwork } from "../formats/table-network.js";
import { Notes } from "../notes.js";
import { quote } from "../refusals.js";
import { openTable } from "../text/open-table.js";
import { choose, findName, variableChoice } from "./choices.js";
import { settleSpellings } from "./spellings.js";
import type { Draft, NetworkFormat, Reading } from "./types.js";

/** Hands a file to the reader of its format, which is loaded only now. */
export async function readDraft(
  file: Opened,
  reading: Reading,
): Promise<{ format: NetworkFormat; draft: Draft }> {
  const { format, bytes } = file;
  if (reading.variable !== undefined && ["table", "gexf", "json", "matpower"].includes(format)) {
    reading.notes.add("unused-variable", "The file holds one network, so `variable` was not used.");
  }
  const read =
    format === "table"
      ? readTableNetwork(openTable(bytes), reading)
      : { format, draft: await readFormat(file, reading) };
  return {
    format: read.format,
    draft: settleSpellings(read.draft, reading.separate ? new Notes() : reading.notes),
  };
}

/** The nodes of a network's file, for their labels or attributes. Its edges get no notes. */
export async function readNodes(file: Opened): Promise<Draft> {
  return (await readDraft(file, { weight: "none", notes: new Notes() })).draft;
}

async function readFormat(file: Opened, reading: Reading): Promise<Draft> {
  const { format, bytes } = file;
  switch (format) {
    case "graphml":
      return (await import("../formats/graphml.js")).readGraphml(bytes, reading);
    case "gexf":
      return (await import("../formats/gexf.js")).readGexf(bytes, reading);
    case "gml":
      return (await import("../formats/gml.js")).readGml(bytes, reading);
    case "pajek":
      return (await import("../formats/pajek.js")).readPajek(bytes, reading);
    case "json":
      return (await import("../formats/node-link.js")).readJsonNetwork(bytes, reading);
    case "matpower":
      return (await import("../formats/matpower.js")).readMatpower(bytes, reading);
    case "tvb":
      return (await import("../formats/tvb.js")).readTvb(file, reading);
    case "xlsx":
      return readWorkbook(file, reading);
    default: {
      const variables = (await readVariables(file, reading.notes)) ?? [];
      const { readArrayNetwork } = await import("../formats/array-network.js");
      return readArrayNetwork(variables, reading, format === "mtx" ? 1 : 0);
    }
  }
}

async function readWorkbook({ members }: Opened, reading: Reading): Promise<Draft> {
  const sheets = await (await import("../formats/xlsx.js")).readSheets(members);
  const clear = sheets.filter(({ table }) => isClearlyNetwork(table));
  const fits = (sheet: (typeof sheets)[number]) =>
    clear.length > 0 ? clear.includes(sheet) : sheet.table.width - sheet.table.margin > 1;
  let { variable, weight } = reading;
  // FILE#NAME names a sheet, a column, or both as SHEET!COLUMN.
  if (reading.separate && variable !== undefined) {
    const [head, tail] = variable.split("!");
    const names = sheets.map(({ name }) => name);
    [variable, weight] = findName(names, head) < 0 ? [undefined, variable] : [head, tail];
  }
  const choice = variableChoice("sheet with a network", { ...reading, variable });
  const { name, table } = choose(sheets, fits, choice);
  if (sheets.length > 1 && variable === undefined)
    reading.notes.add("sheet", `Read the sheet ${quote(name)}.`);
  const parts = clear.map((sheet) => sheet.name).filter((other) => other !== name);
  return { ...readTableNetwork(table, { ...reading, weight }).draft, parts };
}

/** The arrays in a file, or `undefined` if its format holds none. */
export async function readVariables(file: Opened, notes: Notes): Promise<Variable[] | undefined> {
  switch (file.format) {
    case "npy": {
      const { npyVariable, parseNpy } = await import("../formats/npy.js");
      return [npyVariable("array", parseNpy(file.bytes))];
    }
    case "npz":
      return (await import("../formats/npz.js")).readNpz(file.members);
    case "mat":
      if (isLevel4(file.bytes)) return (await import("../formats/mat4.js")).readMat4(file.bytes);
      if (!isHdf5(file.bytes))
        return (await import("../formats/mat.js")).readMat(file.bytes, file.unpacker);
      return (await import("../formats/mat73.js")).readMat73(file.bytes, file.unpacker);
    case "hdf5":
      return (await import("../formats/hdf5.js")).readHdf5(file.bytes, file.unpacker);
    case "mtx":
      return [(await import("../formats/matrix-market.js")).readMatrixMarket(file.bytes, notes)];
    default:
      return undefined;
  }
}
