// Newton's method on the characteristic matrix itself: λ ← λ − yᵀT x / yᵀT' x, with x and y from
// inverse iteration.
import type { Complex } from "../eigen/francis.js";
import { seededRandom } from "../random.js";
import { type Factors, factorsOf } from "../solve/dense-lu.js";
import { dot, norm, scale } from "../solve/vector.js";
import { type SparseMatrix, sparseProduct } from "../sparse.js";
import { characteristic, delayed, embedded } from "./characteristic.js";
import { type DelayEquation, type Masses, modulus, Pattern, quotient } from "./equation.js";

export interface Root extends Complex {
  /** About how far rounding and the last step leave it from the true root. */
  readonly error: number;
  /** ∂ Re λ / ∂c, for a further term c (x_j(t − delay) − x_i) in row i. With j = −1 it is −c x_i. */
  byLink(i: number, j: number, delay: number): number;
}

const MOST_STEPS = 8;
/** Further steps aside from a root at which T is too singular to factor, for entries of about 1. */
export const OFFSETS = [0, 1e-15, 1e-14, 1e-13, 1e-11, 1e-9, 1e-7, 1e-5];

/**
 * The root next to `guess`, or `null` if T cannot be factored. Entry (i, j) of the equation is that
 * of the true one times exp(logScales[i] − logScales[j]). With `hasRotation`, exp(logScales) is u.
 */
export function polish(
  equation: DelayEquation & Partial<Masses>,
  logScales: Float64Array,
  hasRotation: boolean,
  guess: Complex,
): Root | null {
  const top = logScales.reduce((a, b) => Math.max(a, b));
  const pivot = hasRotation ? logScales.indexOf(top) : -1;
  const rotation = logScales.map((value) => Math.exp(value - top));
  const pattern = new Pattern(equation.matrix, pivot);
  const { size } = pattern;
  const isComplex = guess.imaginary !== 0;
  const random = seededRandom(1, "inverse iteration");
  const start = new Float64Array(isComplex ? 2 * size : size).map(() => random() - 0.5);
  let best: Root | null = null;
  let { real, imaginary } = guess;
  for (let count = 0, tries = 0; count < MOST_STEPS && tries < OFFSETS.length; ) {
    const at = { real: real + 1e-10 * Math.abs(real) + OFFSETS[tries], imaginary };
    const parts = characteristic(equation, pattern, pivot, rotation, at);
    const [matrix, slope] = [0, 2].map((k) =>
      embedded(pattern, parts[k], isComplex && parts[k + 1]),
    );
    const lu = factorsOf(matrix);
    if (!lu) return null;
    if (lu.singular) {
      tries++;
      continue;
    }
    const { right, left, moved } = nullVectors(lu, slope, start);
    const weight = inner(left, moved, size);
    const step = quotient(inner(left, sparseProduct(matrix, right), size), weight);
    if (!Number.isFinite(modulus(step))) break;
    const rounding =
      (8 * Number.EPSILON * magnitude(matrix, left, right, equation)) / modulus(weight);
    [real, imaginary] = [at.real - step.real, at.imaginary - step.imaginary];
    const error = rounding + modulus(step);
    if (!best || error < best.error) {
      const byLink = linkSlopes({ right, left, weight, at, pivot, logScales });
      best = { real, imaginary: Math.abs(imaginary), error, byLink };
    }
    if (modulus(step) <= rounding + 2 * OFFSETS[tries] + 1e-8 * Math.abs(real)) break;
    count++;
  }
  return best;
}

/** x, the conjugate of y, and T' x. Of a repeated root's left vectors, y is one that belongs to x. */
function nullVectors(lu: Factors, slope: SparseMatrix, start: Float64Array) {
  const unit = (x: Float64Array) => {
    scale(x, 1 / norm(x));
    return x;
  };
  const right = unit(lu.solve(sparseProduct(slope, unit(lu.solve(start)))));
  const moved = sparseProduct(slope, right);
  return { right, moved, left: unit(lu.solveTransposed(moved)) };
}

/** Σ conj(a_i) b_i. */
function inner(a: Float64Array, b: Float64Array, size: number): Complex {
  let imaginary = 0;
  for (let i = size; i < a.length; i++) imaginary += a[i - size] * b[i] - a[i] * b[i - size];
  return { real: dot(a, b), imaginary };
}

/** The size of the terms in yᵀT x. Those of the diagonal may have cancelled, so a counts too. */
function magnitude(
  { size, rowStarts, columns, values }: SparseMatrix,
  left: Float64Array,
  right: Float64Array,
  { decays }: DelayEquation,
): number {
  let total = 0;
  for (let i = 0; i < size; i++) {
    let sum = Math.abs(decays[i % decays.length] * right[i]);
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++)
      sum += Math.abs(values[k] * right[columns[k]]);
    total += Math.abs(left[i]) * sum;
  }
  return total;
}

interface Vectors {
  readonly right: Float64Array;
  readonly left: Float64Array;
  /** yᵀT' x. */
  readonly weight: Complex;
  readonly at: Complex;
  readonly pivot: number;
  readonly logScales: Float64Array;
}

/** δλ = −yᵀ δT x / yᵀT' x. The vectors stay scaled, since those of the true equation can overflow. */
function linkSlopes({ right, left, weight, at, pivot, logScales }: Vectors): Root["byLink"] {
  const size = logScales.length;
  const terms = new Float64Array(6);
  return (i, j, delay) => {
    delayed(at, delay, terms);
    let [real, imaginary] = [0, 0];
    const add = (node: number, c: number, d: number) => {
      const factor = Math.exp(logScales[i] - logScales[node]);
      const [a, b] = [right[node], right[size + node] ?? 0];
      real += factor * (a * c - b * d);
      imaginary += factor * (a * d + b * c);
    };
    if (i !== pivot) add(i, -1, 0);
    if (j >= 0 && j !== pivot) add(j, terms[0], terms[1]);
    if (j >= 0 && pivot >= 0) add(pivot, -terms[2], -terms[3]);
    const y = quotient({ real: left[i], imaginary: -(left[size + i] ?? 0) }, weight);
    return y.real * real - y.imaginary * imaginary;
  };
}
