import { modulus } from "../delay/equation.js";
import { eigenvalues } from "../eigen/dense.js";
import { largestMagnitude } from "../solve/vector.js";
import { entryRows, isSymmetric } from "../sparse.js";
import { commonRatio, commonSpeed, swingsOf } from "./common-damping.js";
import { inOrder, tidied } from "./order.js";
import {
  firstOrderOf,
  type Problem,
  problemOf,
  type SwingEquation,
  type SwingRoot,
  stiffnessOf,
} from "./problem.js";

/** Beyond this d / m, the rounding of dense eigenvalues would blur the slow roots. */
export const STIFF = 1e3;

/** All roots of an equation without delays, in order. `null` if they do not converge. */
export function denseRoots(problem: Problem): SwingRoot[] | null {
  const ratio = commonRatio(problem.equation);
  return ratio === null ? firstOrderRoots(problem) : halvedRoots(problem, ratio);
}

function halvedRoots(problem: Problem, ratio: number): SwingRoot[] | null {
  const { equation, rotation } = problem;
  const [inertia, damping] = [0, 1].map((value) => equation.inertia.map(() => value));
  // As m + d = 1, each node has m = 1 / (1 + γ).
  const roots = firstOrderRoots({ ...problem, equation: { ...equation, inertia, damping } })
    ?.flatMap(({ real, imaginary, error }) =>
      swingsOf(
        {
          real: real * (1 + ratio),
          imaginary: imaginary * (1 + ratio),
          error: error * (1 + ratio),
        },
        ratio,
      ),
    )
    .map((root) => tidied(root, root.error));
  if (rotation && ratio > 0) roots?.push(commonSpeed(equation, ratio));
  return roots ? inOrder(roots) : null;
}

function firstOrderRoots(problem: Problem): SwingRoot[] | null {
  const { matrix, rotation } = firstOrderOf(problem);
  const { size, columns, values } = matrix;
  // In coordinates relative to one node, the rotation is gone. A symmetric matrix has it in plain sight.
  const pivot =
    rotation && !isSymmetric(matrix) ? rotation.indexOf(largestMagnitude(rotation)) : size;
  const n = pivot < size ? size - 1 : size;
  const placeOf = (i: number) => (i > pivot ? i - 1 : i);
  const dense = new Float64Array(n * n);
  entryRows(matrix).forEach((i, k) => {
    if (columns[k] === pivot) return;
    const j = placeOf(columns[k]);
    if (i !== pivot) dense[placeOf(i) * n + j] += values[k];
    else {
      rotation?.forEach((part, row) => {
        if (row !== pivot) dense[placeOf(row) * n + j] -= (values[k] * part) / rotation[pivot];
      });
    }
  });
  const spectrum = eigenvalues(dense, n);
  if (!spectrum) return null;
  const noise = 32 * Math.sqrt(size) * Number.EPSILON * largestMagnitude(values);
  const all = Array.from(spectrum.real, (real, k) => ({ real, imaginary: spectrum.imaginary[k] }));
  const zeros = Number(rotation !== null && n === size);
  const roots = all
    .sort((a, b) => modulus(a) - modulus(b))
    .slice(zeros)
    .flatMap((value) => {
      const root = tidied(value, noise);
      return root.imaginary && value.imaginary < 0 ? [] : [root];
    });
  return inOrder(roots);
}

/** The largest real part among the roots of a small equation without delays, without any safeguard. */
export function roughSwingRate(equation: SwingEquation): number | null {
  const problem = problemOf(equation, true, false);
  const first = stiffnessOf(problem.equation) <= STIFF && denseRoots(problem)?.[0];
  return first ? first.real / problem.factor : null;
}
