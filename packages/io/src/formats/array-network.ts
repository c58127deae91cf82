import { InputError } from "@ks/graph";
import {
  entriesOf,
  labelVariable,
  rowsIn,
  type Variable,
  type Visit,
  vectorLength,
} from "../containers/variables.js";
import { choose, variableChoice } from "../network/choices.js";
import { EdgeBuffer } from "../network/edge-buffer.js";
import { countedFromOne } from "../network/node-names.js";
import type { Attribute, Draft, Reading } from "../network/types.js";
import { badWeight, checkLimits, quote } from "../refusals.js";
import { tableOfRows } from "../text/table.js";
import { readEdgeList } from "./edge-list.js";
import { gridDraft, matpowerCases } from "./matpower-grid.js";
import { notSquare } from "./text-matrix.js";

/** The network among the arrays of a file: a square matrix, a list of edges or a MATPOWER case. */
export function readArrayNetwork(
  variables: readonly Variable[],
  reading: Reading,
  firstNode: 0 | 1,
): Draft {
  const listed = reading.format === "edgelist";
  const grids = matpowerCases(variables);
  const parts = [...grids, ...variables];
  const isFree = ({ name }: Variable) => !grids.some(({ prefix }) => name.startsWith(prefix));
  const fits = (part: (typeof parts)[number]) =>
    parts.length === 1 ||
    "prefix" in part ||
    (isFree(part) &&
      (listed
        ? [2, 3].includes(Math.min(part.rows, part.columns))
        : part.rows === part.columns && part.rows > 1));
  const sought = listed ? "list of edges" : "square matrix";
  const chosen = choose(parts, fits, variableChoice(sought, reading));
  if ("prefix" in chosen) return gridDraft(chosen.tables(), reading);
  if (parts.length > 1 && reading.variable === undefined)
    reading.notes.add(
      "variable",
      `Read ${quote(chosen.name)}${reading.separate ? "" : `, its only ${sought}`}.`,
    );
  const { rows: size, columns, numbers } = chosen;
  if (!numbers) throw notNumbers(chosen);
  if (listed) return readEdgeList(tableOfRows(rowsIn(edgePerRow(chosen, reading))), reading);
  if (size !== columns) throw notSquare(size, columns);
  checkLimits({ nodes: size });

  const edges = new EdgeBuffer();
  numbers((row, column, weight) => {
    if (!Number.isFinite(weight) && !reading.quantity) {
      throw badWeight(weight, undefined, ` in row ${row + 1}, column ${column + 1}`);
    }
    edges.addEntry(row, column, weight);
  });
  const names = labelVariable(variables, size);
  if (names) reading.notes.add("label-variable", `The nodes are named by ${quote(names.name)}.`);
  const attributes = new Map<string, Attribute>();
  for (const variable of variables) {
    if (variable === chosen || vectorLength(variable) !== size) continue;
    attributes.set(variable.name, variable.texts ?? [...entriesOf(variable)]);
  }
  const labels = names?.texts ?? (firstNode === 1 ? countedFromOne(size) : undefined);
  const alike = variables.filter(
    (other) => other !== chosen && other.numbers && other.rows === size && other.columns === size,
  );
  return { size, labels, edges, attributes, matrix: true, parts: alike.map(({ name }) => name) };
}

/** PyTorch Geometric keeps an edge in each column of a 2 × E array. */
function edgePerRow(variable: Variable, { notes }: Reading): Variable {
  const { name, rows, columns, numbers } = variable;
  if (rows < 2 || rows > 3 || columns <= 3) return variable;
  notes.add("edge-columns", `Each column of the ${rows} × ${columns} array was read as an edge.`);
  const transposed = (visit: Visit) => numbers?.((row, column, value) => visit(column, row, value));
  return { name, rows: columns, columns: rows, numbers: transposed };
}

/** The refusal of a variable that holds no numbers. */
export function notNumbers({ name, fault = "holds text" }: Variable): InputError {
  return new InputError(
    "bad-variable",
    `${quote(name)} ${fault}. Save a plain array of real numbers, with one or two axes.`,
  );
}
