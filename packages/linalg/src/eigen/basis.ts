// Work on a basis of long vectors is bound by memory, so each pass takes four of them at a time.
import { addScaled, dot, norm } from "../solve/vector.js";

/** Makes `w` orthogonal to orthonormal vectors, and returns its parts along them and what is left. */
export function orthogonalize(w: Float64Array, basis: Float64Array[], count: number): Float64Array {
  const parts = new Float64Array(count + 1);
  const remove = (i: number) => {
    const part = dot(basis[i], w);
    addScaled(w, -part, basis[i]);
    parts[i] += part;
  };
  // Most of an Arnoldi vector lies along the last two. Without them, one pass nearly always serves.
  for (let i = Math.max(0, count - 2); i < count; i++) remove(i);
  let length = norm(w);
  // A second pass is needed only after cancellation, and is then enough (Daniel et al. 1976).
  for (let pass = 0; pass < 2; pass++) {
    let i = 0;
    for (; i + 4 <= count; i += 4) {
      const four = basis.slice(i, i + 4);
      const found = dotFour(four, w);
      for (let k = 0; k < 4; k++) parts[i + k] += found[k];
      addFour(
        w,
        four,
        found.map((part) => -part),
        0,
      );
    }
    for (; i < count; i++) remove(i);
    const before = length;
    length = norm(w);
    if (length > Math.SQRT1_2 * before) break;
  }
  parts[count] = length;
  return parts;
}

/** The same for complex vectors, which hold their real and then their imaginary parts. Each part is two numbers. */
export function orthogonalizeComplex(
  w: Float64Array,
  basis: readonly Float64Array[],
): Float64Array {
  const parts = new Float64Array(2 * basis.length + 1);
  const half = w.length / 2;
  const remove = (k: number) => {
    const v = basis[k];
    let real = 0;
    let imaginary = 0;
    for (let i = 0, j = half; i < half; i++, j++) {
      real += v[i] * w[i] + v[j] * w[j];
      imaginary += v[i] * w[j] - v[j] * w[i];
    }
    for (let i = 0, j = half; i < half; i++, j++) {
      const x = v[i];
      const y = v[j];
      w[i] -= real * x - imaginary * y;
      w[j] -= real * y + imaginary * x;
    }
    parts[2 * k] += real;
    parts[2 * k + 1] += imaginary;
  };
  for (let k = Math.max(0, basis.length - 2); k < basis.length; k++) remove(k);
  let length = norm(w);
  for (let pass = 0; pass < 2; pass++) {
    for (let k = 0; k < basis.length; k++) remove(k);
    const before = length;
    length = norm(w);
    if (length > before / 2) break;
  }
  parts[2 * basis.length] = length;
  return parts;
}

/** Takes from `w` its parts along a few orthonormal vectors. */
export function removeParts(w: Float64Array, vectors: readonly Float64Array[]): void {
  for (const vector of vectors) addScaled(w, -dot(vector, w), vector);
}

/** A random unit vector has a part below exp(−this) along a given one only with a chance of about 10⁻⁶. */
export function logRarity(size: number): number {
  return Math.log(Math.sqrt(size) / 1e-6);
}

/** Rows are rotated in runs of this length, which stay in the cache. */
const RUN = 1024;

/** Replaces the first `count` vectors with those of V Q, where Q has m rows and columns. */
export function rotateBasis(basis: Float64Array[], q: Float64Array, m: number, count: number) {
  const size = basis[0].length;
  const groups = Array.from({ length: Math.ceil(m / 4) }, (_, group) => {
    const rows = [0, 1, 2, 3].map((k) => 4 * group + k);
    return {
      four: rows.map((i) => basis[Math.min(i, m - 1)]),
      weights: Array.from({ length: count }, (_, j) => rows.map((i) => (i < m ? q[i * m + j] : 0))),
    };
  });
  let runs: Float64Array[] = Array.from({ length: count }, () => new Float64Array(RUN));
  for (let start = 0; start < size; start += RUN) {
    if (size - start < RUN) runs = runs.map((run) => run.subarray(0, size - start));
    for (const run of runs) run.fill(0);
    for (const { four, weights } of groups) {
      for (let j = 0; j < count; j++) {
        if (weights[j].some((weight) => weight !== 0)) addFour(runs[j], four, weights[j], start);
      }
    }
    for (let j = 0; j < count; j++) basis[j].set(runs[j], start);
  }
}

function dotFour(four: Float64Array[], w: Float64Array): number[] {
  const a = four[0];
  const b = four[1];
  const c = four[2];
  const d = four[3];
  let alongA = 0;
  let alongB = 0;
  let alongC = 0;
  let alongD = 0;
  for (let i = 0; i < w.length; i++) {
    const value = w[i];
    alongA += a[i] * value;
    alongB += b[i] * value;
    alongC += c[i] * value;
    alongD += d[i] * value;
  }
  return [alongA, alongB, alongC, alongD];
}

/** Adds to `out` a combination of four vectors, which are read from `start` on. */
function addFour(out: Float64Array, four: Float64Array[], weights: number[], start: number): void {
  const a = four[0];
  const b = four[1];
  const c = four[2];
  const d = four[3];
  const ofA = weights[0];
  const ofB = weights[1];
  const ofC = weights[2];
  const ofD = weights[3];
  for (let i = 0, k = start; i < out.length; i++, k++) {
    out[i] += ofA * a[k] + ofB * b[k] + (ofC * c[k] + ofD * d[k]);
  }
}
