type Cell = string | number | null;

/** Columns of one kind are computed from each other, so the largest of all of them sets their rounding. */
const ANGLES = { names: ["lag", "lag before", "target", "phase"], share: 1e-11 };
const RATES = { names: ["frequency", "frequency before", "meanFrequency"], share: 1e-14 };
/** In any other column, this share of its own largest number is rounding. */
const ROUNDING = 1e-14;
/** A verification stops about 1e-9 rad short of its lock, whatever the size of the phases. */
const VERIFIED = 1e-8;

/**
 * A table for people, with 0 for rounding noise. Numbers that are all small stay as they are, unless
 * they are frequencies that were computed from terms as large as `rateScale`.
 */
export function withoutNoise(
  table: Readonly<Record<string, ArrayLike<Cell>>>,
  rateScale = 0,
): Record<string, Cell[]> {
  const largest = (name: string) =>
    Array.from(table[name] ?? []).reduce<number>(
      (most, cell) => (Number.isFinite(cell) ? Math.max(most, Math.abs(Number(cell))) : most),
      0,
    );
  const columns = Object.entries(table).map(([name, cells]) => {
    const own = { names: [name], share: ROUNDING };
    const { names, share } = [ANGLES, RATES].find((kind) => kind.names.includes(name)) ?? own;
    const isVerified = name === "phase" && "target" in table;
    const noise = isVerified
      ? VERIFIED
      : share * Math.max(name === "frequency" ? rateScale : 0, ...names.map(largest));
    const isNoise = (cell: unknown) => typeof cell === "number" && Math.abs(cell) < noise;
    return [name, Array.from(cells, (cell) => (isNoise(cell) ? 0 : cell))];
  });
  return Object.fromEntries(columns);
}
