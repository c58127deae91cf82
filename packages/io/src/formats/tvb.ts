// Connectivity archives of The Virtual Brain: weights.txt, with the regions' names in centres.txt.
import { type Opened, openFile, TVB_WEIGHTS } from "../containers/open.js";
import type { Member } from "../containers/zip.js";
import { choose, edgeQuantityOf, variableChoice } from "../network/choices.js";
import { labelsOrIds } from "../network/node-names.js";
import type { Attribute, Draft, Reading } from "../network/types.js";
import { parseNumber } from "../numbers.js";
import { malformed, quote } from "../refusals.js";
import { openTable } from "../text/open-table.js";
import { eachRow, isNumeric } from "../text/table.js";
import { matrixLayout } from "./matrix-layout.js";
import { readTextMatrix } from "./text-matrix.js";

/** The weights of an archive, or the matrix that `variable` names, such as `tract_lengths`. */
export async function readTvb({ members, unpacker }: Opened, reading: Reading): Promise<Draft> {
  const { notes } = reading;
  const open = async (member: Member) =>
    openTable((await openFile(await member.read(), { flag: "", notes }, unpacker)).bytes);
  const stem = (name: string) => name.replace(/(?:\.(?:txt|bz2|gz))+$/, "");
  const parts = members.map((member) => ({ name: stem(member.name), member }));
  const choice = {
    ...variableChoice(`matrix of ${reading.quantity ?? "weight"}s`, reading),
    wanted: reading.variable && stem(reading.variable),
  };
  const fits = ({ name, member }: (typeof parts)[number]) =>
    reading.quantity ? edgeQuantityOf(name) === reading.quantity : TVB_WEIGHTS.test(member.name);
  const { member: matrix } = choose(parts, fits, choice);
  const table = await open(matrix);
  const folder = matrix.name.slice(0, matrix.name.lastIndexOf("/") + 1);
  const beside = parts.filter(
    ({ name, member }) => member !== matrix && name.startsWith(folder) && edgeQuantityOf(name),
  );
  const read = readTextMatrix(table, matrixLayout(table), reading);
  const draft = { ...read, parts: beside.map(({ name }) => name) };

  async function rowsOf(pattern: RegExp): Promise<string[][] | undefined> {
    const member = members.find(
      ({ name }) => name.startsWith(folder) && pattern.test(name.slice(folder.length)),
    );
    if (!member || (await member.read()).every((byte) => byte <= 32)) return undefined;
    const rows: string[][] = [];
    eachRow(await open(member), 0, notes, (cursor) => rows.push(cursor.cells()));
    return rows;
  }
  const attributes = new Map<string, Attribute>();
  for (const name of ["areas", "cortical", "hemispheres"]) {
    const cells = (await rowsOf(new RegExp(`^${name}?`, "i")))?.flat();
    if (cells?.length === draft.size) attributes.set(name, cells);
  }
  const centres = (await rowsOf(/^[^/]*cent(?:re|er)s/i))?.filter(
    (cells, k) => k > 0 || cells.some(isNumeric),
  );
  if (!centres) return { ...draft, attributes };
  if (centres.length !== draft.size) {
    throw malformed(
      `It has ${centres.length} centres for the ${draft.size} regions in ${quote(matrix.name)}.`,
    );
  }
  // A name is what stands before the three coordinates, which the word None may follow.
  const names = centres.map((cells) =>
    cells.slice(0, cells.findLastIndex((cell) => parseNumber(cell) !== undefined) - 2).join(" "),
  );
  const ids = draft.labels ?? centres.map((_, node) => String(node));
  return { ...draft, attributes, labels: labelsOrIds(names, ids, notes) };
}
