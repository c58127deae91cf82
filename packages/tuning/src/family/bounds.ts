import { NoSolutionError } from "@ks/linalg";
import { figure } from "../messages.js";
import type { Problem } from "../problem.js";
import type { Family, Interval } from "./family.js";

/** The parts of a family whose lags keep to the problem's bound, in rising order. Never empty. */
export function allowedIntervals(problem: Problem, family: Family): Interval[] {
  if (problem.maxLag === Infinity) return [family.range];
  const allowed = within(problem, family, problem.maxLag);
  if (allowed.length > 0) return allowed;
  let [tooTight, enough] = [problem.maxLag, Math.max(1, 2 * problem.maxLag)];
  while (enough < Number.MAX_VALUE / 2 && within(problem, family, enough).length === 0) enough *= 2;
  while (enough - tooTight > 1e-10 * enough) {
    const middle = (tooTight + enough) / 2;
    if (within(problem, family, middle).length > 0) enough = middle;
    else tooTight = middle;
  }
  throw new NoSolutionError(
    "max-lag",
    `No lags of at most ${figure(problem.maxLag)} rad lock this target: the least bound that does ` +
      `is ${figure(enough)} rad. Raise the bound, or ask for the closest pattern within it ` +
      '(`nodes: "all"`).',
    { leastMaxLag: enough },
  );
}

function within(problem: Problem, family: Family, maxLag: number): Interval[] {
  let [low, high] = family.range;
  const gaps: Interval[] = [];
  for (let node = 0; node < problem.present.length; node++) {
    if (!family.isMovable(node)) {
      if (Math.abs(family.principal(problem.present[node])) > maxLag) return [];
      continue;
    }
    for (const gap of family.excess(node, maxLag)) {
      if (gap[0] === -Infinity) low = Math.max(low, gap[1]);
      else if (gap[1] === Infinity) high = Math.min(high, gap[0]);
      else gaps.push(gap);
    }
  }
  if (low === Infinity || low > high + family.rounding) return [];
  if (low > high) low = high = Math.max(high, family.range[0]);
  const allowed: Interval[] = [];
  for (const [from, to] of gaps.sort((a, b) => a[0] - b[0])) {
    if (from >= low && low <= high) allowed.push([low, Math.min(from, high)]);
    low = Math.max(low, to);
  }
  if (low <= high) allowed.push([low, high]);
  return allowed;
}
