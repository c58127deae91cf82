// Which weights are returned if the cheapest are not stable, or decay too slowly.
import { tangentModel } from "@ks/tuning/internal";
import { untilStopped } from "./budget.js";
import type { Setting } from "./conflict.js";
import type { DecaySearch, Point } from "./decay-search.js";
import { type Limits, networkWith } from "./equations.js";
import type { Solution } from "./programme.js";

export interface StableWeights {
  /** `null` if none was found. */
  solution: Solution | null;
  /** Whether no cheaper weights decay at `minDecay`, or else whether none do at all. */
  proven: boolean;
  /** The decay rate that was asked of the solution, if any was. */
  rate: number | null;
  /** That of the most stable weights found, or 0 if none is stable. */
  fastestDecay: number;
  /** Why the search ended early, if it did. */
  stoppedBy: string | null;
}

/** A search that is not convex climbs from this many of its starts. */
const MOST_CLIMBS = 3;

/**
 * The cheapest weights that decay at `minDecay` or faster. Without one, the first stable answer under
 * safer limits, or else the cheapest that decay half as fast as the most stable that are found.
 */
export function stableWeights(
  search: DecaySearch,
  cheapest: Solution,
  minDecay?: number,
): StableWeights {
  const found = nothingYet();
  found.stoppedBy = untilStopped(() => improve(found, search, cheapest, minDecay));
  found.fastestDecay = Math.max(0, search.fastest?.decay ?? 0);
  if (found.solution) return found;
  if (found.fastestDecay > 0 && found.fastestDecay >= (minDecay ?? 0)) {
    return { ...found, solution: search.fastest, rate: minDecay || found.fastestDecay / 2 };
  }
  return { ...found, proven: search.ceiling < (minDecay ?? 0) * (1 - 1e-8) };
}

/** Keeps `found` up to date, since the search may be stopped at any step. */
function improve(found: StableWeights, search: DecaySearch, cheapest: Solution, minDecay?: number) {
  const { setting } = search;
  const candidates = [cheapest];
  for (const limits of saferLimits(setting)) {
    const solution = search.within(limits);
    if (!solution) continue;
    if (!minDecay && search.isStable(solution)) {
      found.solution = solution;
      return;
    }
    candidates.push(solution);
  }
  const starts = candidates.map((solution) => search.measure(solution));

  // More weight can make any decay faster, so the hunt for the most stable weights needs an end.
  const goal = minDecay || inPhaseDecay(setting);
  if (!(goal > 0)) return;
  const fastest = () => search.fastest?.decay ?? -Infinity;
  // Weights that decay faster than is needed leave room to mend those that fall short.
  const stiffen = () => {
    if (!search.fastest || !(fastest() > 0 && fastest() < 1.5 * goal)) return;
    const stiffer = search.within(stifferLimits(setting, search.fastest, 2 * goal));
    if (stiffer) starts.push(search.measure(stiffer));
  };
  stiffen();
  const distinct = starts.filter(
    ({ cost }, k) => starts.findIndex((other) => other.cost === cost) === k,
  );
  const ranked = distinct
    .filter(({ decay }) => decay > -Infinity)
    .sort((a, b) => b.decay - a.decay);
  for (const start of ranked.slice(0, search.isConvex ? 1 : MOST_CLIMBS)) {
    if (fastest() >= goal) break;
    search.climb(start, goal);
    stiffen();
  }

  const rate = minDecay || Math.min(goal, fastest()) / 2;
  if (!(search.fastest && rate > 0 && fastest() >= rate)) return;
  let best = [search.fastest, ...starts]
    .filter(({ decay }) => decay >= rate)
    .reduce((a, b) => (b.cost < a.cost ? b : a));
  Object.assign(found, { solution: best, rate });
  const descend = (start: Point) => {
    for (const descent = search.cheapen(start, rate); ; ) {
      const step = descent.next();
      if (step.done) return step.value;
      if (step.value.cost < best.cost) found.solution = best = step.value;
    }
  };
  // Under the rule of half, the rate itself comes from a search.
  found.proven = descend(best) && !!minDecay && search.isExact;
  if (search.isConvex || starts[0].decay === -Infinity) return;
  // The way up from the least change may end in another valley.
  const near = search.climb(starts[0], rate);
  if (near.decay < rate) return;
  if (near.cost < best.cost) found.solution = best = near;
  descend(near);
}

/** The decay rate of the present network if it ran in phase without delays, and every edge attracted. */
function inPhaseDecay({ problem, equations }: Setting): number {
  const attracting = { ...equations, signs: equations.signs.map(Math.abs) };
  const network = networkWith(problem.network, attracting, equations.sizes);
  const linear = tangentModel(problem.dynamics).with({ network, delays: null, shifts: null });
  return -(linear.stability(undefined, { growthRate: true }).growthRate ?? 0);
}

/** Edges that repel may not pass `cap`, and the others not fall below `floor`. */
function tightened({ equations, limits }: Setting, cap: Float64Array, floor: Float64Array): Limits {
  return {
    least: floor.map((size, e) => (repels(equations, e) ? limits.least[e] : size)),
    most: cap.map((size, e) => (repels(equations, e) ? size : Infinity)),
  };
}

function repels({ sources, targets, slopes }: Setting["equations"], e: number): boolean {
  return sources[e] !== targets[e] && slopes[0][e] + slopes[1][e] <= 0;
}

/** Ever tighter limits: edges that repel may not grow and then must shrink, and then the others must grow. */
function saferLimits(setting: Setting): Limits[] {
  const { sizes } = setting.equations;
  const { least } = setting.limits;
  const halved = sizes.map((size, e) => Math.max(size / 2, least[e]));
  const weaker = sizes.some((_, e) => repels(setting.equations, e)) ? [sizes, halved, least] : [];
  return [
    ...weaker.map((cap) => tightened(setting, cap, least)),
    ...[halved, sizes].map((floor) => tightened(setting, least, floor)),
  ];
}

/** The rate grows in step with the weights, so these limits reach `goal` in one programme if they can be met. */
function stifferLimits(setting: Setting, { sizes, decay }: Point, goal: number): Limits {
  const scaled = sizes.map((size) => (size * goal) / decay);
  return tightened(setting, scaled, scaled);
}

export function nothingYet(): StableWeights {
  return { solution: null, proven: false, rate: null, fastestDecay: 0, stoppedBy: null };
}
