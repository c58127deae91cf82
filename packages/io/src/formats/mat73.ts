// MAT-files of version 7.3. They are HDF5, with the axes of each array in reverse.
import type { Dataset, Group } from "h5wasm";
import { compressedVariable, damagedSparse } from "../containers/compressed-sparse.js";
import { type Entry, Hdf5File, holdsReferences, isDataset } from "../containers/hdf5-file.js";
import type { Unpacker } from "../containers/unpack.js";
import {
  cellVariables,
  characterVariable,
  denseVariable,
  type Numbers,
  textVariable,
  unusable,
  type Variable,
} from "../containers/variables.js";
import { checkReadLimit, malformed, READ_LIMITS, tooMany } from "../refusals.js";

const PLAIN = /^(?:double|single|u?int\d+|logical|char|cell|struct|canonical empty)$/;
const LONGEST_TEXT = 1 << 24;
const NONE: Numbers = { length: 0, at: () => Number.NaN };

/** The variables in a file, under the paths that they have in older MAT-files. */
export async function readMat73(bytes: Uint8Array, unpacker: Unpacker): Promise<Variable[]> {
  const file = await Hdf5File.of(bytes, unpacker);
  return file.within((root) => {
    const reader = new Reader(file);
    // The groups #refs# and #subsystem# hold the insides of cells and objects.
    const variables = file.children(root).filter(([name]) => !name.startsWith("#"));
    return variables.flatMap(([name, entry]) => reader.read(name, entry, 0));
  });
}

class Reader {
  private paths?: Map<number, string>;

  constructor(private readonly file: Hdf5File) {}

  read(name: string, entry: Entry, depth: number): Variable[] {
    checkReadLimit("nesting", depth);
    if (typeof entry === "string") return [unusable(name, entry)];
    const { file } = this;
    const kind = String(file.attribute(entry, "MATLAB_class") ?? "double");
    if (!PLAIN.test(kind))
      return [unusable(name, "is a MATLAB object, such as a table, a graph or a string")];
    if (!isDataset(entry)) {
      const rows = file.attribute(entry, "MATLAB_sparse");
      return rows ? [this.sparse(name, entry, Number(rows[0]))] : this.struct(name, entry, depth);
    }
    // An empty array holds its own size.
    if (Number(file.attribute(entry, "MATLAB_empty")) === 1)
      return [kind === "char" ? textVariable(name, [""]) : unusable(name, "is empty")];
    if (holdsReferences(entry))
      return cellVariables(
        name,
        this.elements(name, entry, (k) => `${name}{${k}}`, depth),
      );
    const shape = (entry.shape ?? []).toReversed();
    const numbers = file.numbers(entry);
    if (!numbers) return [unusable(name, "is complex")];
    if (kind !== "char") return [denseVariable(name, shape, numbers, true)];
    if (numbers.length > LONGEST_TEXT) return [unusable(name, "is a very long text")];
    const characters = Array.from({ length: numbers.length }, (_, k) =>
      String.fromCharCode(numbers.at(k)),
    );
    return [characterVariable(name, characters.length > 0 ? (shape[0] ?? 1) : 1, characters)];
  }

  /** In an array of structs, each field is a list of references without a class of its own. */
  private struct(name: string, group: Group, depth: number): Variable[] {
    return this.file.children(group).flatMap(([field, entry]) => {
      const isArray =
        isDataset(entry) && holdsReferences(entry) && !this.file.attribute(entry, "MATLAB_class");
      return isArray
        ? this.elements(`${name}.${field}`, entry, (k) => `${name}(${k}).${field}`, depth).flat()
        : this.read(`${name}.${field}`, entry, depth + 1);
    });
  }

  private elements(name: string, list: Dataset, nameOf: (k: number) => string, depth: number) {
    const addresses = this.file.numbers(list) ?? NONE;
    if (addresses.length > READ_LIMITS.parts) return [[unusable(name, tooMany("parts"))]];
    return Array.from({ length: addresses.length }, (_, k) =>
      this.read(nameOf(k + 1), this.file.entry(this.pathAt(addresses.at(k))), depth + 1),
    );
  }

  /** The library would search the whole file for each reference, so they are listed once. */
  private pathAt(address: number): string {
    this.paths ??= this.file.addresses("/#refs#");
    const path = this.paths.get(address);
    if (path === undefined) throw malformed("A cell of the MAT-file refers to nothing.");
    return path;
  }

  /** A matrix of zeros has no `ir` and no `data`. */
  private sparse(name: string, group: Group, rows: number): Variable {
    const parts = new Map(this.file.children(group));
    const [starts, indices, values] = ["jc", "ir", "data"].map((part) => {
      const entry = parts.get(part);
      return isDataset(entry) ? this.file.numbers(entry) : NONE;
    });
    if (!values) return unusable(name, "is complex");
    if (!starts?.length || !indices || !Number.isSafeInteger(rows)) throw damagedSparse(name);
    const columns = starts.length - 1;
    return compressedVariable(name, { rows, columns, byColumn: true, starts, indices, values });
  }
}
