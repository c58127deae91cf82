/** Stepping onto more times than this costs more than letting the control of errors find the large jumps. */
const MOST_BREAKPOINTS = 200;
/** Sums of delays that differ by less than this share are one time, apart from rounding. */
const SAME = 1e-12;

/**
 * How long after a jump of dy/dt the higher derivatives jump, in rising order. Each passage through a
 * delay moves the jump one derivative up, so a method of order p feels the sums of fewer than p delays
 * (Bellen and Zennaro, "Numerical Methods for Delay Differential Equations", 2003). Sums of more delays
 * are left out once they are too many. `delays` must be distinct and positive.
 */
export function breakpointsAfter(delays: readonly number[], order: number): number[] {
  let sums = [0];
  for (let passes = 1; passes < order && delays.length <= MOST_BREAKPOINTS; passes++) {
    const more = distinct([...sums, ...sums.flatMap((sum) => delays.map((delay) => sum + delay))]);
    if (more.length > MOST_BREAKPOINTS + 1) break;
    sums = more;
  }
  return sums.slice(1);
}

/** The values in rising order, with one of each group that is equal up to rounding. */
export function distinct(values: ArrayLike<number>): number[] {
  const kept: number[] = [];
  for (const value of Float64Array.from(values).sort()) {
    if (!(value <= (1 + SAME) * kept[kept.length - 1])) kept.push(value);
  }
  return kept;
}
