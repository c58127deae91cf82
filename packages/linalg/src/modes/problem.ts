import type { DelayEquation, Masses } from "../delay/equation.js";
import type { Root } from "../delay/polish.js";
import { balance } from "../eigen/balance.js";
import type { Complex } from "../eigen/francis.js";
import { unitExponential } from "../eigen/rightmost.js";
import { largestMagnitude, unitScale } from "../solve/vector.js";
import { entryRows, type SparseMatrix, sparseFromTriplets } from "../sparse.js";

/**
 * m_i x_i'' + d_i x_i' = −a_i x_i + Σ_j A_ij x_j(t − τ_ij). Its roots are the λ at which
 * T(λ) = λ² diag(m) + λ diag(d) + diag(a) − A ∘ e^{−λτ} is singular. All delays may be 0.
 */
export type SwingEquation = DelayEquation & Masses;

/** A root with Im λ ≥ 0, which stands for its conjugate too. */
export interface SwingRoot extends Complex {
  /** About how far its real part may be off. */
  readonly error: number;
  /** As {@link Root.byLink}. Only the first root has it, and it is `null` if the vectors do not converge. */
  gradient?(): Root["byLink"] | null;
  /** |x_i| up to a factor, where the root came with its vector. */
  shape?(): Float64Array;
}

/** An equation in units where m_i + d_i = 1, and where the fastest pull moves a node at a rate of about 1. */
export interface Problem {
  /** Entry (i, j) is that of `plain` times exp(logScales[i] − logScales[j]). */
  readonly equation: SwingEquation;
  readonly plain: SwingEquation;
  readonly logScales: Float64Array;
  /** The unit vector of the root 0 that is left out, if there is one. */
  readonly rotation: Float64Array | null;
  /** The longest delay. */
  readonly span: number;
  /** A root here is the given equation's times this. */
  readonly factor: number;
  /** What each row was multiplied by. */
  readonly rowFactors: Float64Array;
}

/** The r ≥ 0 with m r² + d r = `pull`. */
export function rateUnder(pull: number, m: number, d: number): number {
  return pull && (2 * pull) / (d + Math.hypot(d, 2 * Math.sqrt(m) * Math.sqrt(pull)));
}

/** Σ_j |A_ij| e^{−real τ_ij}: the most that the other nodes add to row i of T, right of that line. */
export function pullsAt({ matrix, delays }: DelayEquation, real: number): Float64Array {
  const { size, rowStarts, values } = matrix;
  const sums = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      sums[i] += Math.abs(values[k]) * (delays[k] ? Math.exp(-real * delays[k]) : 1);
    }
  }
  return sums;
}

/** The largest d / m, or 0 without inertia. It is the rate at which a node's own speed dies out. */
export function stiffnessOf({ inertia, damping }: Masses): number {
  return largestMagnitude(inertia.map((m, i) => m && damping[i] / m));
}

/** Only an irreducible equation can be balanced. */
export function problemOf(given: SwingEquation, hasRotation: boolean, balances = true): Problem {
  const { columns, values } = given.matrix;
  const rates = pullsAt(given, 0).map((pull, i) =>
    rateUnder(Math.max(pull, Math.abs(given.decays[i])), given.inertia[i], given.damping[i]),
  );
  const factor = unitScale(largestMagnitude(rates) || stiffnessOf(given));
  const totals = given.inertia.map((m, i) => m / factor + given.damping[i]);
  const rowFactors = totals.map((total) => factor / total);
  const rows = entryRows(given.matrix);
  const plain = {
    inertia: given.inertia.map((m, i) => m / factor / totals[i]),
    damping: given.damping.map((d, i) => d / totals[i]),
    decays: given.decays.map((a, i) => a * rowFactors[i]),
    matrix: { ...given.matrix, values: values.map((value, k) => value * rowFactors[rows[k]]) },
    delays: given.delays.map((delay) => delay / factor),
  };
  // Sharing the row factors with the columns keeps a symmetric matrix symmetric.
  const shares = rowFactors.map(Math.sqrt);
  const shared = {
    ...given.matrix,
    values: values.map((value, k) => value * (shares[rows[k]] * shares[columns[k]])),
  };
  const balanced = balances ? balance(shared) : null;
  const logScales = shares.map((share, i) => (balanced?.logScales[i] ?? 0) - Math.log(share));
  return {
    equation: { ...plain, matrix: balanced?.matrix ?? shared },
    plain,
    logScales,
    rotation: hasRotation ? unitExponential(logScales) : null,
    span: largestMagnitude(plain.delays),
    factor,
    rowFactors,
  };
}

/** Whether there is a second root 0, since nothing damps a common speed. It counts as part of the rotation. */
export function drifts({ rotation, span, equation }: Problem): boolean {
  return rotation !== null && span === 0 && !equation.damping.some(Boolean);
}

/** How many unknowns the equation has in first order. */
export function orderOf({ inertia }: Masses): number {
  return inertia.reduce((count, m) => count + (m ? 2 : 1), 0);
}

export interface FirstOrder {
  /** It acts on the x, and then on the speeds of the nodes with inertia. */
  readonly matrix: SparseMatrix;
  /** The row in which each node's pulls stand. */
  readonly pulled: Int32Array;
  readonly rotation: Float64Array | null;
}

/** An equation without delays as z' = J z. */
export function firstOrderOf({ equation, rotation }: Problem): FirstOrder {
  const { inertia, damping, decays, matrix } = equation;
  const [rows, columns, values]: number[][] = [[], [], []];
  const add = (i: number, j: number, value: number) => {
    rows.push(i);
    columns.push(j);
    values.push(value);
  };
  let size = matrix.size;
  const pulled = Int32Array.from(inertia, (m, i) => (m ? size++ : i));
  pulled.forEach((row, i) => {
    const m = inertia[i];
    add(row, i, -decays[i] / (m || 1));
    for (let k = matrix.rowStarts[i]; k < matrix.rowStarts[i + 1]; k++) {
      add(row, matrix.columns[k], matrix.values[k] / (m || 1));
    }
    if (!m) return;
    add(i, row, 1);
    add(row, row, -damping[i] / m);
  });
  return {
    matrix: sparseFromTriplets({ size, rows, columns, values }),
    pulled,
    rotation: rotation && new Float64Array(size).map((_, i) => rotation[i] ?? 0),
  };
}

/** |x_i| in the given equation, with the largest 1, from the two parts of a vector of the problem. */
export function amplitudesOf({ logScales }: Problem, real: Float64Array, imaginary: Float64Array) {
  const logs = logScales.map((log, i) => Math.log(Math.hypot(real[i], imaginary[i] ?? 0)) - log);
  const top = logs.reduce((a, b) => Math.max(a, b));
  return logs.map((log) => Math.exp(log - top));
}

/** What is asked of a search, in the units of its equation. */
export interface Request {
  /** How many roots are wanted. */
  readonly count: number;
  /** The sign of a real part beyond this is of use even without the roots. */
  readonly margin: number;
  /** That sign, if it is known already. */
  readonly sign: Leading["sign"];
  /** The most multiplications for that sign, and then for the roots. */
  readonly signBudget: number;
  readonly rateBudget: number;
}

/** What a search found. */
export interface Leading {
  /** The rightmost roots in order, each as often as it repeats. No other lies right of them. */
  readonly roots: readonly SwingRoot[];
  /** Whether they are as many as were wanted, or all that there are. */
  readonly isComplete: boolean;
  /** If they are not: no other root lies right of this, where that says more than the last of them. */
  readonly cleared?: number;
  /** 1 if some root lies right of the margin, −1 if all lie left of minus it, and 0 if neither was shown. */
  readonly sign: -1 | 0 | 1;
}
