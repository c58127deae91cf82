import { seededRandom } from "../random.js";
import { addScaled, dot, norm, scale } from "../solve/vector.js";

const MOST_STEPS = 400;
/** The value is final once this many further steps raise it by less than this share. */
const [PATIENCE, SETTLED] = [8, 1e-11];

/**
 * The largest eigenvalue of a symmetric operator without negative ones, from below, by Lanczos's
 * method. Lost orthogonality only repeats eigenvalues, so no basis is kept.
 */
export function largestEigenvalue(apply: (x: Float64Array) => Float64Array, size: number) {
  const random = seededRandom(1, "lanczos");
  let vector: Float64Array = new Float64Array(size).map(() => random() - 0.5);
  let previous: Float64Array = new Float64Array(size);
  scale(vector, 1 / norm(vector));
  const diagonal: number[] = [];
  const beside = [0];
  const values: number[] = [];
  for (let k = 0; k < MOST_STEPS; k++) {
    const next = apply(vector);
    addScaled(next, -beside[k], previous);
    diagonal.push(dot(next, vector));
    addScaled(next, -diagonal[k], vector);
    beside.push(norm(next));
    const value = largestOfTridiagonal(diagonal, beside);
    values.push(value);
    const rise = k < PATIENCE ? Infinity : value - values[k - PATIENCE];
    if (Math.min(rise, beside[k + 1]) <= SETTLED * value) return { value, settled: true };
    scale(next, 1 / beside[k + 1]);
    [previous, vector] = [vector, next];
  }
  return { value: values[MOST_STEPS - 1], settled: false };
}

/** By bisection: x is above every eigenvalue of T if all pivots of x − T are positive. */
function largestOfTridiagonal(diagonal: readonly number[], beside: readonly number[]): number {
  let low = Math.max(...diagonal);
  let high = low + 2 * Math.max(...beside);
  for (let step = 0; step < 64; step++) {
    const x = (low + high) / 2;
    let pivot = 1;
    for (let k = 0; k < diagonal.length && pivot > 0; k++) {
      pivot = x - diagonal[k] - beside[k] * (beside[k] / pivot);
    }
    if (pivot > 0) high = x;
    else low = x;
  }
  return low;
}
