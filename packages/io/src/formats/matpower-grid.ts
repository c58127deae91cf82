// A MATPOWER case as a plain network, with notes on what that leaves out.
import { rowsIn, type Variable } from "../containers/variables.js";
import { weightField } from "../network/choices.js";
import { EdgeBuffer, UNDIRECTED } from "../network/edge-buffer.js";
import type { Attribute, Draft, Reading } from "../network/types.js";
import type { Notes } from "../notes.js";
import type { PowerCase } from "../power/types.js";
import { counted } from "../refusals.js";
import { type CaseTables, caseInService } from "./matpower-case.js";

/** Generation and load that differ by less than this share of the load count as balanced. */
const BALANCED = 1e-4;

/** Buses, joined by the branches in service with the weight 1/x. */
export function gridDraft(tables: CaseTables, reading: Reading): Draft {
  const { notes } = reading;
  weightField([], reading);
  const isWeighted = reading.weight !== "none";
  const grid = caseInService(tables, isWeighted ? "weights" : "edges", notes);
  const { buses, baseMVA } = grid;
  const index = new Map(buses.map(({ number }, i) => [number, i]));
  const node = (bus: number) => index.get(bus) as number;
  const edges = new EdgeBuffer();
  for (const { from, to, reactance } of grid.branches)
    edges.add(node(from), node(to), isWeighted ? 1 / reactance : 1, UNDIRECTED);

  const attributes = new Map<string, Attribute>();
  if (baseMVA > 0) {
    const powers = buses.map(({ load }) => -load);
    for (const { bus, power } of grid.generators) powers[node(bus)] += power;
    const injections = powers.map((megawatts) => megawatts / baseMVA + 0);
    attributes.set("injection", injections);
    notes.add(
      "injection",
      'To take each bus\'s net injection per unit as its frequency, use `frequencies: "attr:injection"`.',
    );
  }
  if (isWeighted) noteShortcomings(grid, notes);
  for (const name of ["area", "zone"] as const) {
    const values = buses.map((bus) => bus[name] ?? null);
    attributes.set(name, values);
  }
  return { size: index.size, labels: [...index.keys()].map(String), edges, attributes };
}

/** Says where the weights 1/x and the bare injections give other angles than a power flow. */
function noteShortcomings(grid: PowerCase, notes: Notes): void {
  const { buses, branches, generators, dcLines = [] } = grid;
  const models = '`grid: "dc"` or `grid: "ac"`';
  const negative = branches.filter(({ reactance }) => reactance < 0).length;
  if (negative > 0) {
    notes.add(
      "negative-reactance",
      `The reactance, and so the weight, is negative on ${counted(negative, "line")}. The grid's ` +
        "real state can then be unstable in this model, and a stable one up to 180° away from it. " +
        `For the power flow's angles, use ${models}.`,
    );
  }
  const load = buses.reduce((sum, bus) => sum + bus.load, 0);
  const generation = generators.reduce((sum, { power }) => sum + power, 0);
  if (grid.baseMVA > 0 && Math.abs(generation - load) > BALANCED * Math.abs(load)) {
    const [made, used] = [generation, load].map((megawatts) => Number(megawatts.toPrecision(6)));
    notes.add(
      "imbalance",
      `The case generates ${made} MW for a load of ${used} MW. With its injections as frequencies, ` +
        `all buses share the difference. A power flow leaves it to the slack bus: use ${models}.`,
    );
  }
  const unused = Object.entries({
    "tap ratio": branches.filter(({ ratio }) => ratio !== 1),
    "phase shifter": branches.filter(({ shift }) => shift !== 0),
    shunt: buses.filter((bus) => bus.conductance !== 0 || bus.susceptance !== 0),
    "DC line": dcLines,
  }).flatMap(([noun, { length }]) => (length > 0 ? counted(length, noun) : []));
  if (unused.length > 0) {
    const list = unused.join(", ").replace(/, (?=[^,]*$)/, " and ");
    notes.add("unused-grid-data", `The case's ${list} went unused. \`grid: "ac"\` uses them all.`);
  }
}

/** The structs of a MAT-file, or the file itself, that have the fields of a case. */
export function matpowerCases(variables: readonly Variable[]) {
  return variables.flatMap(({ name }) => {
    const prefix = /^(|.*\.)baseMVA$/.exec(name)?.[1];
    const field = (key: string) =>
      variables.find((other) => other.name === prefix + key && other.numbers);
    if (prefix === undefined || !field("bus") || !field("branch")) return [];
    const rows = (key: string) => {
      const variable = field(key);
      return variable && Array.from(rowsIn(variable), (cells) => ({ cells }));
    };
    const tables = (): CaseTables => ({
      bus: rows("bus") ?? [],
      branch: rows("branch") ?? [],
      gen: rows("gen"),
      dcline: rows("dcline"),
      baseMVA: rows("baseMVA")?.[0]?.cells[0],
    });
    return [{ name: prefix.slice(0, -1) || "mpc", prefix, tables }];
  });
}
