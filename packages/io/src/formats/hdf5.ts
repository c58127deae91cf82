// Arrays in HDF5 files, as h5py and The Virtual Brain write them. Each goes by its path.
import type { Dataset, Group } from "h5wasm";
import { compressedVariable } from "../containers/compressed-sparse.js";
import { type Entry, Hdf5File, holdsReferences, isDataset } from "../containers/hdf5-file.js";
import type { Unpacker } from "../containers/unpack.js";
import { denseVariable, textVariable, unusable, type Variable } from "../containers/variables.js";
import { checkReadLimit, READ_LIMITS, tooMany } from "../refusals.js";

/** The arrays in a file. */
export async function readHdf5(bytes: Uint8Array, unpacker: Unpacker): Promise<Variable[]> {
  const file = await Hdf5File.of(bytes, unpacker);
  return file.within((root) => readEntry(file, "", root, 0));
}

function readEntry(file: Hdf5File, name: string, entry: Entry, depth: number): Variable[] {
  checkReadLimit("nesting", depth);
  if (typeof entry === "string") return [unusable(name, entry)];
  if (isDataset(entry)) return [readDataset(file, name, entry)];
  const children = file.children(entry);
  const sparse = sparseVariable(file, name || "matrix", entry, new Map(children));
  if (sparse) return [sparse];
  return children.flatMap(([own, child]) =>
    readEntry(file, name ? `${name}/${own}` : own, child, depth + 1),
  );
}

function readDataset(file: Hdf5File, name: string, dataset: Dataset): Variable {
  const shape = dataset.shape ?? [];
  const numbers = holdsReferences(dataset) ? undefined : file.numbers(dataset);
  if (numbers) return denseVariable(name, shape, numbers, false);
  if (dataset.metadata.total_size > READ_LIMITS.cells) return unusable(name, tooMany("cells"));
  const texts = shape.filter((axis) => axis > 1).length < 2 ? file.texts(dataset) : undefined;
  return texts
    ? textVariable(name, texts)
    : unusable(name, "is complex, or a table of records or text");
}

/** A group with SciPy's three arrays, whose attributes give the layout, as AnnData's and h5sparse's do. */
function sparseVariable(file: Hdf5File, name: string, group: Group, parts: Map<string, Entry>) {
  const [values, indices, starts] = ["data", "indices", "indptr"].map((part) => {
    const entry = parts.get(part);
    return isDataset(entry) ? file.numbers(entry) : undefined;
  });
  if (!values || !indices || !starts) return undefined;
  const stated = (names: string[]) => names.map((key) => file.attribute(group, key)).find(Boolean);
  const layout = /^cs[rc]/.exec(
    String(stated(["encoding-type", "h5sparse_format", "format"])),
  )?.[0];
  const shape = stated(["shape", "h5sparse_shape"]);
  if (!layout || !Array.isArray(shape) || shape.length !== 2)
    return unusable(name, "is sparse, and lacks the attributes shape and format (csr or csc)");
  const [rows, columns] = shape;
  return compressedVariable(name, {
    rows,
    columns,
    byColumn: layout === "csc",
    starts,
    indices,
    values,
  });
}
