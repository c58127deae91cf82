// Picks the way to the rightmost roots of an equation: all eigenvalues of a small one, a sweep of the
// plane where T is cheap to factor or has delays, and products alone for the rest.
import { Pattern } from "../delay/equation.js";
import { minimumDegree } from "../solve/minimum-degree.js";
import { isSymmetric } from "../sparse.js";
import { commonRatio, commonSpeed, swingsOf } from "./common-damping.js";
import { deflatedRoots, flowSign } from "./deflated-roots.js";
import { denseRoots, STIFF } from "./dense-roots.js";
import { inOrder, withFirstPolished } from "./order.js";
import {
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
const [DENSE_FIRST, DENSE_AT_NEED] = [400, 1500];
/** Up to this order, even a brief search ends with them. */
const DENSE_SOON = 800;
/** A real T is cheap to factor with this many multiplications for each entry, as on a lattice or a grid. */
const CHEAP = 500;
/** Beyond this many in all, it is not factored. */
const DEAR = 1e9;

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
  if (ratio !== null && isSymmetric(given.matrix))
    return fromFirstOrder(given, hasRotation, ratio, count);

  const problem = problemOf(given, hasRotation);
  const { factor, rowFactors } = problem;
  const signBudget = Math.min(3e10, 2e9 + 1e7 * given.matrix.size);
  const rateBudget = { sign: 0, brief: 3e9, full: signBudget }[effort];
  let best = NOTHING;
  for (const route of routesOf(problem, count, effort === "full")) {
    const { sign } = best;
    if (
      sign &&
      (effort === "sign" ||
        (effort === "brief" && route === allRoots && denseOrder(problem) > DENSE_SOON))
    )
      break;
    const found = route(problem, { count, margin: margin * factor, sign, signBudget, rateBudget });
    if (found.isComplete || found.roots.length >= best.roots.length)
      best = { ...found, sign: sign || found.sign };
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

/** The size of the matrix whose eigenvalues give all roots. */
function denseOrder({ equation }: Problem): number {
  return commonRatio(equation) === null ? orderOf(equation) : equation.matrix.size;
}

type Route = (problem: Problem, request: Request) => Leading;

function* routesOf(problem: Problem, count: number, isThorough: boolean): Generator<Route> {
  const { equation, span } = problem;
  const order = denseOrder(problem);
  const isPlain = span === 0 && stiffnessOf(equation) <= STIFF;
  const isDense = isPlain && order <= DENSE_AT_NEED;
  if (isDense && (order <= DENSE_FIRST || 30 * count > order)) {
    yield allRoots;
    return;
  }
  // No other route may take more than a share of what all eigenvalues would.
  const most = isDense ? order ** 3 : Infinity;
  const capped =
    (route: Route): Route =>
    (_, request) =>
      route(problem, {
        ...request,
        signBudget: Math.min(request.signBudget, most),
        rateBudget: Math.min(request.rateBudget, most),
      });
  const swings = equation.inertia.some(Boolean);
  // Without inertia, Arnoldi's method on the matrix itself finds one root fastest.
  const isDirect = isPlain && !swings && count === 1;
  if (isDirect) yield deflatedRoots;
  const isCheap = isFactorable(equation, Math.min(DEAR, CHEAP * (equation.delays.length + order)));
  // Unless it is stiff or nearly marginal, an equation shows its sign fastest by its flow.
  if (isPlain && swings) {
    yield capped((_, { margin, signBudget }) => ({
      ...NOTHING,
      sign: flowSign(problem, margin, signBudget / (isCheap ? 3 : 1)),
    }));
  }
  if (isCheap) yield capped(sweptRoots);
  if (isPlain && !isDirect && (!isCheap || (isThorough && !isDense))) yield capped(deflatedRoots);
  if (isDense) yield allRoots;
  else if (!isCheap && isFactorable(equation)) yield sweptRoots;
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

/** The roots of a symmetric equation with a common d / m. */
function fromFirstOrder(
  given: SwingEquation,
  hasRotation: boolean,
  ratio: number,
  count: number,
): Leading {
  const first = { ...given, inertia: given.inertia.map(() => 0), damping: given.inertia };
  const { roots: found, isComplete } = leadingRoots(first, hasRotation, { count });
  const roots = found.flatMap((nu) => swingsOf(nu, ratio));
  if (hasRotation && ratio > 0) roots.push(commonSpeed(given, ratio));
  return { roots: inOrder(roots).slice(0, isComplete ? count : found.length), isComplete, sign: 0 };
}

/** About how many multiplications one root takes. `turn` is the longest delay times a typical rate. */
export function swingWork(size: number, entries: number, turn: number | null): number {
  if (turn !== null) return (8 + turn) * (2e6 + 3e3 * entries + 1e5 * size);
  return 2 * size <= DENSE_FIRST ? 2e5 + 100 * size ** 3 : 1e9 + 1e5 * entries;
}
