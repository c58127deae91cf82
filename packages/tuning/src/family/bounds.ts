import { NoSolutionError } from "@ks/linalg";
import { figure } from "../messages.js";
import type { Family, Interval } from "./family.js";

/** The parts of a family on which every movable node's lag is at most `maxLag` in size, in rising order. */
export function withinBound(family: Family, maxLag: number): Interval[] {
  if (maxLag === Infinity) return [...family.ranges];
  let [floor, ceiling] = [-Infinity, Infinity];
  const gaps: Interval[] = [];
  for (let node = 0; node < family.roots.length; node++) {
    for (const gap of family.isMovable(node) ? family.excess(node, maxLag) : []) {
      if (gap[0] === -Infinity) floor = Math.max(floor, gap[1]);
      else if (gap[1] === Infinity) ceiling = Math.min(ceiling, gap[0]);
      else gaps.push(gap);
    }
  }
  gaps.sort((a, b) => a[0] - b[0]);
  return family.ranges.flatMap((range) => {
    let [low, high] = [Math.max(floor, range[0]), Math.min(ceiling, range[1])];
    if (low === Infinity || low > high + family.rounding) return [];
    if (low > high) low = high = Math.max(high, range[0]);
    const allowed: Interval[] = [];
    for (const [from, to] of gaps) {
      if (from >= low && low <= high) allowed.push([low, Math.min(from, high)]);
      low = Math.max(low, to);
    }
    return low <= high ? [...allowed, [low, high]] : allowed;
  });
}

/** The refusal of a bound that leaves nothing of a family. `scope` says which lags it is about. */
export function boundTooTight(family: Family, maxLag: number, scope = ""): NoSolutionError {
  let [tooTight, enough] = [maxLag, Math.max(1, 2 * maxLag)];
  while (enough < Number.MAX_VALUE / 2 && withinBound(family, enough).length === 0) enough *= 2;
  while (enough - tooTight > 1e-10 * enough) {
    const middle = (tooTight + enough) / 2;
    if (withinBound(family, middle).length > 0) enough = middle;
    else tooTight = middle;
  }
  return new NoSolutionError(
    "max-lag",
    `No lags of at most ${figure(maxLag)} rad${scope} lock this target: the least bound that does ` +
      `is ${figure(enough)} rad. Raise the bound, or ask for the closest pattern within it ` +
      '(`nodes: "all"`).',
    { leastMaxLag: enough, proven: !scope },
  );
}
