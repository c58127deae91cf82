import { NoSolutionError } from "./errors.js";

/** A point of a function of one variable. */
export interface Sample {
  readonly x: number;
  readonly value: number;
}

/** Options of {@link minimizeSamples}. */
export interface MinimizeOptions {
  /** The width to which a minimum is narrowed down. */
  readonly tolerance: number;
  /** How many of the lowest local minima are refined. 1 by default. */
  readonly minima?: number;
}

const GOLDEN_SHARE = (3 - Math.sqrt(5)) / 2;

/**
 * The lowest point found by golden-section search around the lowest local minima of a scan, given
 * in rising x. It needs no smoothness, and `f` may return `Infinity`.
 */
export function minimizeSamples(
  f: (x: number) => number,
  scan: readonly Sample[],
  { tolerance, minima = 1 }: MinimizeOptions,
): Sample {
  const at = (k: number) => scan[Math.max(0, Math.min(scan.length - 1, k))];
  const dips = scan
    .map((_, k) => k)
    .filter((k) => at(k).value <= at(k - 1).value && at(k).value <= at(k + 1).value)
    .sort((a, b) => Math.sign(scan[a].value - scan[b].value) || 0)
    .slice(0, minima);
  return dips
    .map((k) => goldenSection(f, at(k - 1).x, at(k), at(k + 1).x, tolerance))
    .reduce((best, next) => (next.value < best.value ? next : best));
}

function goldenSection(
  f: (x: number) => number,
  from: number,
  start: Sample,
  to: number,
  tolerance: number,
): Sample {
  let [low, best, high] = [from, start, to];
  while (high - low > tolerance && best.value < Infinity) {
    const far = best.x - low > high - best.x ? low : high;
    const x = best.x + GOLDEN_SHARE * (far - best.x);
    if (x === best.x) break;
    const tried = { x, value: f(x) };
    const worse = tried.value < best.value ? best : tried;
    if (worse === best) best = tried;
    if (worse.x < best.x) low = worse.x;
    else high = worse.x;
  }
  return best;
}

/**
 * The point nearest to `outside` at which `f` is still at most 0, to within `tolerance`. `f` is at
 * most 0 at `inside` and above 0 at `outside`. False position alternates with bisection.
 */
export function findBoundary(
  f: (x: number) => number,
  inside: Sample,
  outside: Sample,
  tolerance: number,
): number {
  let [good, bad] = [inside, outside];
  for (let step = 0; Math.abs(bad.x - good.x) > tolerance; step++) {
    const crossing = good.value / (good.value - bad.value);
    // Keeping off the ends lets the far one close in too.
    const share = step % 3 === 2 ? 0.5 : Math.min(0.99, Math.max(0.01, crossing || 0));
    let x = good.x + share * (bad.x - good.x);
    if (x === good.x || x === bad.x) x = good.x + 0.5 * (bad.x - good.x);
    if (x === good.x || x === bad.x) break;
    const tried = { x, value: f(x) };
    if (tried.value <= 0) good = tried;
    else bad = tried;
  }
  return good.x;
}

/** The intervals on which `f` is at most 0, as far as its samples show, which come in rising x. */
export function stretchesWhere(
  f: (x: number) => number,
  points: readonly Sample[],
  tolerance: number,
): [low: number, high: number][] {
  const holds = (k: number) => points[k]?.value <= 0;
  const edge = (k: number, beyond: number) =>
    points[beyond] ? findBoundary(f, points[k], points[beyond], tolerance) : points[k].x;
  const stretches: [number, number][] = [];
  for (let first = 0; first < points.length; first++) {
    if (!holds(first) || holds(first - 1)) continue;
    let last = first;
    while (holds(last + 1)) last++;
    stretches.push([edge(first, first - 1), edge(last, last + 1)]);
  }
  return stretches;
}

/** Zeros that are closer together than this share of an interval may be taken for none. */
const RESOLUTION = 1e-9;
/** Only a function that hugs 0 over a stretch takes so many halvings. */
const MOST_HALVINGS = 2e6;

/**
 * All points of an interval at which `f` changes sign, in rising order, given that |f''| ≤ `curvature`.
 * At each of them `f` is at most 0.
 */
export function zerosOf(
  f: (x: number) => number,
  curvature: number,
  [low, high]: readonly [number, number],
): number[] {
  const rounding = Number.EPSILON * Math.max(Math.abs(low), Math.abs(high), high - low);
  const narrowest = Math.max(RESOLUTION * (high - low), 4 * rounding);
  const at = (x: number) => ({ x, value: f(x) });
  let halvings = 0;
  const between = (a: Sample, b: Sample): number[] => {
    const crosses = a.value <= 0 !== b.value <= 0;
    // f keeps within bend / 8 of its chord, and is monotone if the chord rises by more than bend.
    const bend = curvature * (b.x - a.x) ** 2;
    if (!crosses && Math.min(Math.abs(a.value), Math.abs(b.value)) >= bend / 8) return [];
    if (Math.abs(b.value - a.value) <= bend && b.x - a.x > narrowest) {
      if (++halvings > MOST_HALVINGS) {
        throw new NoSolutionError(
          "not-converged",
          `A search for zeros did not end, as its function stays next to 0 near ${a.x}. Change the input slightly.`,
        );
      }
      const middle = at((a.x + b.x) / 2);
      return [...between(a, middle), ...between(middle, b)];
    }
    if (!crosses) return [];
    return [a.value <= 0 ? findBoundary(f, a, b, rounding) : findBoundary(f, b, a, rounding)];
  };
  return between(at(low), at(high));
}
