// The QR iteration with Wilkinson's shift on a complex Hessenberg matrix: Golub and Van Loan, section 7.5.
import { largestMagnitude } from "../solve/vector.js";
import type { Spectrum } from "./francis.js";

const SWEEPS_PER_VALUE = 40;
/** After this many sweeps with no eigenvalue found, one odd shift breaks the cycle. */
const STALL = 10;

/** The eigenvalues of the upper Hessenberg matrix `re` + i `im`, given row by row and overwritten. */
export function complexEigenvalues(re: Float64Array, im: Float64Array, n: number): Spectrum | null {
  const rounding = Number.EPSILON * Math.max(largestMagnitude(re), largestMagnitude(im));
  if (!Number.isFinite(rounding)) return null;
  const sizeAt = (at: number) => Math.abs(re[at]) + Math.abs(im[at]);
  const turns = new Float64Array(4 * n);
  for (let last = n - 1, sweeps = SWEEPS_PER_VALUE * n, stalled = 0; last > 0; ) {
    let first = last;
    while (first > 0 && sizeAt(first * n + first - 1) > rounding) first--;
    if (first === last) {
      last--;
      stalled = 0;
      continue;
    }
    if (sweeps-- === 0) return null;
    const corner = last * n + last;
    const shift = nearEigenvalue(re, im, n, corner);
    if (++stalled % STALL === 0) shift[0] += 0.75 * sizeAt(corner - 1);
    const move = (sign: number) => {
      for (let k = first; k <= last; k++) {
        re[k * n + k] += sign * shift[0];
        im[k * n + k] += sign * shift[1];
      }
    };
    move(-1);
    for (let k = first; k < last; k++) {
      const at = k * n + k;
      const length = Math.hypot(re[at], im[at], re[at + n], im[at + n]);
      const turn = turns.subarray(4 * k, 4 * k + 4);
      turn[0] = re[at] / length;
      turn[1] = im[at] / length;
      turn[2] = re[at + n] / length;
      turn[3] = im[at + n] / length;
      rotate(re, im, at, n, 1, last - k + 1, turn, -1);
    }
    for (let k = first; k < last; k++) {
      rotate(re, im, first * n + k, 1, n, k - first + 2, turns.subarray(4 * k, 4 * k + 4), 1);
    }
    move(1);
  }
  const diagonal = (part: Float64Array) => new Float64Array(n).map((_, k) => part[k * n + k]);
  return { real: diagonal(re), imaginary: diagonal(im) };
}

/** (x, y) ← (c x + s y, c̄ y − s̄ x) on `count` pairs that lie `apart`. `sign` −1 conjugates c and s. */
function rotate(
  re: Float64Array,
  im: Float64Array,
  from: number,
  apart: number,
  stride: number,
  count: number,
  turn: Float64Array,
  sign: number,
): void {
  const cRe = turn[0];
  const cIm = sign * turn[1];
  const sRe = turn[2];
  const sIm = sign * turn[3];
  for (let k = 0, at = from; k < count; k++, at += stride) {
    const xRe = re[at];
    const xIm = im[at];
    const yRe = re[at + apart];
    const yIm = im[at + apart];
    re[at] = cRe * xRe - cIm * xIm + sRe * yRe - sIm * yIm;
    im[at] = cRe * xIm + cIm * xRe + sRe * yIm + sIm * yRe;
    re[at + apart] = cRe * yRe + cIm * yIm - sRe * xRe - sIm * xIm;
    im[at + apart] = cRe * yIm - cIm * yRe - sRe * xIm + sIm * xRe;
  }
}

/** Of the eigenvalues d + h ± √(h² + b c) of [[a, b], [c, d]], with h = (a − d) / 2, the one nearer to d. */
function nearEigenvalue(re: Float64Array, im: Float64Array, n: number, d: number): number[] {
  const [a, b, c] = [d - n - 1, d - n, d - 1];
  const [hRe, hIm] = [(re[a] - re[d]) / 2, (im[a] - im[d]) / 2];
  const x = hRe * hRe - hIm * hIm + re[b] * re[c] - im[b] * im[c];
  const y = 2 * hRe * hIm + re[b] * im[c] + im[b] * re[c];
  const [size, angle] = [Math.sqrt(Math.hypot(x, y)), Math.atan2(y, x) / 2];
  const [rootRe, rootIm] = [size * Math.cos(angle), size * Math.sin(angle)];
  const sign = rootRe * hRe + rootIm * hIm > 0 ? -1 : 1;
  return [re[d] + hRe + sign * rootRe, im[d] + hIm + sign * rootIm];
}
