const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const DEGREES = /^(.+?) ?(?:°|º|deg|degrees?)$/i;
const PI_FRACTION =
  /^([+-]?) ?(?:([\d.]+)(?: ?\/ ?([\d.]+))? ?[*×·]? ?)?(?:pi|π)(?: ?\/ ?([\d.]+))?$/i;

/** Word processors turn a hyphen into a minus sign or a dash, and East Asian keyboards type wide digits. */
export function plain(text: string): string {
  if (!/[\u2010-\uff5e]/.test(text)) return text.trim();
  const narrow = text.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));
  return narrow.trim().replace(/[\u2212\u2010-\u2013]/g, "-");
}
const finite = (value: number) => (Number.isFinite(value) ? value : undefined);

/** The finite decimal number that `text` spells, or `undefined`. A typographic minus counts. */
export function parseNumber(text: string): number | undefined {
  const numeral = DECIMAL.test(text) ? text : plain(text);
  return DECIMAL.test(numeral) ? finite(Number(numeral)) : undefined;
}

/** The angle in radians that `text` spells (`0.5`, `pi/2`, `-2pi/3`, `90°`), or `undefined`. */
export function parseAngle(text: string): number | undefined {
  const number = parseNumber(text);
  if (number !== undefined) return number;
  const angle = plain(text).replace(/\s+/g, " ");
  const read = (numeral = "1") => parseNumber(numeral) ?? Number.NaN;
  const degrees = DEGREES.exec(angle);
  if (degrees) return finite((read(degrees[1]) / 180) * Math.PI);
  const radians = angle.replace(/ ?rad(?:ians?)?$/i, "");
  const fraction = PI_FRACTION.exec(radians);
  if (!fraction) return parseNumber(radians);
  const [, sign, factor, before, after] = fraction;
  return finite(((sign === "-" ? -1 : 1) * read(factor) * Math.PI) / (read(before) * read(after)));
}

/** Whether `text` is how some program writes a number that is missing or not finite. */
export function isMissingNumber(text: string): boolean {
  return /^(?:[+-]?(?:nan|inf|infinity|∞)|n\/?a|null|none|#[\w/]+[!?]?)$/i.test(plain(text));
}

/** The suffixes, which mean that time is in seconds and lengths are in millimetres. */
const UNITS: Record<Unit, (number: number) => number> = {
  Hz: (number) => 2 * Math.PI * number,
  ms: (number) => number / 1000,
  "m/s": (number) => 1000 * number,
};

/** A suffix that a number may have: `Hz` on a frequency, `ms` on a time, `m/s` on a speed. */
export type Unit = "Hz" | "ms" | "m/s";

/**
 * A number with a unit, as radians a second, seconds or millimetres a second: `10Hz` is 62.83…, `5ms`
 * is 0.005, and `15m/s` is 15000. `undefined` for any other text, a bare number included.
 */
export function parseMeasure(text: string): { value: number; unit: Unit } | undefined {
  const [, numeral = "", suffix] = /^(.*?)(hz|ms|m\/s)$/i.exec(text.trim()) ?? [];
  const number = parseNumber(numeral);
  if (number === undefined) return undefined;
  const unit = suffix.toLowerCase().replace("h", "H") as Unit;
  const value = UNITS[unit](number);
  return Number.isFinite(value) ? { value, unit } : undefined;
}

/** Whether the name of a column gives degrees as its unit. */
export function namesDegrees(name: string): boolean {
  return /°|[^a-z]deg\b|(?:^|[^a-z])degrees/i.test(name);
}
