// NumPy's array format, versions 1.0 to 3.0: numpy.lib.format.

import { opening } from "../bytes.js";
import {
  denseVariable,
  type Numbers,
  numbersIn,
  textVariable,
  unusable,
  type Variable,
} from "../containers/variables.js";
import { checkLimits, malformed, quote, truncated } from "../refusals.js";

/** The content of a .npy file. It has `numbers`, `texts`, or else a `fault`. */
export interface NpyArray extends Pick<Variable, "texts" | "fault"> {
  readonly shape: readonly number[];
  readonly byColumn: boolean;
  readonly numbers?: Numbers;
}

const LONGEST_HEADER = 1 << 16;

/** The array under a name. */
export function npyVariable(
  name: string,
  { shape, byColumn, numbers, texts, fault = "" }: NpyArray,
): Variable {
  if (numbers) return denseVariable(name, shape, numbers, byColumn);
  return texts ? textVariable(name, texts) : unusable(name, fault);
}

/** Reads the header, and checks that the data are all there. */
export function parseNpy(bytes: Uint8Array): NpyArray {
  const start = bytes[6] === 1 ? 10 : 12;
  const length = bytes.subarray(8, start).reduceRight((sum, byte) => 256 * sum + byte, 0);
  const header = opening(bytes.subarray(start), Math.min(length, LONGEST_HEADER));
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(header)?.[1];
  const axes = /['"]shape['"]\s*:\s*\(([\d\s,L]*)\)/.exec(header)?.[1];
  const descr = /['"]descr['"]\s*:\s*(?:['"]([<>|=]?)([a-zA-Z])(\d*)|\[)/.exec(header);
  const known = opening(bytes, 6) === "\x93NUMPY" && bytes[6] >= 1 && bytes[6] <= 3;
  if (!known || header.length < length || !order || axes === undefined || !descr) {
    throw malformed("The header of the NumPy array is damaged or truncated.");
  }
  const shape = (axes.match(/\d+/g) ?? []).map(Number);
  const layout = { shape, byColumn: order === "True" };
  const [, endian, kind, size] = descr;
  if (!kind) return { ...layout, fault: "is a table of records" };
  if (kind === "O") return { ...layout, fault: "holds pickled Python objects" };
  if (kind === "c") return { ...layout, fault: "is complex" };

  const count = shape.reduce((product, axis) => product * axis, 1);
  const itemBytes = Number(size) * (kind === "U" ? 4 : 1);
  const data = bytes.subarray(start + length);
  if (!(data.length >= count * itemBytes)) {
    checkLimits({ nodes: shape.length === 2 ? Math.min(...shape) : 0, arcs: count });
    throw truncated("bytes of data", count * itemBytes, data.length);
  }
  if (data.length > count * itemBytes) {
    throw malformed(
      "More data follow the array: its header is damaged, or several arrays were saved in a row.",
    );
  }
  if (kind !== "U" && kind !== "S") {
    const numbers = numbersIn(data, kind + size, endian !== ">");
    return numbers
      ? { ...layout, numbers }
      : { ...layout, fault: `has the type ${quote(kind + size)}` };
  }
  if (shape.filter((axis) => axis > 1).length > 1)
    return { ...layout, fault: "is a table of text" };
  checkLimits({ nodes: count });
  const texts = Array.from({ length: count }, (_, k) => {
    const item = data.subarray(k * itemBytes, (k + 1) * itemBytes);
    return kind === "S"
      ? new TextDecoder().decode(item).replaceAll("\0", "")
      : utf32(item, endian !== ">");
  });
  return { ...layout, texts };
}

function utf32(bytes: Uint8Array, little: boolean): string {
  const codes = numbersIn(bytes, "u4", little) as Numbers;
  let text = "";
  for (let k = 0; k < codes.length && codes.at(k) > 0; k++) {
    text += String.fromCodePoint(codes.at(k) > 0x10ffff ? 0xfffd : codes.at(k));
  }
  return text;
}
