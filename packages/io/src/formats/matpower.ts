// A MATPOWER case file, in version 1 or 2. It is MATLAB code, which is read as data and never run.
import { InputError } from "@ks/graph";
import type { Draft, Reading } from "../network/types.js";
import { parseNumber } from "../numbers.js";
import { errorAt, malformed, quote } from "../refusals.js";
import { wholeText } from "../text/encoding.js";
import { type GridRow, gridDraft } from "./matpower-grid.js";

/** The grid in a case file. */
export function readMatpower(bytes: Uint8Array, reading: Reading): Draft {
  const { tables, statements } = parse(wholeText(bytes));
  const { bus, branch } = tables;
  if (!bus || !branch) {
    throw new InputError(
      "malformed-file",
      `It has no ${bus ? "branch" : "bus"} table, and its code is never run. If it is a whole ` +
        "MATPOWER case, load it in MATLAB and write it again with savecase.",
    );
  }
  const top = bus[0]?.line ?? 0;
  let { gen } = tables;
  let baseMVA: number | undefined;
  for (const { text, line } of statements) {
    const [, field, part, value = ""] = ASSIGNMENT.exec(text) ?? [];
    // `mpc = struct()` may come before the tables.
    if (!field || UNUSED_COLUMNS.test(part ?? "") || (field === "mpc" && line <= top)) continue;
    const has = (code: string) => statements.some((other) => other.text === code);
    if (field === "baseMVA") {
      baseMVA = quotient(value.replace(/^\[(.*)\]$/, "$1"));
    } else if (text.replaceAll(",", "") === KILOWATTS) {
      for (const { cells } of bus) cells[2] /= 1e3;
    } else if (text.replaceAll(",", "") === OHMS && OHM_BASES.every(has) && baseMVA && bus[0]) {
      for (const { cells } of branch) cells[3] /= bus[0].cells[9] ** 2 / baseMVA;
      reading.notes.add(
        "ohms",
        `Converted the reactances from ohms to per unit, as line ${line} asks.`,
      );
    } else if (field === "gen" || (field === "bus" && /[,[](?:PD|QD)/.test(part ?? ""))) {
      if (gen)
        reading.notes.add(
          "no-injections",
          `There are no injections, as line ${line} changes them by code, which is never run.`,
        );
      gen = undefined;
    } else {
      throw errorAt(
        line,
        "unsupported-format",
        `${quote(text)} changes the case by code, which is never run. ` +
          "Load the case in MATLAB and write it again with savecase.",
      );
    }
  }
  return gridDraft({ bus, branch, gen, baseMVA }, reading);
}

/** MATPOWER's distribution feeders end in these conversions, which are known by their text. */
const KILOWATTS = "mpc.bus(:[PDQD])=mpc.bus(:[PDQD])/1e3";
const OHMS = "mpc.branch(:[BR_RBR_X])=mpc.branch(:[BR_RBR_X])/(Vbase^2/Sbase)";
const OHM_BASES = ["Vbase=mpc.bus(1,BASE_KV)*1e3", "Sbase=mpc.baseMVA*1e6"];
/** An assignment to the case or its tables, which may follow `if x,` on the same line. */
const ASSIGNMENT =
  /(?:^|,|^else|\bmpc\.)(?:\w+\.)?(baseMVA|bus|branch|gen|mpc)(?:(\(.{0,500}?\))?[-+*/]?=(?!=)(.*)|\(.{500})/;
const UNUSED = "(?:Q[DG]|[PQV]M(?:AX|IN)|V[MAG]|RATE_[ABC]|BR_[RB]|ANGM(?:AX|IN))";
/** Indices whose columns are all of no concern here, as in `(:, [QMAX QMIN])`. */
const UNUSED_COLUMNS = new RegExp(`,(?:${UNUSED}|\\[(?:${UNUSED},?)+\\])\\)$`);

/** A number, or one such as 50/3. */
function quotient(text: string): number {
  const [top, bottom = "1", ...rest] = text.split("/");
  return rest.length > 0
    ? Number.NaN
    : (parseNumber(top) ?? Number.NaN) / (parseNumber(bottom) ?? Number.NaN);
}

/** The lines without comments, joined where `...` continues them. */
function* codeLines(text: string) {
  let blocks = 0;
  let pending = "";
  for (const [k, raw] of text.split(/\r\n|\r|\n/).entries()) {
    const mark = raw.trim();
    if (mark === "%{") blocks++;
    else if (mark === "%}" && blocks > 0) blocks--;
    if (blocks > 0) continue;
    const [code] = raw.replace(/'[^']*'/g, "''").split(/[%#]/, 1);
    const dots = code.indexOf("...");
    pending += dots < 0 ? code : `${code.slice(0, dots)} `;
    if (dots >= 0) continue;
    yield { text: pending, line: k + 1 };
    pending = "";
  }
}

/** The tables, and the assignments outside them without their spaces. */
function parse(text: string) {
  const tables: Partial<Record<string, GridRow[]>> = {};
  const statements: { text: string; line: number }[] = [];
  let open: GridRow[] | undefined;
  for (const { text: code, line } of codeLines(text)) {
    for (let piece of code.split(";")) {
      const start = open ? null : /^\s*(?:\w+\.)?(bus|branch|gen)\s*=\s*\[/.exec(piece);
      if (start) {
        open = tables[start[1]] = [];
        piece = piece.slice(start[0].length);
      }
      if (!open) {
        const statement = piece.replace(/\s/g, "");
        if (statement.includes("=")) statements.push({ text: statement, line });
        continue;
      }
      const [entries, after] = piece.split("]", 2);
      const cells = entries
        .split(/[\s,]+/)
        .filter(Boolean)
        .map(quotient);
      if (cells.length > 0) open.push({ cells, line });
      if (cells.length > 0 && cells.length !== open[0].cells.length) {
        throw malformed(
          `This row has ${cells.length} entries, and the table's first has ${open[0].cells.length}.`,
          line,
        );
      }
      if (after?.trim()) throw malformed(`Code follows the table: ${quote(after)}.`, line);
      if (after !== undefined) open = undefined;
    }
  }
  if (open) throw malformed("A table opens and never closes, so the file seems truncated.");
  return { tables, statements };
}
