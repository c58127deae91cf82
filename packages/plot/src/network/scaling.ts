// Pivot MDS: U. Brandes and C. Pich, "Eigensolver methods for progressive multidimensional scaling
// of large data", Graph Drawing 2006.
import { maxIndex, mean } from "d3-array";
import { distancesFrom, type Neighbours, type Positions } from "./distances.js";

const PIVOTS = 100;
const ITERATIONS = 100;

/** Points in the plane whose distances follow the number of edges between the nodes. */
export function scaleDistances(neighbours: Neighbours): Positions {
  const size = neighbours.length;
  const rows = pivotDistances(neighbours).map((row) => row.map((distance) => distance ** 2));
  for (const row of rows) {
    const centre = mean(row) ?? 0;
    for (let i = 0; i < size; i++) row[i] -= centre;
  }
  for (let i = 0; i < size; i++) {
    let centre = 0;
    for (const row of rows) centre += row[i] / rows.length;
    for (const row of rows) row[i] -= centre;
  }
  const gram = rows.map((a) => Float64Array.from(rows, (b) => dot(a, b)));
  const first = leadingVector(gram);
  const [x, y] = [first, leadingVector(gram, first)].map((vector) => {
    const axis = combine(rows, vector);
    // Its length is a singular value of squared distances, and should be the root of one.
    const length = dot(axis, axis) ** 0.25 || 1;
    return axis.map((value) => value / length);
  });
  return { x, y };
}

/** Distances from nodes that are each as far as can be from those before. */
function pivotDistances(neighbours: Neighbours): Float64Array[] {
  const size = neighbours.length;
  const nearest = new Float64Array(size).fill(size);
  return Array.from({ length: Math.min(size, PIVOTS) }, () => {
    const distances = distancesFrom(neighbours, maxIndex(nearest));
    for (let i = 0; i < size; i++) nearest[i] = Math.min(nearest[i], distances[i]);
    return distances;
  });
}

/** Power iteration, at right angles to `other`. */
function leadingVector(matrix: readonly Float64Array[], other?: Float64Array): Float64Array {
  const step = other ? 0.618 : 0.414;
  let vector: Float64Array = Float64Array.from(matrix, (_, k) => ((k + 1) * step) % 1);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    vector = combine(matrix, vector);
    if (other) vector = combine([vector, other], [1, -dot(vector, other)]);
    const length = Math.sqrt(dot(vector, vector)) || 1;
    vector = vector.map((value) => value / length);
  }
  return vector;
}

function combine(rows: readonly Float64Array[], factors: ArrayLike<number>): Float64Array {
  const sum = new Float64Array(rows[0].length);
  rows.forEach((row, k) => {
    for (let i = 0; i < sum.length; i++) sum[i] += factors[k] * row[i];
  });
  return sum;
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
