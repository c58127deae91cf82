// The shapes x with T(λ) x = 0, by inverse iteration.
import { characteristic, embedded } from "../delay/characteristic.js";
import { modulus, Pattern, quotient } from "../delay/equation.js";
import { OFFSETS } from "../delay/polish.js";
import { orthogonalize, orthogonalizeComplex } from "../eigen/basis.js";
import type { Complex } from "../eigen/francis.js";
import { seededRandom } from "../random.js";
import { factorsOf } from "../solve/dense-lu.js";
import { addScaled, largestMagnitude, norm, removeMean, scale } from "../solve/vector.js";
import { sparseProduct } from "../sparse.js";
import { SAME } from "./order.js";
import { amplitudesOf, type Problem, problemOf, type SwingEquation } from "./problem.js";

/**
 * Up to `most` independent vectors of a root, and at least one. `null` if T cannot be factored. The
 * entry at the rotation's largest is λ times the part along the rotation.
 */
export function nullVectors(problem: Problem, root: Complex, most: number): Float64Array[] | null {
  const { equation, rotation, logScales } = problem;
  const pivot = rotation ? rotation.indexOf(largestMagnitude(rotation)) : -1;
  const pattern = new Pattern(equation.matrix, pivot);
  const random = seededRandom(1, "shapes");
  for (const offset of OFFSETS) {
    const at = { ...root, real: root.real + 1e-11 * modulus(root) + offset };
    const parts = characteristic(equation, pattern, pivot, rotation ?? logScales, at);
    const [matrix, slope] = [0, 2].map((k) =>
      embedded(pattern, parts[k], root.imaginary !== 0 && parts[k + 1]),
    );
    const lu = factorsOf(matrix);
    if (!lu) return null;
    if (lu.singular) continue;
    const vectors: Float64Array[] = [];
    while (vectors.length < Math.min(most, pattern.size)) {
      let x: Float64Array = new Float64Array(matrix.size).map(() => random() - 0.5);
      for (let step = 0; step < 2; step++) {
        x = lu.solve(step ? sparseProduct(slope, x) : x);
        if (root.imaginary) orthogonalizeComplex(x, vectors);
        else orthogonalize(x, vectors, vectors.length);
        scale(x, 1 / norm(x));
      }
      const distance = norm(sparseProduct(matrix, x)) / norm(sparseProduct(slope, x));
      if (vectors.length > 0 && !(distance <= SAME * modulus(root) + 1e-12 + 2 * offset)) break;
      vectors.push(x);
    }
    if (Number.isFinite(norm(vectors[0]))) return vectors;
  }
  return null;
}

/**
 * |x_i| for each of these roots, with the largest 1, or `null` where T cannot be factored. The rows of
 * the equation must sum to zero. A root that repeats gets another of its shapes each time.
 */
export function shapesOf(
  equation: SwingEquation,
  roots: readonly Complex[],
): (Float64Array | null)[] {
  const problem = problemOf(equation, true, false);
  const shapes: (Float64Array | null)[] = [];
  while (shapes.length < roots.length) {
    const root = roots[shapes.length];
    const differs = (other: Complex) =>
      Math.hypot(other.real - root.real, other.imaginary - root.imaginary) > SAME * modulus(root);
    const rest = roots.slice(shapes.length);
    const copies = rest.some(differs) ? rest.findIndex(differs) : rest.length;
    const at = { real: root.real * problem.factor, imaginary: root.imaginary * problem.factor };
    const vectors = nullVectors(problem, at, copies);
    for (let k = 0; k < copies; k++)
      shapes.push(vectors && shapeOf(problem, at, vectors[k % vectors.length]));
  }
  return shapes;
}

function shapeOf(problem: Problem, root: Complex, vector: Float64Array): Float64Array {
  const rotation = problem.rotation as Float64Array;
  const [size, pivot] = [rotation.length, rotation.indexOf(largestMagnitude(rotation))];
  const parts: Float64Array[] = [0, size].map((from) =>
    rotation.map((_, i) => (i === pivot ? 0 : (vector[from + i] ?? 0))),
  );
  const turn = quotient({ real: vector[pivot], imaginary: vector[size + pivot] ?? 0 }, root);
  if (modulus(root) > 0) {
    addScaled(parts[0], turn.real, rotation);
    addScaled(parts[1], turn.imaginary, rotation);
  } else {
    // At a second root 0 any rotation may be added, so take the least.
    const phases = parts[0].map((part, i) => part / rotation[i]);
    removeMean(phases);
    parts[0] = phases.some(Boolean) ? phases.map((phase, i) => phase * rotation[i]) : rotation;
  }
  return amplitudesOf(problem, parts[0], parts[1]);
}
