// A MATPOWER case file, in version 1 or 2. It is MATLAB code, which is read as data and never run.
import { InputError } from "@ks/graph";
import type { Draft, Reading } from "../network/types.js";
import type { Notes } from "../notes.js";
import { parseNumber } from "../numbers.js";
import { errorAt, malformed, quote } from "../refusals.js";
import { wholeText } from "../text/encoding.js";
import { BRANCH, BUS, type CaseRow, type CaseTables } from "./matpower-case.js";
import { gridDraft } from "./matpower-grid.js";

/** The network in a case file. */
export function readMatpower(bytes: Uint8Array, reading: Reading): Draft {
  return gridDraft(caseTables(bytes, reading.notes, false), reading);
}

/** The tables of a case file. A power flow uses more of them, so `forFlow` lets less code pass. */
export function caseTables(bytes: Uint8Array, notes: Notes, forFlow: boolean): CaseTables {
  const { tables, statements } = parse(wholeText(bytes));
  const { bus, branch, dcline } = tables;
  if (!bus || !branch) {
    throw new InputError(
      "malformed-file",
      `It has no ${bus ? "branch" : "bus"} table, and its code is never run. If it is a whole ` +
        "MATPOWER case, load it in MATLAB and write it again with savecase.",
    );
  }
  const top = bus[0]?.line ?? 0;
  const has = (code: string) => statements.some((other) => other.text === code);
  const unusedColumns = columnsAmong(forFlow ? LIMITS : `${LIMITS}|${FLOW_ONLY}`);
  let { gen } = tables;
  let baseMVA: number | undefined;
  let powerFactor = Number.NaN;
  for (const { text, line, isConditional } of statements) {
    if (/\bpf=/.test(text)) powerFactor = quotient(text.slice("pf=".length));
    const [, field, part = "", value = ""] = ASSIGNMENT.exec(text) ?? unnamedAssignment(text);
    // Whether a condition holds is not known, so nothing under one is applied.
    const code = isConditional ? "" : text.replaceAll(",", "");
    // `mpc = struct()` may come before the tables.
    const isIdle = field === "mpc" ? line <= top : field === "dcline" && !forFlow;
    if (!field || isIdle || unusedColumns.test(part) || code === DC_LINES_ON) continue;
    if (field === "baseMVA" && !isConditional) {
      baseMVA = quotient(value.replace(/^\[(.*)\]$/, "$1"));
    } else if (code === KILOWATTS) {
      divide(bus, [BUS.load, BUS.reactiveLoad], 1e3);
    } else if (code === REACTIVE_PART && Math.abs(powerFactor) <= 1) {
      const share = Math.sin(Math.acos(powerFactor));
      for (const { cells } of bus) cells[BUS.reactiveLoad] = cells[BUS.load] * share;
    } else if (code === ACTIVE_PART && Math.abs(powerFactor) <= 1) {
      for (const { cells } of bus) cells[BUS.load] *= powerFactor;
    } else if (code === OHMS && OHM_BASES.every(has) && baseMVA && bus[0]) {
      const ohms = bus[0].cells[BUS.baseKV] ** 2 / baseMVA;
      divide(branch, [BRANCH.resistance, BRANCH.reactance], ohms);
      notes.add("ohms", `Converted the impedances from ohms to per unit, as line ${line} asks.`);
    } else if (!forFlow && (field === "gen" || (field === "bus" && /[,[](?:PD|QD)/.test(part)))) {
      if (gen)
        notes.add(
          "no-injections",
          `There are no injections, as line ${line} changes them by code, which is never run.`,
        );
      gen = undefined;
    } else throw changedByCode(text, line);
  }
  return { bus, branch, gen, dcline, baseMVA };
}

function changedByCode(text: string, line: number): InputError {
  return errorAt(
    line,
    "unsupported-format",
    `${quote(text)} changes the case by code, which is never run. ` +
      "Load the case in MATLAB and write it again with savecase.",
  );
}

/** As a match of `ASSIGNMENT`: what `[mpc.bus, mpc.gen] = f(…)` or `mpc.(name) = …` may change. */
function unnamedAssignment(text: string): string[] {
  const [, targets = ""] = /(?:^|,|^else)\[([^\]]{0,500})\]=(?!=)/.exec(text) ?? [];
  const isAnyTable = /^mpc\.\(/.test(text) || /branch|baseMVA|dcline|mpc(?!\.)/.test(targets);
  if (isAnyTable) return [text, "tables"];
  // Without a power flow, these two tables give only the injections.
  return /(?:^|[,.])(?:bus|gen)(?!cost|_|type|fuel)/.test(targets) ? [text, "gen"] : [];
}

function divide(table: readonly CaseRow[], columns: readonly number[], divisor: number): void {
  for (const { cells } of table) for (const column of columns) cells[column] /= divisor;
}

/** MATPOWER's distribution feeders end in these conversions, which are known by their text. */
const KILOWATTS = "mpc.bus(:[PDQD])=mpc.bus(:[PDQD])/1e3";
const REACTIVE_PART = "mpc.bus(:QD)=mpc.bus(:PD)*sin(acos(pf))";
const ACTIVE_PART = "mpc.bus(:PD)=mpc.bus(:PD)*pf";
const OHMS = "mpc.branch(:[BR_RBR_X])=mpc.branch(:[BR_RBR_X])/(Vbase^2/Sbase)";
const OHM_BASES = ["Vbase=mpc.bus(1,BASE_KV)*1e3", "Sbase=mpc.baseMVA*1e6"];
/** DC lines count here without being asked for. */
const DC_LINES_ON = "mpc=toggle_dcline(mpc'on')";
/** An assignment to the case or its tables, which may follow `if x,` on the same line. */
const ASSIGNMENT =
  /(?:^|,|^else|\bmpc\.)(?:\w+\.)?(baseMVA|bus|branch|gen|dcline|mpc)(?:(\(.{0,500}?\))?[-+*/]?=(?!=)(.*)|\(.{500})/;
/** The columns that are never used, and those that only a power flow uses. */
const LIMITS = "[PQV]M(?:AX|IN)|RATE_[ABC]|ANGM(?:AX|IN)";
const FLOW_ONLY = "Q[DG]|V[MAG]|BR_[RB]";

/** Matches indices whose columns are all among `names`, as in `(:, [QMAX QMIN])`. */
function columnsAmong(names: string): RegExp {
  return new RegExp(`,(?:${names}|\\[(?:(?:${names}),?)+\\])\\)$`);
}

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
    const [code] = raw
      .replace(/'[^']*'/g, (text) => (text === "'on'" ? text : "''"))
      .split(/[%#]/, 1);
    const dots = code.indexOf("...");
    pending += dots < 0 ? code : `${code.slice(0, dots)} `;
    if (dots >= 0) continue;
    yield { text: pending, line: k + 1 };
    pending = "";
  }
}

/** The tables, and the assignments outside them without their spaces. */
function parse(text: string) {
  const tables: Partial<Record<string, CaseRow[]>> = {};
  const statements: { text: string; line: number; isConditional: boolean }[] = [];
  let depth = 0;
  let open: CaseRow[] | undefined;
  for (const { text: code, line } of codeLines(text)) {
    for (let piece of code.split(";")) {
      const start = open ? null : /^\s*(?:\w+\.)?(bus|branch|gen|dcline)\s*=\s*\[/.exec(piece);
      if (start && depth > 0) throw changedByCode(piece.trim(), line);
      if (start) {
        open = tables[start[1]] = [];
        piece = piece.slice(start[0].length);
      }
      if (!open) {
        const statement = piece.replace(/\s/g, "");
        depth += piece.match(/(?:^|,)\s*(?:if|for|while|switch)\b/g)?.length ?? 0;
        if (statement.includes("="))
          statements.push({ text: statement, line, isConditional: depth > 0 });
        // Within brackets, `end` is an index.
        const ends = piece
          .slice(piece.lastIndexOf(")") + 1)
          .match(/\bend(?:if|for|while|switch)?\b/g);
        depth = Math.max(0, depth - (ends?.length ?? 0));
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
