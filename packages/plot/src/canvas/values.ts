import { range } from "d3-array";

/** Numbers, of which `null` and those that are not finite count as missing. */
export type Values = ArrayLike<number | null>;

/** Numbers with a name for their axis or legend. */
export interface NamedValues {
  /** With its unit, such as `Lag (rad)`. */
  readonly label: string;
  readonly values: Values;
}

export type Interval = readonly [low: number, high: number];

/** A copy in which NaN stands for a missing value. `what` names the values in the error. */
export function numbers(values: Values, length: number, what: string): Float64Array {
  if (values?.length !== length) {
    throw new RangeError(`Expected ${length} ${what}, and found ${values?.length ?? "none"}.`);
  }
  const known = (value: number | null) => (Number.isFinite(value) ? Number(value) : Number.NaN);
  return new Float64Array(length).map((_, i) => known(values[i]));
}

/** The least and the largest finite value, or [0, 1] if there is none. */
export function bounds(...lists: readonly ArrayLike<number>[]): Interval {
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) {
      if (!Number.isFinite(list[i])) continue;
      low = Math.min(low, list[i]);
      high = Math.max(high, list[i]);
    }
  }
  return low <= high ? [low, high] : [0, 1];
}

/** The largest absolute value. */
export function reach(...lists: readonly ArrayLike<number>[]): number {
  const [low, high] = bounds([0], ...lists);
  return Math.max(-low, high);
}

/** The indices at which every list has a value. */
export function present(...lists: readonly ArrayLike<number>[]): number[] {
  return range(lists[0].length).filter((i) => lists.every((list) => Number.isFinite(list[i])));
}

/** At most `most` indices below `length`, evenly spread, with the first and the last. */
export function spread(length: number, most: number): number[] {
  const count = Math.min(length, most);
  return range(count).map((k) => Math.round((k * (length - 1)) / Math.max(1, count - 1)));
}

/** Which of `count` equal parts of an interval holds `value`. */
export function binOf(value: number, [low, high]: Interval, count: number): number {
  return Math.max(0, Math.min(count - 1, Math.floor(((value - low) / (high - low || 1)) * count)));
}

export const TURN = 2 * Math.PI;

/** The same angle in (−π, π]. */
export function wrapAngle(angle: number): number {
  return angle - TURN * Math.ceil((angle - Math.PI) / TURN);
}
