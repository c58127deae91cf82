// The tables of a MATPOWER case as named fields. Columns are those of its manual's Appendix B,
// counted from 0, and what counts as in service follows its `ext2int`.
import type { Notes } from "../notes.js";
import type { Bus, PowerCase } from "../power/types.js";
import { counted, errorAt, malformed } from "../refusals.js";

export const BUS = {
  ...{ number: 0, type: 1, load: 2, reactiveLoad: 3, conductance: 4, susceptance: 5 },
  ...{ area: 6, voltage: 7, angle: 8, baseKV: 9, zone: 10 },
};
export const BRANCH = {
  ...{ from: 0, to: 1, resistance: 2, reactance: 3, charging: 4 },
  ...{ ratio: 8, shift: 9, status: 10 },
};
const GEN = { bus: 0, power: 1, reactivePower: 2, voltage: 5, status: 7 };
const DCLINE = {
  ...{ from: 0, to: 1, status: 2, power: 3, reactiveFrom: 5, reactiveTo: 6 },
  ...{ voltageFrom: 7, voltageTo: 8, fixedLoss: 15, lossShare: 16 },
};

const BUS_TYPES: Partial<Record<number, Bus["type"]>> = { 1: "PQ", 2: "PV", 3: "slack" };
const ISOLATED = 4;
const DEGREE = Math.PI / 180;

/** A row of a table. What is no number is NaN. */
export interface CaseRow {
  readonly cells: number[];
  readonly line?: number;
}

/** A case as its file has it. Without `gen` or `baseMVA` it has no injections. */
export interface CaseTables {
  readonly bus: readonly CaseRow[];
  readonly branch: readonly CaseRow[];
  readonly gen?: readonly CaseRow[];
  readonly dcline?: readonly CaseRow[];
  readonly baseMVA?: number;
}

/** What a reading is for, and so which numbers it cannot do without. Each needs those before it. */
const USES = ["edges", "weights", "flow"] as const;
export type CaseUse = (typeof USES)[number];

/** The parts that are in service. A number that `use` does not need is 0 if it is missing. */
export function caseInService(tables: CaseTables, use: CaseUse, notes: Notes): PowerCase {
  const { baseMVA = 0 } = tables;
  const hasPowers = tables.gen !== undefined && baseMVA > 0;
  const cellsOf =
    (table: string, { cells, line }: CaseRow) =>
    (column: number, neededFor: CaseUse = "flow") => {
      if (Number.isFinite(cells[column])) return cells[column];
      if (USES.indexOf(use) < USES.indexOf(neededFor)) return 0;
      throw malformed(`Column ${column + 1} of the ${table} table holds no finite number.`, line);
    };

  const isLive = new Map<number, boolean>();
  const buses = tables.bus.flatMap((row) => {
    const cell = cellsOf("bus", row);
    const [number, code] = [cell(BUS.number, "edges"), cell(BUS.type)];
    if (isLive.has(number)) throw malformed(`Bus ${number} is listed twice.`, row.line);
    isLive.set(number, code !== ISOLATED);
    if (code === ISOLATED) return [];
    if (!BUS_TYPES[code] && use === "flow")
      throw malformed(`Bus ${number} has the type ${code}, and not 1, 2, 3 or 4.`, row.line);
    return {
      number,
      type: BUS_TYPES[code] ?? "PQ",
      load: cell(BUS.load, hasPowers ? "edges" : "flow"),
      reactiveLoad: cell(BUS.reactiveLoad),
      conductance: cell(BUS.conductance),
      susceptance: cell(BUS.susceptance),
      voltage: cell(BUS.voltage),
      angle: cell(BUS.angle) * DEGREE,
      area: row.cells[BUS.area],
      zone: row.cells[BUS.zone],
    };
  });

  /** The rows that are switched on, and whose buses are. */
  const working = (table: "branch" | "gen" | "dcline", status: number, ends: number[]) =>
    (tables[table] ?? []).flatMap((row) => {
      const cell = cellsOf(table, row);
      const need = table === "dcline" ? "flow" : "edges";
      if (cell(status, need) <= 0) return [];
      const numbers = ends.map((column) => cell(column, need));
      const unknown = numbers.find((number) => !isLive.has(number));
      if (unknown !== undefined && (need === "edges" || use === "flow")) {
        const message = `The ${table} table names bus ${unknown}, which the bus table lacks. Add it.`;
        throw errorAt(row.line, "unknown-node", message);
      }
      return numbers.every((number) => isLive.get(number)) ? { cell, line: row.line } : [];
    });

  const lines = working("branch", BRANCH.status, [BRANCH.from, BRANCH.to]);
  const branches = lines.map(({ cell, line }) => {
    const [from, to] = [cell(BRANCH.from), cell(BRANCH.to)];
    const reactance = cell(BRANCH.reactance, "weights");
    if (use === "weights" && !Number.isFinite(1 / reactance)) {
      throw errorAt(
        line,
        "bad-weight",
        `The branch from bus ${from} to bus ${to} has no reactance, so 1/x is infinite. ` +
          "Give it a small one, or merge the buses.",
      );
    }
    return {
      from,
      to,
      resistance: cell(BRANCH.resistance),
      reactance,
      charging: cell(BRANCH.charging),
      ratio: cell(BRANCH.ratio) || 1,
      shift: cell(BRANCH.shift) * DEGREE,
    };
  });
  const generators = (hasPowers ? working("gen", GEN.status, [GEN.bus]) : []).map(({ cell }) => ({
    bus: cell(GEN.bus),
    power: cell(GEN.power, "edges"),
    reactivePower: cell(GEN.reactivePower),
    voltage: cell(GEN.voltage),
  }));
  const dcLines = working("dcline", DCLINE.status, [DCLINE.from, DCLINE.to]).map(({ cell }) => ({
    from: cell(DCLINE.from),
    to: cell(DCLINE.to),
    power: cell(DCLINE.power),
    // MATPOWER derives the power that arrives from the losses, whatever its column says.
    loss: cell(DCLINE.fixedLoss) + cell(DCLINE.lossShare) * cell(DCLINE.power),
    reactiveFrom: cell(DCLINE.reactiveFrom),
    reactiveTo: cell(DCLINE.reactiveTo),
    voltageFrom: cell(DCLINE.voltageFrom),
    voltageTo: cell(DCLINE.voltageTo),
  }));

  const isolated = [...isLive].filter(([, live]) => !live).map(([number]) => number);
  if (isolated.length > 0) {
    const which = isolated.length > 1 ? `${isolated.length} buses, such as bus` : "bus";
    notes.add(
      "isolated-buses",
      `Left out ${which} ${isolated[0]}, which type 4 marks as isolated.`,
    );
  }
  const idle = tables.branch.length - branches.length;
  if (idle > 0) notes.add("out-of-service", `Left out ${counted(idle, "line")} out of service.`);
  return { baseMVA: hasPowers ? baseMVA : 0, buses, branches, generators, dcLines };
}
