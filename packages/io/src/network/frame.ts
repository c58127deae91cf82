// Tools that save only numbers put the numbers of the regions in a first row and column.
import { InputError } from "@ks/graph";
import type { EdgeBuffer } from "./edge-buffer.js";
import type { Reading } from "./types.js";

/**
 * The labels in the first row and column of a matrix, if that is what they hold. Any symmetric
 * matrix has the same numbers in both, so they must also be unlike its other entries.
 */
export function frameOf(size: number, edges: EdgeBuffer, reading: Reading): string[] | undefined {
  const ids = size > 3 ? borderOf(size, edges) : undefined;
  if (!ids) return undefined;
  const { count, sources, targets, weights } = edges;
  let [inner, fractions, ones, largest, distances] = [0, 0, 0, 0, 0];
  for (let k = 0; k < count; k++) {
    if (sources[k] === 0 || targets[k] === 0) continue;
    inner++;
    if (!Number.isInteger(weights[k])) fractions++;
    if (weights[k] === 1) ones++;
    if (weights[k] === Math.abs(ids[sources[k] - 1] - ids[targets[k] - 1])) distances++;
    largest = Math.max(largest, Math.abs(weights[k]));
  }
  // A star has nothing inside, and the distances between points on a line rise from the first.
  if (inner === 0 || distances === ids.length * (ids.length - 1)) return undefined;
  const isRising = ids.every((id, k) => k === 0 || id > ids[k - 1]);
  const isUnlike = 2 * fractions > inner || ones === inner;
  const isAbove = ids.every((id) => id >= 100 && id > largest);
  // By chance, n different weights rise once in n! times.
  const isFrame = isRising
    ? ids.length >= 8 || isAbove || (ids.length >= 4 && isUnlike)
    : ids.length >= 6 && isUnlike;
  const border = `The first row and column (${ids.slice(0, 3).join(", ")}, …)`;
  const remedy = "If they are weights, label the rows and columns.";
  if (isFrame) {
    reading.notes.add("frame", `${border} were read as the numbers of the nodes. ${remedy}`);
    return ids.map(String);
  }
  if (!isRising && !(isAbove && ids.length >= 4)) return undefined;
  const doubt = "If they number the nodes, empty the first cell";
  if (ids.length < 5 || reading.format === "matrix" || reading.quantity) {
    if (ids.length >= 4 || isUnlike)
      reading.notes.add("first-line", `${border} were read as entries. ${doubt}.`);
    return undefined;
  }
  throw new InputError(
    "ambiguous-frame",
    `${border} could number the nodes or be weights. ${doubt}; if not, use \`format: "matrix"\`.`,
  );
}

/** The first row less its corner, if that has distinct natural numbers and equals the first column. */
function borderOf(size: number, { count, sources, targets, weights }: EdgeBuffer) {
  // A large sparse matrix has too few entries for a frame.
  if (count < 2 * (size - 2)) return undefined;
  const [row, column] = [new Float64Array(size), new Float64Array(size)];
  for (let k = 0; k < count; k++) {
    if (targets[k] === 0) row[sources[k]] += weights[k];
    if (sources[k] === 0) column[targets[k]] += weights[k];
  }
  const ids = row.subarray(1);
  const isId = (id: number, k: number) =>
    Number.isSafeInteger(id) && id === column[k + 1] && (id > 0 || (id === 0 && k === 0));
  return ids.every(isId) && new Set(ids).size === ids.length ? [...ids] : undefined;
}
