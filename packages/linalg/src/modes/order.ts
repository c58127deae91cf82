import { modulus } from "../delay/equation.js";
import { polish } from "../delay/polish.js";
import type { Complex } from "../eigen/francis.js";
import type { Problem, SwingRoot } from "./problem.js";

/** Real parts tie if they differ by less than this share of the roots' size. */
export const TIE = 1e-10;
/** Roots this close, as a share of their size, are one. Rounding splits a defective pair by less. */
export const SAME = 1e-7;
/** Rounding moves even a root that is four times defective by less than this. */
const MOST_ERROR = 1e-4;

/** The roots from right to left. Those that tie go by rising frequency. */
export function inOrder<Root extends Complex>(roots: readonly Root[]): Root[] {
  const runs: Root[][] = [];
  for (const root of roots.toSorted((a, b) => b.real - a.real)) {
    const leader = runs.at(-1)?.[0];
    const ties =
      leader &&
      Math.sign(leader.real) === Math.sign(root.real) &&
      leader.real - root.real <= TIE * Math.max(modulus(leader), modulus(root));
    if (ties) runs[runs.length - 1].push(root);
    else runs.push([root]);
  }
  return runs.flatMap((run) => run.sort((a, b) => a.imaginary - b.imaginary));
}

/** The root with 0 for each part that is within its error of it. */
export function tidied({ real, imaginary }: Complex, error: number): SwingRoot {
  const isReal = Math.abs(imaginary) <= error + SAME * Math.abs(real);
  return {
    real: Math.abs(real) <= error ? 0 : real,
    imaginary: isReal ? 0 : Math.abs(imaginary),
    error,
  };
}

/** The roots, of which the first has been polished, which tells its error and its gradient. */
export function withFirstPolished(problem: Problem, roots: readonly SwingRoot[]): SwingRoot[] {
  const [first, ...rest] = roots;
  if (!first) return [];
  const root = polish(problem.equation, problem.logScales, problem.rotation !== null, first);
  const moved = root
    ? Math.hypot(root.real - first.real, root.imaginary - first.imaginary)
    : Infinity;
  if (!root || !(moved <= MOST_ERROR)) return [{ ...first, error: MOST_ERROR }, ...rest];
  // At a defective root, Newton's method wanders further than the estimate is off.
  const best = root.error > SAME * modulus(root) && moved <= 4 * root.error ? first : root;
  const error = Math.max(first.error, Math.min(root.error, MOST_ERROR));
  return [{ ...tidied(best, error), gradient: () => root.byLink }, ...rest];
}
