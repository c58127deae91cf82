/**
 * The largest gap between two lists, or between a list and one number. Lists that are empty or of
 * unequal length are refused, since their gap would pass any bound.
 */
export function largestGap(values, expected, gap = (difference) => difference) {
  const others = typeof expected === "number" ? Array.from(values, () => expected) : expected;
  if (!(values.length > 0) || values.length !== others.length) {
    throw new Error(`${values.length} values cannot be compared with ${others.length}.`);
  }
  let largest = 0;
  for (let i = 0; i < values.length; i++) {
    largest = Math.max(largest, Math.abs(gap(values[i] - others[i])));
  }
  return largest;
}
