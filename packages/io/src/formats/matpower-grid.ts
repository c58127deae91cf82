// The tables of a MATPOWER case, with the columns of its manual's Appendix B, counted from 0.
import { weightField } from "../network/choices.js";
import { EdgeBuffer, UNDIRECTED } from "../network/edge-buffer.js";
import type { Attribute, Draft, Reading } from "../network/types.js";
import { counted, errorAt, malformed } from "../refusals.js";

const BUS = { number: 0, load: 2, area: 6, zone: 10 };
const BRANCH = { from: 0, to: 1, reactance: 3, status: 10 };
const GEN = { bus: 0, power: 1, status: 7 };

/** A row of a table. What is no number is NaN. */
export interface GridRow {
  readonly cells: number[];
  readonly line?: number;
}

/** A case. Without `gen` or `baseMVA` it has no injections. */
export interface GridCase {
  readonly bus: readonly GridRow[];
  readonly branch: readonly GridRow[];
  readonly gen?: readonly GridRow[];
  readonly baseMVA?: number;
}

/** Buses, joined by the branches in service with the weight 1/x. */
export function gridDraft(grid: GridCase, reading: Reading): Draft {
  const { notes } = reading;
  weightField([], reading);
  const index = new Map<number, number>();
  for (const row of grid.bus) {
    const number = cell(row, BUS.number, "bus");
    if (index.has(number)) throw malformed(`Bus ${number} is listed twice.`, row.line);
    index.set(number, index.size);
  }
  const busAt = (row: GridRow, column: number, table: string) => {
    const node = index.get(cell(row, column, table));
    if (node !== undefined) return node;
    throw errorAt(
      row.line,
      "unknown-node",
      `The ${table} table names bus ${row.cells[column]}, which the bus table lacks. Add it.`,
    );
  };

  const edges = new EdgeBuffer();
  let negative = 0;
  for (const row of grid.branch) {
    if (cell(row, BRANCH.status, "branch") <= 0) continue;
    const weight = reading.weight === "none" ? 1 : 1 / cell(row, BRANCH.reactance, "branch");
    if (!Number.isFinite(weight)) {
      throw errorAt(
        row.line,
        "bad-weight",
        `The branch from bus ${row.cells[BRANCH.from]} to bus ${row.cells[BRANCH.to]} has no ` +
          "reactance, so 1/x is infinite. Give it a small one, or merge the buses.",
      );
    }
    if (weight < 0) negative++;
    const [from, to] = [BRANCH.from, BRANCH.to].map((end) => busAt(row, end, "branch"));
    edges.add(from, to, weight, UNDIRECTED);
  }
  const idle = grid.branch.length - edges.count;
  if (idle > 0) notes.add("out-of-service", `Left out ${counted(idle, "line")} out of service.`);
  if (negative > 0)
    notes.add(
      "negative-reactance",
      `The reactance, and so the weight, is negative on ${counted(negative, "line")}.`,
    );

  const attributes = new Map<string, Attribute>();
  const { gen, baseMVA = 0 } = grid;
  if (gen && baseMVA > 0) {
    const power = grid.bus.map((row) => -cell(row, BUS.load, "bus"));
    for (const row of gen) {
      if (cell(row, GEN.status, "gen") > 0)
        power[busAt(row, GEN.bus, "gen")] += cell(row, GEN.power, "gen");
    }
    const injections = power.map((megawatts) => megawatts / baseMVA + 0);
    attributes.set("injection", injections);
    notes.add(
      "injection",
      'To take each bus\'s net injection per unit as its frequency, use `frequencies: "attr:injection"`.',
    );
  }
  for (const name of ["area", "zone"] as const) {
    const values = grid.bus.map(({ cells }) => cells[BUS[name]] ?? null);
    attributes.set(name, values);
  }
  return { size: index.size, labels: [...index.keys()].map(String), edges, attributes };
}

function cell({ cells, line }: GridRow, column: number, table: string): number {
  if (Number.isFinite(cells[column])) return cells[column];
  throw malformed(`Column ${column + 1} of the ${table} table holds no finite number.`, line);
}
