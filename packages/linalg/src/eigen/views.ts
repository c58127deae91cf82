// Arnoldi's method sees the edge of a spectrum. Each view brings another part of it to that edge.
import { type Factorization, factorize } from "../solve/lu.js";
import { withDiagonal } from "../solve/patterns.js";
import { type SparseMatrix, sparseProduct, sparseTranspose } from "../sparse.js";
import type { ArnoldiOptions, RitzValue } from "./arnoldi.js";
import type { Complex } from "./francis.js";

/** An estimate of an eigenvalue of A. Were A normal, one would lie within `error` of it. */
export interface Estimate extends Complex, Pick<RitzValue, "vector"> {
  readonly error: number;
  readonly converged: boolean;
}

/** An operator with the eigenvectors of A, whose entries are of size 1 at most. */
export interface View extends Pick<ArnoldiOptions, "apply" | "priority"> {
  readonly applyTransposed: ArnoldiOptions["apply"];
  /** The multiplications in one `apply`. */
  readonly cost: number;
  estimate(value: RitzValue): Estimate;
}

/** An estimate has converged when it is exact for a matrix about this close to A. */
export const RESIDUAL = 1e-11;

/** A itself, which shows eigenvalues that stand apart by a fair share of the whole spectrum. */
export function plainView(matrix: SparseMatrix): View {
  let transpose: SparseMatrix | undefined;
  return {
    cost: 2 * matrix.values.length,
    apply: (x, out) => sparseProduct(matrix, x, out),
    applyTransposed(x, out) {
      transpose ??= sparseTranspose(matrix);
      sparseProduct(transpose, x, out);
    },
    priority: (value) => value.real,
    estimate: (value) => ({
      ...value,
      error: value.residual,
      converged: value.residual <= RESIDUAL,
    }),
  };
}

/**
 * Makes views (σ − A)⁻¹, which spread out the eigenvalues near σ. Each replaces the one before.
 * It gives `null` if factoring would take more than `maxWork`, or if σ is an eigenvalue.
 */
export function invertedViews(
  source: SparseMatrix,
  maxWork: number,
): (shift: number) => (View & { readonly work: number }) | null {
  const { matrix, places } = withDiagonal(source);
  let factors: Factorization | null = null;
  return (shift) => {
    const values = matrix.values.map((value) => -value);
    for (const place of places) values[place] += shift;
    if (factors) factors.refactor(values);
    else factors = factorize({ ...matrix, values }, { maxWork });
    const lu = factors;
    if (!lu || lu.singular) return null;
    return {
      work: lu.work,
      cost: 2 * lu.fill,
      apply: (x, out) => lu.solve(x, out),
      applyTransposed: (x, out) => lu.solveTransposed(x, out),
      priority: (value) => Math.hypot(value.real, value.imaginary),
      estimate({ real, imaginary, residual, vector }) {
        // λ = σ − 1/μ.
        const modulus = Math.hypot(real, imaginary);
        return {
          vector,
          real: shift - real / modulus ** 2,
          imaginary: imaginary / modulus ** 2,
          error: residual < modulus ? residual / (modulus * (modulus - residual)) : Infinity,
          converged: residual <= RESIDUAL * modulus,
        };
      },
    };
  };
}
