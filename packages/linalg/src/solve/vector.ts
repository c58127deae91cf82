import { InputError } from "../errors.js";

/** xᵀy. Two running sums hide the latency of an addition. */
export function dot(x: Float64Array, y: Float64Array): number {
  const size = x.length;
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 1 < size; i += 2) {
    even += x[i] * y[i];
    odd += x[i + 1] * y[i + 1];
  }
  return even + odd + (i < size ? x[i] * y[i] : 0);
}

/** ‖x‖₂. */
export function norm(x: Float64Array): number {
  return Math.sqrt(dot(x, x));
}

/** ‖x‖₂ / √N. */
export function rootMeanSquare(x: Float64Array): number {
  return Math.sqrt(dot(x, x) / x.length);
}

/** ‖x‖∞, which is NaN if an entry is. */
export function largestMagnitude(x: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(x[i]));
  return largest;
}

/** y += a x. */
export function addScaled(y: Float64Array, a: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] += a * x[i];
}

/** x *= a. */
export function scale(x: Float64Array, a: number): void {
  for (let i = 0; i < x.length; i++) x[i] *= a;
}

/** x *= a, entry by entry. */
export function multiply(x: Float64Array, a: Float64Array): void {
  for (let i = 0; i < x.length; i++) x[i] *= a[i];
}

export function sum(x: Float64Array): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i];
  return total;
}

/** Subtracts the mean from x, and returns that mean. */
export function removeMean(x: Float64Array): number {
  const mean = sum(x) / x.length;
  for (let i = 0; i < x.length; i++) x[i] -= mean;
  return mean;
}

/** The power of two that brings `magnitude` near 1. Scaling by it rounds nothing. */
export function unitScale(magnitude: number): number {
  return magnitude > 0 ? 2 ** Math.min(1000, -Math.round(Math.log2(magnitude))) : 1;
}

export function checkLength({ length }: ArrayLike<number>, expected: number, what: string): void {
  if (length === expected) return;
  throw new InputError("wrong-length", `There are ${length} ${what}. Give ${expected}.`, {
    expected,
    found: length,
  });
}
