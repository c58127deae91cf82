import { checkLimits } from "../refusals.js";
import { isDistinct } from "../text/table.js";

export type Visit = (row: number, column: number, value: number) => void;

/** A named array in a file. It has `numbers`, `texts`, or else a `fault`. */
export interface Variable {
  readonly name: string;
  readonly rows: number;
  readonly columns: number;
  /** Visits the entries. Those of a sparse array that it leaves out are zero. */
  readonly numbers?: (visit: Visit) => void;
  readonly texts?: readonly string[];
  /** Why it cannot be used, to follow its name: "is complex". */
  readonly fault?: string;
}

/** Numbers that are read from their bytes on demand. */
export interface Numbers {
  readonly length: number;
  at(index: number): number;
}

type Getter = (view: DataView, offset: number, little: boolean) => number;

/** By NumPy's names: a letter for the kind and the size in bytes. */
const GETTERS: Readonly<Record<string, Getter>> = {
  b1: (view, at) => view.getUint8(at),
  u1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u2: (view, at, little) => view.getUint16(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  f2: (view, at, little) => halfFloat(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

function halfFloat(bits: number): number {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  if (exponent === 31) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return sign * (exponent ? 2 ** (exponent - 15) * (1 + fraction) : 2 ** -14 * fraction);
}

/** `bytes` as numbers of a type such as "f8", or `undefined` if there is no such type. */
export function numbersIn(bytes: Uint8Array, type: string, little: boolean): Numbers | undefined {
  if (!Object.hasOwn(GETTERS, type)) return undefined;
  const get = GETTERS[type];
  const size = Number(type[1]);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return {
    length: Math.floor(bytes.length / size),
    at: (index) => get(view, index * size, little),
  };
}

/** A variable that cannot be used. */
export function unusable(name: string, fault: string): Variable {
  return { name, rows: 0, columns: 0, fault };
}

/** A list of names. */
export function textVariable(name: string, texts: readonly string[]): Variable {
  return { name, rows: texts.length, columns: 1, texts };
}

/** A dense array. Axes of length 1 beyond two do not count. */
export function denseVariable(
  name: string,
  shape: readonly number[],
  data: Numbers,
  byColumn: boolean,
): Variable {
  const axes = shape.length > 2 ? shape.filter((length) => length !== 1) : shape;
  if (axes.length > 2) return unusable(name, `is ${shape.join(" × ")}, a stack of matrices`);
  const [rows = 1, columns = 1] = axes;
  if (rows * columns === 0) return unusable(name, "is empty");
  const [outer, inner] = byColumn ? [columns, rows] : [rows, columns];
  const numbers: Variable["numbers"] = (visit) => {
    for (let a = 0, k = 0; a < outer; a++) {
      for (let b = 0; b < inner; b++) visit(byColumn ? b : a, byColumn ? a : b, data.at(k++));
    }
  };
  return { name, rows, columns, numbers };
}

/** The entries row by row, zeros included. For vectors and narrow tables. */
export function entriesOf({ rows, columns, numbers }: Variable): Float64Array {
  checkLimits({ nodes: Math.max(rows, columns), arcs: rows * columns });
  const entries = new Float64Array(rows * columns);
  numbers?.((row, column, value) => {
    entries[row * columns + column] += value;
  });
  return entries;
}

/** The length of a row or column vector, and −1 for anything else. */
export function vectorLength({ rows, columns }: Variable): number {
  return rows === 1 || columns === 1 ? rows * columns : -1;
}

/** The array row by row. */
export function* rowsIn(variable: Variable): Generator<number[]> {
  const { rows, columns } = variable;
  const entries = entriesOf(variable);
  for (let i = 0; i < rows; i++) yield [...entries.subarray(i * columns, (i + 1) * columns)];
}

/** The one list of `size` distinct texts that is named for labels. */
export function labelVariable(variables: readonly Variable[], size: number): Variable | undefined {
  const lists = variables.filter(
    ({ name, texts }) =>
      /label|name|region|roi|node/i.test(name) && texts?.length === size && isDistinct(texts),
  );
  return lists.length === 1 ? lists[0] : undefined;
}
