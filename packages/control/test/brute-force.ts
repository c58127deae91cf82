// The closest stable pattern that some lags reach, by a search that shares no code with the package.
import { seededRandom } from "@ks/linalg";
import { EigenvalueDecomposition, Matrix, SingularValueDecomposition } from "ml-matrix";
import { KINDS, randomSystem, rms, subsets } from "./systems.js";

const TURN = 2 * Math.PI;
const MARGIN = 0.15;

/** 5 to 8 nodes, of which 1 to 3 are tuned, and a target of up to ±1.5 rad or ±π. */
export function wideProblem(seed) {
  const [size, count] = [5 + (seed % 4), 1 + (seed % 3)];
  const kind = KINDS[Math.floor(seed / 4) % 4];
  const wide = Math.floor(seed / 16) % 2 ? 1.5 : Math.PI;
  const sets = [...subsets(size, count)];
  const nodes = sets[(7 * seed) % sets.length];
  return { ...randomSystem(seed, size, { kind, wide }), count, nodes, sets };
}

/** Solves the system whose right side is the last column, by elimination. */
function solve(rows) {
  const size = rows.length;
  for (let k = 0; k < size; k++) {
    let pivot = k;
    for (let i = k; i < size; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[pivot][k])) pivot = i;
    [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
    for (let i = 0; i < size; i++) {
      const factor = i === k ? 0 : rows[i][k] / rows[k][k];
      for (let j = k; j <= size; j++) rows[i][j] -= factor * rows[k][j];
    }
  }
  return rows.map((row, i) => row[size] / row[i]);
}

function laplacian(rows, slope) {
  return rows.map((row, i) => {
    const own = row.map((weight, j) => (i === j || !weight ? 0 : -weight * slope(i, j)));
    own[i] = -own.reduce((a, b) => a + b);
    return own;
  });
}

/** Newton's method, in which the collective frequency takes the place of the first phase. */
function lock({ frequencies, coupling }, rows, lags, start) {
  const phases = [...start];
  for (let step = 0; step < 15; step++) {
    const angle = (i, j) => phases[j] - phases[i] - lags[i];
    const equations = laplacian(rows, (i, j) => Math.cos(angle(i, j)));
    equations.forEach((row, i) => {
      const pull = rows[i].reduce((sum, w, j) => (w ? sum + w * Math.sin(angle(i, j)) : sum), 0);
      row[0] = 1;
      row.push(frequencies[i] / coupling + pull);
    });
    const change = solve(equations).with(0, 0);
    const length = Math.max(...change.map(Math.abs));
    for (const i of phases.keys()) phases[i] += change[i] / Math.max(1, length);
    if (length < 1e-7) return phases;
  }
  return null;
}

/** The least singular value on patterns of mean zero. */
function stiffness(matrix) {
  const centred = new Matrix(matrix).center("column");
  return new SingularValueDecomposition(centred).diagonal.at(-2);
}

function growthRate(matrix) {
  const reduced = matrix.slice(1).map((row) => row.slice(1).map((x, j) => matrix[0][j + 1] - x));
  return Math.max(...new EigenvalueDecomposition(new Matrix(reduced)).realEigenvalues);
}

/** Tries every cut of the circle. */
function mismatchOf(phases, target) {
  const gaps = phases.map((phase, i) => (((phase - target[i]) % TURN) + TURN) % TURN);
  return Math.min(...gaps.map((cut) => rms(gaps.map((gap) => (gap < cut ? gap + TURN : gap)))));
}

/**
 * The least mismatch among states that keep the whole margin: Newton's method from random lags and
 * phases, and then a compass search from the best few.
 */
export function bruteForce({ system, rows, target }, nodes, starts = 400) {
  const least = MARGIN * stiffness(laplacian(rows, () => 1));
  const stateAt = (lags, start, toBeat) => {
    const phases = lock(system, rows, lags, start);
    const mismatch = phases ? mismatchOf(phases, target) : Infinity;
    if (!(mismatch < toBeat)) return null;
    const matrix = laplacian(rows, (i, j) => Math.cos(phases[j] - phases[i] - lags[i]));
    if (matrix.reduce((trace, row, i) => trace + row[i], 0) <= 0) return null;
    const isHeld = growthRate(matrix) <= -0.1 * least && stiffness(matrix) >= least;
    return isHeld ? { lags, phases, mismatch } : null;
  };
  const random = seededRandom(1, "brute-force");
  const angle = () => TURN * (random() - 0.5);
  const found = [];
  for (let k = 0; k < starts; k++) {
    const lags = system.lags.map((lag, i) => (nodes.includes(i) ? angle() : lag));
    const phases = target.map((phase) => [phase, 0, angle(), phase + angle() / 3][k % 4]);
    found.push(stateAt(lags, phases, Infinity) ?? []);
  }
  const ranked = found.flat().sort((a, b) => a.mismatch - b.mismatch);
  const refined = ranked.slice(0, 5).map((state) => {
    for (let stride = 0.3, rounds = 0; stride > 2e-3 && rounds < 60; rounds++) {
      const from = state;
      for (const i of nodes) {
        for (const step of [stride, -stride]) {
          const lags = state.lags.with(i, state.lags[i] + step);
          state = stateAt(lags, state.phases, state.mismatch) ?? state;
        }
      }
      if (state === from) stride /= 2;
    }
    return state.mismatch;
  });
  return Math.min(...refined);
}
