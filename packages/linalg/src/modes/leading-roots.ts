// Picks the way to the rightmost roots of an equation: all eigenvalues of a small one, a sweep of the
// plane where T is cheap to factor or has delays, and products alone for the rest.
import { Pattern } from "../delay/equation.js";
import { minimumDegree } from "../solve/minimum-degree.js";
import { largestMagnitude } from "../solve/vector.js";
import { isSymmetric } from "../sparse.js";
import { deflatedRoots, isLeftOf } from "./deflated-roots.js";
import { denseRoots, STIFF } from "./dense-roots.js";
import { inOrder, withFirstPolished } from "./order.js";
import {
  drifts,
  type Leading,
  orderOf,
  type Problem,
  problemOf,
  type Request,
  type SwingEquation,
  type SwingRoot,
  stiffnessOf,
} from "./problem.js";
import { sweptRoots } from "./sweep.js";

/** Equations up to the first order take dense eigenvalues; those up to the second do if all else fails. */
const [DENSE_FIRST, DENSE_AT_NEED] = [400, 1200];
/** A real T is cheap to factor up to the first number of multiplications, and too dear beyond the second. */
const [CHEAP, DEAR] = [3e7, 1e9];

const NOTHING: Leading = { roots: [], isComplete: false, sign: 0 };

export interface LeadingOptions extends Partial<Pick<Request, "count" | "margin">> {
  /** How much work the roots of a large equation may take once their sign is known. `full` by default. */
  readonly effort?: "sign" | "brief" | "full";
}

/**
 * The roots with the largest real parts, one of each conjugate pair. Give a reducible equation block by
 * block. With `hasRotation`, a holds the row sums of A, and the root 0 of the vector of ones is left
 * out. So is its double, where there are neither damping nor delays.
 */
export function leadingRoots(
  given: SwingEquation,
  hasRotation: boolean,
  options: LeadingOptions = {},
): Leading {
  const { count = 1, margin = 0, effort = "full" } = options;
  const ratio = commonRatio(given);
  if (ratio !== null) return fromFirstOrder(given, hasRotation, ratio, count);

  const problem = problemOf(given, hasRotation);
  const { factor, rowFactors } = problem;
  const signBudget = Math.min(3e10, 2e9 + 1e7 * given.matrix.size);
  const rateBudget = { sign: 0, brief: 3e9, full: signBudget }[effort];
  let best = NOTHING;
  for (const route of routesOf(problem, count)) {
    const { sign } = best;
    if (sign && (effort === "sign" || (effort === "brief" && route === allRoots))) break;
    const found = route(problem, { count, margin: margin * factor, sign, signBudget, rateBudget });
    if (found.isComplete || found.roots.length >= best.roots.length) best = { ...found, sign: sign || found.sign };
    if (best.isComplete) break;
  }
  const roots = best.roots.map(
    ({ real, imaginary, error, shape, gradient }): SwingRoot => ({
      real: real / factor,
      imaginary: imaginary / factor,
      error: error / factor,
      shape,
      gradient() {
        const byLink = gradient?.();
        return byLink
          ? (i, j, delay) => (rowFactors[i] / factor) * byLink(i, j, delay / factor)
          : null;
      },
    }),
  );
  return { ...best, roots, cleared: best.cleared && best.cleared / factor };
}

function* routesOf(problem: Problem, count: number) {
  const { equation, span } = problem;
  const order = orderOf(equation);
  const isPlain = span === 0 && stiffnessOf(equation) <= STIFF;
  const isMuch = order <= DENSE_AT_NEED && 30 * count > order;
  if (isPlain && (order <= DENSE_FIRST || isMuch)) {
    yield allRoots;
    return;
  }
  // Without inertia, Arnoldi's method on the matrix itself finds one root fastest.
  const isDirect = isPlain && order === equation.matrix.size && count === 1;
  if (isDirect) yield deflatedRoots;
  const isSwept = isFactorable(equation, isPlain ? CHEAP : DEAR);
  // Unless it is stiff or nearly marginal, a stable equation shows that fastest by its flow.
  if (isPlain && order > equation.matrix.size && !drifts(problem)) {
    yield (_: Problem, { margin, signBudget }: Request): Leading => ({
      ...NOTHING,
      sign: isLeftOf(problem, -margin, signBudget / (isSwept ? 10 : 1)) ? -1 : 0,
    });
  }
  if (isSwept) yield sweptRoots;
  if (isPlain && !isDirect) yield deflatedRoots;
  if (isPlain && order <= DENSE_AT_NEED) yield allRoots;
}

function allRoots(problem: Problem, { count }: Request): Leading {
  const roots = denseRoots(problem);
  return roots
    ? { roots: withFirstPolished(problem, roots.slice(0, count)), isComplete: true, sign: 0 }
    : NOTHING;
}

/** Whether factoring T takes at most this many multiplications. */
export function isFactorable({ matrix }: SwingEquation, maxWork = DEAR): boolean {
  if (matrix.size ** 3 <= 3 * maxWork) return true;
  const { size, rowStarts, columns } = new Pattern(matrix);
  const values = new Float64Array(columns.length);
  return minimumDegree({ size, rowStarts, columns, values }, { maxFill: 1e7, maxWork }) !== null;
}

/** γ = d / m, if that is the same at every node, A is symmetric and there are no delays. */
function commonRatio({ inertia, damping, matrix, delays }: SwingEquation): number | null {
  const ratio = damping[0] / inertia[0];
  const isCommon = inertia.every(
    (m, i) => m > 0 && Math.abs(damping[i] / m - ratio) <= 8 * Number.EPSILON * ratio,
  );
  return isCommon && largestMagnitude(delays) === 0 && isSymmetric(matrix) ? ratio : null;
}

/** Each root ν of m x' = (A − a) x is then real, and gives two by λ² + γ λ = ν. They keep its order. */
function fromFirstOrder(
  given: SwingEquation,
  hasRotation: boolean,
  ratio: number,
  count: number,
): Leading {
  const first = { ...given, inertia: given.inertia.map(() => 0), damping: given.inertia };
  const found = leadingRoots(first, hasRotation, { count });
  const half = ratio / 2;
  const roots = found.roots.flatMap(({ real: nu, error, shape, gradient }): SwingRoot[] => {
    const square = half * half + nu;
    const gap = Math.sqrt(Math.abs(square));
    const slope = square > 0 ? 1 / (2 * gap) : 0;
    const root = {
      shape,
      error: square < -error ? 0 : error / Math.max(2 * gap, Math.sqrt(error)) || 0,
      gradient() {
        const byLink = gradient?.();
        return byLink ? (i: number, j: number) => slope * byLink(i, j, 0) : null;
      },
    };
    if (square < 0) return [{ ...root, real: 0 - half, imaginary: gap }];
    return [nu && nu / (half + gap), 0 - half - gap].map((real) => ({
      ...root,
      real,
      imaginary: 0,
    }));
  });
  // A common speed dies out by itself.
  if (hasRotation && ratio > 0) {
    const shape = () => given.inertia.map(() => 1);
    roots.push({ real: -ratio, imaginary: 0, error: 0, shape, gradient: () => () => 0 });
  }
  return {
    sign: 0,
    isComplete: found.isComplete,
    roots: inOrder(roots).slice(0, found.isComplete ? count : found.roots.length),
  };
}

/** About how many multiplications one root takes. `turn` is the longest delay times a typical rate. */
export function swingWork(size: number, entries: number, turn: number | null): number {
  if (turn !== null) return (8 + turn) * (2e6 + 3e3 * entries + 1e5 * size);
  return 2 * size <= DENSE_FIRST ? 2e5 + 100 * size ** 3 : 1e9 + 1e5 * entries;
}
