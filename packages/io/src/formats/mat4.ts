// MATLAB's Level 4 MAT-file: matrices one after another, each with a header of five integers.
import { opening } from "../bytes.js";
import { damagedSparse } from "../containers/compressed-sparse.js";
import { level4Header } from "../containers/signatures.js";
import {
  characterVariable,
  denseVariable,
  type Numbers,
  numbersIn,
  textVariable,
  unusable,
  type Variable,
} from "../containers/variables.js";
import { checkLimits, checkReadLimit, malformed, truncated } from "../refusals.js";

const HEADER_BYTES = 20;
/** By the tens of a header's type. Its units say what the numbers stand for. */
const NUMBER_TYPES = ["f8", "f4", "i4", "i2", "u2", "u1"];
const [TEXT, SPARSE] = [1, 2];
const LONGEST_TEXT = 1 << 24;

/** The variables in a file. */
export function readMat4(bytes: Uint8Array): Variable[] {
  const variables: Variable[] = [];
  for (let rest = bytes; rest.length > 0; ) {
    checkReadLimit("parts", variables.length + 1);
    const header = level4Header(rest);
    if (!header) throw malformed("The MAT-file is damaged or truncated.");
    const { type, rows, columns, complex, nameLength, little } = header;
    const name = opening(rest.subarray(HEADER_BYTES), nameLength - 1);
    const numberType = NUMBER_TYPES[Math.floor(type / 10)];
    const length = rows * columns * Number(numberType[1]) * (complex ? 2 : 1);
    const data = rest.subarray(HEADER_BYTES + nameLength).subarray(0, length);
    if (data.length < length) {
      checkLimits({ nodes: Math.min(rows, columns), arcs: rows * columns });
      throw truncated("bytes in a variable", length, data.length);
    }
    rest = rest.subarray(HEADER_BYTES + nameLength + length);
    const numbers = numbersIn(data, numberType, little) as Numbers;
    // DSI Studio saves the names of its regions as bytes, a name to a line.
    const isLines = numberType === "u1" && rows === 1 && /name/i.test(name) && data.includes(10);
    if (complex) variables.push(unusable(name, "is complex"));
    else if (length === 0) variables.push(unusable(name, "is empty"));
    else if (type % 10 === SPARSE) variables.push(sparseVariable(name, rows, columns, numbers));
    else if (type % 10 === TEXT || isLines) variables.push(readText(name, rows, numbers));
    else variables.push(denseVariable(name, [rows, columns], numbers, true));
  }
  return variables;
}

function readText(name: string, rows: number, codes: Numbers): Variable {
  if (codes.length > LONGEST_TEXT) return unusable(name, "is a very long text");
  const characters = Array.from({ length: codes.length }, (_, k) =>
    String.fromCharCode(codes.at(k)),
  );
  const { texts = [] } = characterVariable(name, rows, characters);
  return textVariable(name, rows === 1 ? texts[0].split("\n") : texts);
}

/** Rows of i, j and value, counted from 1. The last row gives the size. */
function sparseVariable(name: string, length: number, width: number, table: Numbers): Variable {
  if (width === 4) return unusable(name, "is complex");
  if (width !== 3) throw damagedSparse(name);
  const [rows, columns] = [table.at(length - 1), table.at(2 * length - 1)];
  const isUpTo = (index: number, size: number) =>
    Number.isInteger(index) && index >= 1 && index <= size;
  if (!isUpTo(rows + 1, 2 ** 53) || !isUpTo(columns + 1, 2 ** 53)) throw damagedSparse(name);
  const numbers: Variable["numbers"] = (visit) => {
    for (let k = 0; k < length - 1; k++) {
      const [i, j] = [table.at(k), table.at(length + k)];
      if (!isUpTo(i, rows) || !isUpTo(j, columns)) throw damagedSparse(name);
      visit(i - 1, j - 1, table.at(2 * length + k));
    }
  };
  return { name, rows, columns, numbers };
}
