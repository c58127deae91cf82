// The roots of an equation without delays, one after another, from products with its matrix alone.
// Each search leaves out the space of the roots before, so a repeated root is found each time.
import { orthogonalize } from "../eigen/basis.js";
import { type Found, searchRightmost, slack } from "../eigen/edge-search.js";
import { searchFlow, signByFlow } from "../eigen/flow.js";
import { sensitivityOf } from "../eigen/rightmost.js";
import { type ComplexVector, shiftedBy } from "../eigen/vectors.js";
import { factorsOf } from "../solve/dense-lu.js";
import { addScaled, dot, scale } from "../solve/vector.js";
import { type SparseMatrix, sparseFromTriplets, sparseProduct } from "../sparse.js";
import { inOrder, SAME, tidied } from "./order.js";
import {
  amplitudesOf,
  firstOrderOf,
  type Leading,
  type Problem,
  type Request,
  type SwingRoot,
} from "./problem.js";

/** Each root takes a search of its own, so there is a limit to them. */
const MOST_ROOTS = 100;

/** The sign of the rightmost root, as far as the fate of a random disturbance shows it. */
export function flowSign(problem: Problem, margin: number, budget: number): Leading["sign"] {
  const { matrix, rotation } = firstOrderOf(problem);
  return signByFlow(matrix, margin, { excluded: rotation ? [rotation] : [], budget });
}

export function deflatedRoots(problem: Problem, request: Request): Leading {
  const { count, sign, signBudget, rateBudget } = request;
  const { matrix, pulled, rotation } = firstOrderOf(problem);
  const { inertia } = problem.equation;
  const swings = inertia.some(Boolean);
  const excluded = rotation ? [rotation] : [];

  const gradientOf = (found: Found) => () => {
    const vectors = found.vectors();
    const logScales = new Float64Array(matrix.size);
    pulled.forEach((row, i) => {
      logScales[row] = logScales[i] = problem.logScales[i];
    });
    const byEntry = vectors && sensitivityOf(vectors, logScales)?.byEntry;
    if (!byEntry) return null;
    return (i: number, j: number) =>
      ((j < 0 ? 0 : byEntry(pulled[i], j)) - byEntry(pulled[i], i)) / (inertia[i] || 1);
  };

  const roots: SwingRoot[] = [];
  while (roots.length < Math.min(count, MOST_ROOTS) && excluded.length < matrix.size) {
    const before = [...excluded];
    const budget = sign || roots.length > 0 ? rateBudget : Math.max(signBudget, rateBudget);
    const found = (swings ? searchFlow : searchRightmost)(matrix, { excluded: before, budget });
    if (!found) break;
    const root = tidied(found, Math.max(found.residual, slack(found.real)));
    // A swinging mode is easily overlooked, so only the decay of a random vector counts as stable.
    if (
      swings &&
      roots.length === 0 &&
      root.real < 0 &&
      (sign || flowSign(problem, 0, signBudget)) >= 0
    )
      break;
    const vector = found.right();
    const shape = () => amplitudesOf(problem, ...wholeVector(matrix, before, found, vector));
    const gradient = roots.length === 0 ? gradientOf(found) : undefined;
    for (const part of found.imaginary ? vector : [vector[0]]) {
      const unit = part.slice();
      scale(unit, 1 / orthogonalize(unit, excluded, excluded.length)[excluded.length]);
      excluded.push(unit);
      // A double real root may come as a pair that is barely complex.
      if (part === vector[0] || !root.imaginary) roots.push({ ...root, shape, gradient });
    }
  }
  const isComplete = roots.length >= count || excluded.length === matrix.size;
  return { roots: inOrder(roots).slice(0, count), isComplete, sign };
}

/** The eigenvector x + Q y, from its part x outside the space Q: (QᵀJ Q − λ) y = −QᵀJ x. */
function wholeVector(
  matrix: SparseMatrix,
  space: readonly Float64Array[],
  { real, imaginary }: Found,
  vector: ComplexVector,
): ComplexVector {
  const size = space.length;
  const within = (x: Float64Array) => {
    const moved = sparseProduct(matrix, x);
    return space.map((unit) => dot(unit, moved));
  };
  const values = space.flatMap(within);
  const [rows, columns] = [
    values.map((_, k) => k % size),
    values.map((_, k) => Math.floor(k / size)),
  ];
  // The offset keeps a repeated root from being singular.
  const offset = SAME * (Math.hypot(real, imaginary) || 1);
  const lu = factorsOf(
    shiftedBy(sparseFromTriplets({ size, rows, columns, values }), real + offset, imaginary),
  );
  const parts = imaginary ? vector : [vector[0]];
  if (!lu || lu.singular) return vector;
  const y = lu.solve(parts.flatMap(within));
  const whole = [vector[0].slice(), vector[1].slice()] as const;
  y.forEach((share, k) => {
    addScaled(whole[Math.floor(k / size)], -share, space[k % size]);
  });
  return whole;
}
