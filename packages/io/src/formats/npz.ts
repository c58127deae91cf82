// Archives from numpy.savez and scipy.sparse.save_npz.
import { compressedVariable, damagedSparse } from "../containers/compressed-sparse.js";
import { type Numbers, unusable, type Variable } from "../containers/variables.js";
import type { Member } from "../containers/zip.js";
import { type NpyArray, npyVariable, parseNpy } from "./npy.js";

/** The arrays in an archive. The parts of a sparse matrix become one. */
export async function readNpz(members: readonly Member[]): Promise<Variable[]> {
  const arrays = new Map<string, NpyArray>();
  for (const { name, read } of members) arrays.set(name.slice(0, -4), parseNpy(await read()));
  const sparse: Variable[] = [];
  for (const name of [...arrays.keys()]) {
    // Graph-learning data sets hold several, with names such as adj_data and adj_shape.
    const prefix = /^(|.*[._])shape$/.exec(name)?.[1];
    if (prefix === undefined || !arrays.has(`${prefix}data`)) continue;
    if (!["format", "indptr", "row"].some((part) => arrays.has(prefix + part))) continue;
    sparse.push(
      sparseVariable(prefix.slice(0, -1) || "matrix", (part) => arrays.get(prefix + part)),
    );
    for (const part of SPARSE_PARTS) arrays.delete(prefix + part);
  }
  return [...sparse, ...[...arrays].map(([name, array]) => npyVariable(name, array))];
}

const SPARSE_PARTS = "shape format data indptr indices row col coords offsets _is_array".split(" ");

function sparseVariable(name: string, part: (name: string) => NpyArray | undefined): Variable {
  const numbers = (key: string): Numbers => {
    const found = part(key)?.numbers;
    if (!found) throw damagedSparse(name);
    return found;
  };
  const { fault, shape: dataShape, byColumn } = part("data") as NpyArray;
  if (fault) return unusable(name, fault);
  const values = numbers("data");
  const shape = numbers("shape");
  if (shape.length !== 2) return unusable(name, "is not a matrix");
  const [rows, columns] = [shape.at(0), shape.at(1)];
  const inside = (index: number, size: number) =>
    Number.isInteger(index) && index >= 0 && index < size;
  if (!inside(rows, 2 ** 53) || !inside(columns, 2 ** 53)) throw damagedSparse(name);
  const format = part("format")?.texts?.[0] ?? (part("row") ? "coo" : "csr");

  if (format === "csr" || format === "csc" || (format === "bsr" && !byColumn)) {
    const block = format === "bsr" ? ([dataShape[1], dataShape[2]] as const) : undefined;
    const entries = { starts: numbers("indptr"), indices: numbers("indices"), values, block };
    return compressedVariable(name, { rows, columns, byColumn: format === "csc", ...entries });
  }
  if (format === "coo") {
    const [is, js] = [numbers("row"), numbers("col")];
    if (is.length !== values.length || js.length !== values.length) throw damagedSparse(name);
    const each: Variable["numbers"] = (visit) => {
      for (let k = 0; k < values.length; k++) {
        if (!inside(is.at(k), rows) || !inside(js.at(k), columns)) throw damagedSparse(name);
        visit(is.at(k), js.at(k), values.at(k));
      }
    };
    return { name, rows, columns, numbers: each };
  }
  if (format !== "dia") return unusable(name, "is sparse in an unknown layout");
  const offsets = numbers("offsets");
  const [count, length] = dataShape;
  if (dataShape.length !== 2 || offsets.length !== count) throw damagedSparse(name);
  const each: Variable["numbers"] = (visit) => {
    for (let d = 0; d < count; d++) {
      for (let j = 0; j < Math.min(length, columns); j++) {
        const i = j - offsets.at(d);
        if (inside(i, rows)) visit(i, j, values.at(byColumn ? j * count + d : d * length + j));
      }
    }
  };
  return { name, rows, columns, numbers: each };
}
