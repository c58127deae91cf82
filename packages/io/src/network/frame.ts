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
  const secondRow = new Float64Array(size);
  for (let k = 0; k < count; k++) {
    if (sources[k] === 0 || targets[k] === 0) continue;
    inner++;
    if (targets[k] === 1) secondRow[sources[k]] = weights[k];
    if (!Number.isInteger(weights[k])) fractions++;
    if (weights[k] === 1) ones++;
    if (weights[k] === Math.abs(ids[sources[k] - 1] - ids[targets[k] - 1])) distances++;
    largest = Math.max(largest, Math.abs(weights[k]));
  }
  // A star has nothing inside, and the distances between points on a line rise from the first.
  if (inner === 0 || distances === ids.length * (ids.length - 1)) return undefined;
  const rises = (list: ArrayLike<number>) =>
    Array.from(list).every((x, k) => k === 0 || x > list[k - 1]);
  const isRising = rises(ids);
  // Weights that grow with the nodes' numbers, as i · j does, rise along every row.
  const isRegular =
    isRising && ids.length >= 5 && ids[0] < 100 && secondRow[2] > 0 && rises(secondRow.subarray(2));
  const isFractional = 2 * fractions > inner;
  const isUnlike = isFractional || ones === inner;
  const isAbove = ids.every((id) => id >= 100 && id > largest);
  // Atlases number their regions in runs, such as 10, 11, 12, 13, 17, 18.
  const runs = 2 * ids.filter((id, k) => id === ids[k - 1] + 1).length >= ids.length;
  // By chance, n different weights rise once in n! times.
  const isFrame =
    reading.format !== "matrix" &&
    !isRegular &&
    (isRising
      ? ids.length >= 8 ||
        (ids.length >= 4 && (isAbove || isUnlike)) ||
        (isAbove && ids[2] < 1.1 * ids[0])
      : ids.length >= 6 && (isFractional || (runs && (isUnlike || ids.length >= 10))));
  const border = `The first row and column (${ids.slice(0, 3).join(", ")}, …)`;
  const remedy = 'If they are weights, use `format: "matrix"`.';
  if (isFrame) {
    reading.notes.add("frame", `${border} were read as the numbers of the nodes. ${remedy}`);
    return ids.map(String);
  }
  const isLikely = isRising || runs || isAbove;
  const isAboveAll = ids.length >= 6 && ids.every((id) => id > largest);
  if (!isLikely && !isUnlike && !isAboveAll) return undefined;
  const doubt = "If they number the nodes, empty the first cell";
  if (ids.length < 5 || !isLikely || isRegular || reading.format === "matrix" || reading.quantity) {
    if (ids.length >= 4 || isUnlike || isAbove)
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
