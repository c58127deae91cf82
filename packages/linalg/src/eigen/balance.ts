// Osborne's balancing, by Newton's method as in Cohen, Mądry, Tsipras and Vladu (2017). The usual
// sweeps over rows stop at once on a chain that pulls harder one way, where each row looks balanced.
import { orNull } from "../errors.js";
import { laplacianSolver } from "../solve/laplacian.js";
import { addScaled, largestMagnitude } from "../solve/vector.js";
import { entryRows, isSymmetric, type SparseMatrix, sparseFromTriplets } from "../sparse.js";

/** B = D A D⁻¹, with D = diag(exp `logScales`). It has the eigenvalues of A. */
export interface Balanced {
  readonly matrix: SparseMatrix;
  readonly logScales: Float64Array;
}

const MOST_STEPS = 40;
/** A step that changes no scale by more than e to this power gains nothing for the eigenvalues. */
const NEGLIGIBLE = 1;
const SOLVER = { tolerance: 1e-6, maxWork: 1e9 };

/**
 * Scales A so that Σ|B_ij| is about least. If A drifts one way, rounding moves its eigenvalues by
 * an amount that grows exponentially with its size, while B is nearly symmetric.
 */
export function balance(matrix: SparseMatrix): Balanced {
  let best = { matrix, logScales: new Float64Array(matrix.size) };
  if (isSymmetric(matrix)) return best;
  const rows = entryRows(matrix);
  const { columns } = matrix;
  const mass = ({ values }: SparseMatrix) =>
    values.reduce(
      (total, value, k) => (rows[k] === columns[k] ? total : total + Math.abs(value)),
      0,
    );
  for (let count = 0; count < MOST_STEPS; count++) {
    const step = newtonStep(best.matrix, rows);
    if (!step || largestMagnitude(step) <= NEGLIGIBLE) break;
    const from = best;
    const before = mass(from.matrix);
    for (let share = 1; share >= 1 / 16 && best === from; share /= 2) {
      const logScales = from.logScales.slice();
      addScaled(logScales, share, step);
      const values = matrix.values.map(
        (value, k) => value && value * Math.exp(logScales[rows[k]] - logScales[columns[k]]),
      );
      const trial = { ...matrix, values };
      if (mass(trial) < before) best = { matrix: trial, logScales };
    }
    if (best === from) break;
  }
  return best;
}

/** The Hessian of Σ|B_ij| in the log scales is the Laplacian of |B| + |B|ᵀ. */
function newtonStep(
  { size, columns, values }: SparseMatrix,
  rows: Int32Array,
): Float64Array | null {
  const count = rows.length;
  const hessian = {
    size,
    rows: new Int32Array(count + size),
    columns: new Int32Array(count + size),
    values: new Float64Array(count + size),
    mirror: true,
  };
  hessian.rows.set(rows);
  hessian.columns.set(columns.subarray(0, count));
  for (let i = 0; i < size; i++) hessian.rows[count + i] = hessian.columns[count + i] = i;
  const descent = new Float64Array(size);
  for (let k = 0; k < count; k++) {
    if (rows[k] === columns[k]) continue;
    const weight = Math.abs(values[k]);
    hessian.values[k] = -weight;
    hessian.values[count + rows[k]] += weight;
    hessian.values[count + columns[k]] += weight;
    descent[rows[k]] -= weight;
    descent[columns[k]] += weight;
  }
  return orNull(() => laplacianSolver(sparseFromTriplets(hessian), SOLVER).solve(descent).x);
}
