// No lag moves a node whose inputs cancel or are missing, so the cost alone chooses its lag.
import { minimizeSamples } from "@ks/linalg";
import type { Problem } from "../problem.js";
import { startFrequencyOf } from "../system.js";
import { clamp, type Family, withChanges } from "./family.js";
import { spread } from "./search.js";

/** The samples of one lag, and the most node evaluations for all of them. */
const [SAMPLES, WORK] = [64, 1e8];
/** A lag is changed only to save more than this share of the cost. */
const SAVING = 1e-12;

/** Whether a family has such nodes, and its cost may prefer some other lag to theirs. */
export function hasFreeChoice({ price, present }: Problem, family: Family): boolean {
  return !price.marginal && present.some((_, i) => !family.isMovable(i));
}

/** The family with the cheapest lags found at those nodes. */
export function withCheapFreeLags(problem: Problem, family: Family): Family {
  if (!hasFreeChoice(problem, family)) return family;
  const { price, present, control, maxLag } = problem;
  const free = [...present.keys()].filter((i) => !family.isMovable(i) && i !== control?.node);
  // Only nodes without damping leave Ω open, and any Ω then serves to choose their lags.
  const frequency = clamp(startFrequencyOf(problem.dynamics.system), family.ranges[0]);
  let changes = family.changesAt(frequency, new Float64Array(present.length));
  let least = price.of(changes, frequency);
  const offer = (other: Float64Array) => {
    const cost = price.of(other, frequency);
    if (cost + SAVING * Math.abs(cost) < least) [changes, least] = [other, cost];
  };
  const changeTo = (node: number, lag: number) => family.principal(lag - present[node]);
  const cleared = changes.slice();
  for (const i of free) cleared[i] = changeTo(i, 0);
  offer(cleared);

  const reach = Math.min(maxLag, Math.PI);
  for (const i of 2 * SAMPLES * free.length * present.length <= WORK ? free : []) {
    const withLag = (lag: number) => changes.with(i, changeTo(i, lag));
    const costAt = (lag: number) => price.of(withLag(lag), frequency);
    const kinks = [0, clamp(present[i], [-reach, reach])];
    const lags = [...new Set([...kinks, ...spread([-reach, reach], SAMPLES)])];
    const scan = lags.sort((a, b) => a - b).map((x) => ({ x, value: costAt(x) }));
    offer(withLag(minimizeSamples(costAt, scan, { tolerance: 1e-12 }).x));
  }
  return withChanges(family, new Map(free.map((i) => [i, changes[i]])));
}
