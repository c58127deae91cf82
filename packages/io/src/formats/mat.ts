// MATLAB's Level 5 MAT-file, which `save` writes with -v6 and -v7.

import { opening } from "../bytes.js";
import { compressedVariable } from "../containers/compressed-sparse.js";
import type { Unpacker } from "../containers/unpack.js";
import {
  cellVariables,
  characterVariable,
  denseVariable,
  type Numbers,
  numbersIn,
  textVariable,
  unusable,
  type Variable,
} from "../containers/variables.js";
import {
  checkLimits,
  checkReadLimit,
  malformed,
  READ_LIMITS,
  tooMany,
  truncated,
} from "../refusals.js";

const HEADER_BYTES = 128;

/** Types of data elements. The last three are UTF-8, UTF-16 and UTF-32. */
const NUMBER_TYPES: Readonly<Record<number, string>> = {
  1: "i1",
  2: "u1",
  3: "i2",
  4: "u2",
  5: "i4",
  6: "u4",
  7: "f4",
  9: "f8",
  12: "i8",
  13: "u8",
  16: "u1",
  17: "u2",
  18: "u4",
};
const UINT8 = 2;
const MATRIX = 14;
const COMPRESSED = 15;
const UTF8 = 16;

/** Classes of arrays. Those from 6 to `LAST_NUMERIC` are dense numbers. */
const CELL = 1;
const STRUCT = 2;
const CHAR = 4;
const SPARSE = 5;
const LAST_NUMERIC = 15;
const OPAQUE = 17;
const COMPLEX_FLAG = 0x800;
const LOGICAL_FLAG = 0x200;

const LONGEST_NAME = 4096;

const damaged = () => malformed("The MAT-file is damaged.");

interface Element {
  readonly type: number;
  readonly data: Uint8Array;
}

/** A run of tagged data elements. */
class Elements {
  private offset = 0;

  constructor(
    private readonly bytes: Uint8Array,
    readonly little: boolean,
  ) {}

  get done(): boolean {
    return this.offset >= this.bytes.length;
  }

  next(): Element {
    const { bytes, offset } = this;
    const tag = numbersIn(bytes.subarray(offset, offset + 8), "u4", this.little) as Numbers;
    if (tag.length < 2) throw malformed("The MAT-file is damaged or truncated.");
    const type = tag.at(0);
    // Up to four bytes of data share the tag's eight, with their length in the type's upper half.
    if (type > 0xffff) {
      if (type >>> 16 > 4) throw damaged();
      this.offset += 8;
      return { type: type & 0xffff, data: bytes.subarray(offset + 4, offset + 4 + (type >>> 16)) };
    }
    const length = tag.at(1);
    const data = bytes.subarray(offset + 8, offset + 8 + length);
    if (data.length < length) throw truncated("bytes in a variable", length, data.length);
    this.offset += 8 + (type === COMPRESSED ? length : Math.ceil(length / 8) * 8);
    return { type, data };
  }

  numbers({ type, data }: Element = this.next()): Numbers {
    const numbers = numbersIn(data, NUMBER_TYPES[type] ?? "", this.little);
    if (!numbers) throw damaged();
    return numbers;
  }
}

/** The variables in a MAT-file. Fields and cells go by their paths: `data.W`, `runs(2).W`, `C{1}`. */
export async function readMat(bytes: Uint8Array, unpacker: Unpacker): Promise<Variable[]> {
  const endian = opening(bytes, HEADER_BYTES).slice(126);
  if (endian !== "IM" && endian !== "MI")
    throw malformed("The header of the MAT-file is damaged or truncated.");
  const little = endian === "IM";
  const file = new Elements(bytes.subarray(HEADER_BYTES), little);
  const variables: Variable[][] = [];
  while (!file.done) {
    let element = file.next();
    if (element.type === COMPRESSED) {
      element = new Elements(await unpacker.stream(element.data, "deflate"), little).next();
    }
    variables.push(readArray(element, little, undefined, 0));
  }
  // MATLAB keeps the insides of objects in an array without a name.
  return variables.flat().filter(({ name }) => name !== "");
}

function readArray(
  element: Element,
  little: boolean,
  path: string | undefined,
  depth: number,
): Variable[] {
  checkReadLimit("nesting", depth);
  if (element.type !== MATRIX) throw damaged();
  if (element.data.length === 0) return [unusable(path ?? "", "is empty")];
  const parts = new Elements(element.data, little);
  const header = parts.numbers();
  if (header.length === 0) throw damaged();
  const flags = header.at(0);
  const kind = flags & 0xff;
  const axes = kind === OPAQUE ? undefined : parts.numbers();
  const shape = axes ? Array.from({ length: Math.min(axes.length, 32) }, (_, k) => axes.at(k)) : [];
  const ownName = opening(parts.next().data, LONGEST_NAME);
  const name = path ?? ownName;
  if (axes && (shape.length < 2 || !shape.every((axis) => Number.isInteger(axis) && axis >= 0)))
    throw damaged();
  const count = shape.reduce((product, axis) => product * axis, 1);
  const child = (childPath: string) => readArray(parts.next(), little, childPath, depth + 1);

  if ((kind === CELL || kind === STRUCT) && count > READ_LIMITS.cells)
    return [unusable(name, tooMany("cells"))];
  if (kind === CELL) return readCells(name, count, child);
  if (kind === STRUCT) return readStructs(name, count, parts, child);
  if (kind === CHAR) return [readCharacters(name, shape[0], count, parts)];
  if (kind < SPARSE || kind > LAST_NUMERIC) {
    return [unusable(name, "is a MATLAB object, such as a table, a graph or a string")];
  }
  if (flags & COMPLEX_FLAG) return [unusable(name, "is complex")];
  if (kind === SPARSE) return [readSparse(name, shape, parts, (flags & LOGICAL_FLAG) !== 0)];
  const data = parts.numbers();
  if (data.length !== count) throw damaged();
  return [denseVariable(name, shape, data, true)];
}

type ReadChild = (path: string) => Variable[];

function readCells(name: string, count: number, child: ReadChild): Variable[] {
  const cells: Variable[][] = [];
  for (let k = 1; k <= count; k++) cells.push(child(`${name}{${k}}`));
  return cellVariables(name, cells);
}

function readStructs(name: string, count: number, parts: Elements, child: ReadChild): Variable[] {
  const lengths = parts.numbers();
  const length = lengths.length === 1 ? lengths.at(0) : 0;
  const { data } = parts.next();
  if (data.length === 0) return [];
  if (!(length >= 1 && length <= LONGEST_NAME)) throw damaged();
  const fields: Variable[][] = [];
  for (let k = 1; k <= count; k++) {
    for (let at = 0; at < data.length; at += length) {
      const [field] = opening(data.subarray(at), length).split("\0");
      fields.push(child(count === 1 ? `${name}.${field}` : `${name}(${k}).${field}`));
    }
  }
  return fields.flat();
}

/** A text per row, stored by columns and padded with spaces. */
function readCharacters(name: string, rows: number, count: number, parts: Elements): Variable {
  if (count === 0) return textVariable(name, [""]);
  checkLimits({ nodes: rows });
  const element = parts.next();
  if (element.data.length > 1 << 24) return unusable(name, "is a very long text");
  const codes = parts.numbers(element);
  const characters =
    element.type === UTF8
      ? [...new TextDecoder().decode(element.data)]
      : Array.from({ length: codes.length }, (_, k) => String.fromCharCode(codes.at(k)));
  if (characters.length < rows) throw damaged();
  return characterVariable(name, rows, characters);
}

function readSparse(
  name: string,
  [rows, columns]: readonly number[],
  parts: Elements,
  logical: boolean,
): Variable {
  const indices = parts.numbers();
  const starts = parts.numbers();
  const stored = parts.next();
  // MATLAB tags the bytes of a logical sparse array as doubles.
  const isMistagged = logical && stored.data.length <= indices.length;
  const values = parts.numbers(isMistagged ? { ...stored, type: UINT8 } : stored);
  return compressedVariable(name, { rows, columns, byColumn: true, starts, indices, values });
}
