// Sorensen (1992), "Implicit application of polynomial filters in a k-step Arnoldi method".
import type { Random } from "../random.js";
import { addScaled, largestMagnitude, norm, scale } from "../solve/vector.js";
import { orthogonalize, removeParts, rotateBasis } from "./basis.js";
import { blockStart, type Complex, hessenbergEigenvalues, shiftedSweep } from "./francis.js";
import type { ComplexVector } from "./vectors.js";

/** An estimate θ of an eigenvalue, with ‖A x − θ x‖ for its unit vector x. It stands for θ̄ too. */
export interface RitzValue extends Complex {
  readonly residual: number;
  /** x, which can be had only until the next restart. */
  vector(): ComplexVector;
}

export interface ArnoldiOptions {
  readonly size: number;
  /** Writes A x to `out`. */
  readonly apply: (x: Float64Array, out: Float64Array) => void;
  /** An orthonormal basis of a space that A or Aᵀ keeps. The work is orthogonal to it, which leaves out its eigenvalues. */
  readonly excluded: readonly Float64Array[];
  /** The most vectors to hold. */
  readonly width: number;
  /** A restart keeps the Ritz values for which this is largest. */
  readonly priority: (value: Complex) => number;
  readonly random: Random;
}

/**
 * Yields ever better Ritz values, the most wanted first, once per restart. It ends if they fail to
 * compute, or when they are exact because the vectors span the whole space.
 */
export function* arnoldi(options: ArnoldiOptions): Generator<RitzValue[], void> {
  const { size, apply, excluded, priority, random } = options;
  const dimension = size - excluded.length;
  const m = Math.min(options.width, dimension);
  const basis = Array.from({ length: m + 1 }, () => new Float64Array(size));
  // A V = V H + β v eₘᵀ, with β kept in an extra row of H.
  const h = new Float64Array((m + 1) * m);

  /** Turns `basis[j]` into the next unit vector, and returns its former coordinates. */
  const adopt = (j: number): Float64Array => {
    const w = basis[j];
    removeParts(w, excluded);
    const before = norm(w);
    const parts = orthogonalize(w, basis, j);
    if (j === dimension || parts[j] <= 8 * Number.EPSILON * before) {
      // The vectors so far span an invariant subspace. Go on in a fresh direction.
      parts[j] = 0;
      if (j === dimension) return parts;
      for (let i = 0; i < size; i++) w[i] = random() - 0.5;
      adopt(j);
      return parts;
    }
    removeParts(w, excluded);
    scale(w, 1 / parts[j]);
    return parts;
  };

  adopt(0);
  for (let kept = 0; ; ) {
    for (let j = kept; j < m; j++) {
      apply(basis[j], basis[j + 1]);
      const parts = adopt(j + 1);
      for (let i = 0; i <= j + 1; i++) h[i * m + j] = parts[i];
    }
    const beta = h[m * m + m - 1];
    const values = Number.isFinite(largestMagnitude(h)) && ritzValues(h, m, beta, basis);
    if (!values) return;
    yield values.sort((a, b) => priority(b) - priority(a));
    if (m === dimension) return;

    const q = new Float64Array(m * m);
    for (let i = 0; i < m; i++) q[i * m + i] = 1;
    kept = filterUnwanted(h, m, values, q);
    rotateBasis(basis, q, m, kept + 1);
    scale(basis[kept], h[kept * m + kept - 1]);
    addScaled(basis[kept], beta * q[(m - 1) * m + kept - 1], basis[m]);
    h.fill(0, kept * m);
    h[kept * m + kept - 1] = adopt(kept)[kept];
  }
}

/** Applies the less wanted half of the Ritz values as shifts. Returns the number of vectors left. */
function filterUnwanted(h: Float64Array, m: number, values: RitzValue[], q: Float64Array): number {
  let kept = 0;
  let wanted = 0;
  while (kept < m / 2 - 1) kept += values[wanted++].imaginary === 0 ? 1 : 2;
  const rounding = Number.EPSILON * largestMagnitude(h);
  // The least converged go first, which tempers the forward instability of QR steps.
  for (const shift of values.slice(wanted).sort((a, b) => b.residual - a.residual)) {
    for (let last = m - 1; last > 0; ) {
      const first = blockStart(h, m, last, rounding);
      shiftedSweep(h, m, first, last, shift, shift.imaginary !== 0, q);
      last = first - 1;
    }
  }
  return kept;
}

function ritzValues(
  h: Float64Array,
  m: number,
  beta: number,
  basis: Float64Array[],
): RitzValue[] | null {
  const spectrum = hessenbergEigenvalues(h.slice(0, m * m), m);
  if (!spectrum) return null;
  const values: RitzValue[] = [];
  for (let i = 0; i < m; i++) {
    const value = { real: spectrum.real[i], imaginary: spectrum.imaginary[i] };
    if (value.imaginary < 0) continue;
    const [x, y] = hessenbergVector(h, m, value);
    const length = Math.hypot(norm(x), norm(y));
    const last = Math.hypot(x[m - 1], y[m - 1]) / length;
    const combined = (weights: Float64Array) => {
      const sum = new Float64Array(basis[0].length);
      for (let j = 0; j < m; j++) addScaled(sum, weights[j] / length, basis[j]);
      return sum;
    };
    values.push({
      ...value,
      residual: beta * (Number.isNaN(last) ? 1 : last),
      vector: () => [combined(x), combined(y)],
    });
  }
  return values;
}

/** An eigenvector of H, or of H + i `imaginary`, by one step of inverse iteration in complex numbers. */
export function hessenbergVector(
  h: Float64Array,
  m: number,
  value: Complex,
  imaginary?: Float64Array,
): ComplexVector {
  const re = h.slice(0, m * m);
  const im = imaginary?.slice() ?? new Float64Array(m * m);
  const rounding = Number.EPSILON * largestMagnitude(re) || 1;
  for (let i = 0; i < m; i++) {
    re[i * m + i] -= value.real;
    im[i * m + i] -= value.imaginary;
  }
  // H − θ = L U with row exchanges, which leaves 1 / U_ii on the diagonal.
  for (let i = 0; i < m; i++) {
    const at = i * m + i;
    const end = i * m + m;
    if (
      i + 1 < m &&
      Math.abs(re[at + m]) + Math.abs(im[at + m]) > Math.abs(re[at]) + Math.abs(im[at])
    ) {
      for (let k = at; k < end; k++) {
        [re[k], re[k + m]] = [re[k + m], re[k]];
        [im[k], im[k + m]] = [im[k + m], im[k]];
      }
    }
    if (Math.abs(re[at]) + Math.abs(im[at]) < rounding) re[at] = rounding;
    const square = re[at] ** 2 + im[at] ** 2;
    re[at] /= square;
    im[at] /= -square;
    if (i + 1 === m) break;
    const a = re[at + m] * re[at] - im[at + m] * im[at];
    const b = re[at + m] * im[at] + im[at + m] * re[at];
    for (let k = at + 1; k < end; k++) {
      re[k + m] -= a * re[k] - b * im[k];
      im[k + m] -= a * im[k] + b * re[k];
    }
  }
  const x = new Float64Array(m);
  const y = new Float64Array(m);
  for (let i = m - 1; i >= 0; i--) {
    let a = rounding;
    let b = 0;
    for (let j = i + 1; j < m; j++) {
      a -= re[i * m + j] * x[j] - im[i * m + j] * y[j];
      b -= re[i * m + j] * y[j] + im[i * m + j] * x[j];
    }
    x[i] = a * re[i * m + i] - b * im[i * m + i];
    y[i] = a * im[i * m + i] + b * re[i * m + i];
  }
  return [x, y];
}
