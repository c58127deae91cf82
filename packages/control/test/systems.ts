// Seeded problems, and answers by dense linear algebra that share no code with the package.
import { fromMatrix } from "@ks/graph";
import { seededRandom } from "@ks/linalg";
import { inverse, Matrix, pseudoInverse } from "ml-matrix";

export const KINDS = ["undirected", "directed", "signed", "loops"];

/** A ring with random chords and weights. */
export function randomSystem(seed, size, { kind = "undirected", spread = 0.4, wide = 0.3 } = {}) {
  const random = seededRandom(seed, "test");
  const around = (width) => width * (2 * random() - 1);
  const rows = Array.from({ length: size }, () => new Array(size).fill(0));
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      const onRing = j === i - 1 || (j === 0 && i === size - 1);
      if (!onRing && random() > 2.5 / size) continue;
      const weight = kind === "signed" && !onRing && random() < 0.3 ? -0.12 : 1 + around(0.5);
      rows[i][j] = weight;
      rows[j][i] = kind !== "directed" ? weight : onRing || random() < 0.5 ? 1 + around(0.5) : 0;
    }
    if (kind === "loops" && random() < 0.4) rows[i][i] = 1 + around(0.5);
  }
  const values = (width) => Array.from({ length: size }, () => around(width));
  const system = {
    network: fromMatrix(rows),
    frequencies: values(spread),
    coupling: 1 + random(),
    lags: values(0.05),
  };
  return { system, target: values(wide), rows };
}

export function denseRows({ size, weights: { rowStarts, columns, values } }) {
  return Array.from({ length: size }, (_, i) => {
    const row = new Array(size).fill(0);
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) row[columns[k]] = values[k];
    return row;
  });
}

export const total = (values) => [...values].reduce((a, b) => a + b, 0);
export const centred = (values) => Array.from(values, (x) => x - total(values) / values.length);
export const rms = (values) => Math.sqrt(total(centred(values).map((x) => x * x)) / values.length);
export const minus = (a, b) => Array.from(a, (x, i) => x - b[i]);
export { largestGap as farthest } from "../../linalg/test/gaps.js";

/** The linear model as φ − target = residual + response · (change of lags), of mean zero. */
export function linearModel({ network, frequencies, coupling = 1, lags }, target) {
  const rows = denseRows(network);
  const size = rows.length;
  const strengths = rows.map(total);
  const bordered = rows.map((row, i) => [...row.map((w, j) => (i === j) * strengths[i] - w), 1]);
  bordered.push([...rows.map(() => 1), 0]);
  const green = inverse(new Matrix(bordered)).subMatrix(0, size - 1, 0, size - 1);
  const drive = rows.map((_, i) => frequencies[i] / coupling - strengths[i] * (lags?.[i] ?? 0));
  const phases = green.mmul(Matrix.columnVector(drive)).to1DArray();
  const response = green.mmul(Matrix.diag(strengths.map((s) => -s)));
  return { phases, green, response, residual: centred(minus(phases, target)) };
}

/** The least mismatch of some nodes whose changes keep to [low(i), high(i)], by trying every face. */
export function leastSquares({ response, residual }, nodes, low = null, high = null) {
  let best = { mismatch: Infinity, changes: [] };
  for (let face = 0; face < (low ? 3 ** nodes.length : 1); face++) {
    const sides = nodes.map((_, a) => Math.floor(face / 3 ** a) % 3);
    const changes = residual.map(() => 0);
    nodes.forEach((i, a) => {
      if (sides[a]) changes[i] = sides[a] === 1 ? low(i) : high(i);
    });
    const missAt = () =>
      response.mmul(Matrix.columnVector(changes)).add(Matrix.columnVector(residual));
    const free = nodes.filter((_, a) => !sides[a]);
    if (free.length > 0) {
      const x = pseudoInverse(response.subMatrixColumn(free), 1e-13).mmul(missAt());
      free.forEach((i, a) => {
        changes[i] = -x.get(a, 0);
      });
    }
    if (low && free.some((i) => changes[i] < low(i) || changes[i] > high(i))) continue;
    const mismatch = rms(missAt().to1DArray());
    if (mismatch < best.mismatch) best = { mismatch, changes };
  }
  return best;
}

export function* subsets(size, count, from = 0) {
  if (count === 0) yield [];
  for (let i = from; count > 0 && i < size; i++) {
    for (const rest of subsets(size, count - 1, i + 1)) yield [i, ...rest];
  }
}

export function refusal(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("The call was not refused.");
}

/**
 * The least mismatch in the sine model if the tuned nodes could take any speed. It projects the target
 * on the patterns in which all other nodes run alike, and so never solves for a lag.
 */
export function closestLocked({ frequencies, coupling, lags }, rows, target, nodes) {
  const [first, ...others] = [...rows.keys()].filter((i) => !nodes.includes(i));
  const phases = [...target];
  const linearised = (i) => {
    const slopes = new Float64Array(rows.length);
    let speed = frequencies[i] / coupling;
    rows[i].forEach((weight, j) => {
      if (weight === 0) return;
      const angle = phases[j] - phases[i] - lags[i];
      const slope = weight * Math.cos(angle);
      speed += weight * Math.sin(angle) + slope * (target[j] - target[i] - phases[j] + phases[i]);
      slopes[j] += slope;
      slopes[i] -= slope;
    });
    return { slopes, speed };
  };
  for (let step = 0, last = Infinity; step < 50; step++) {
    // Gram-Schmidt on the equations gives their solution of least norm.
    const base = linearised(first);
    const basis = [];
    const shift = new Float64Array(rows.length);
    for (const i of others) {
      const { slopes, speed } = linearised(i);
      add(slopes, -1, base.slopes);
      const missing = base.speed - speed - inner(slopes, shift);
      for (const [earlier, square] of basis) add(slopes, -inner(slopes, earlier) / square, earlier);
      basis.push([slopes, inner(slopes, slopes)]);
      add(shift, missing / basis.at(-1)[1], slopes);
    }
    for (const i of phases.keys()) phases[i] = target[i] + shift[i];
    const mismatch = Math.sqrt(inner(shift, shift) / rows.length);
    if (Math.abs(mismatch - last) < 1e-11) return mismatch;
    last = mismatch;
  }
  return Infinity;
}

function inner(x, y) {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

function add(y, factor, x) {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
}
