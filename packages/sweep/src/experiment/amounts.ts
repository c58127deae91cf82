import { parseMeasure, parseNumber } from "@ks/io";

/** The keys that are swept over numbers with a unit, and that unit. */
export const UNITS = { speed: "m/s", delays: "ms" } as const;

/** A number as it was written, with its unit or "", and as the model takes it. */
export interface Amount {
  readonly written: number;
  readonly unit: string;
  readonly value: number;
}

/** What a word such as `5` or `10m/s` amounts to. `undefined` for a file or an attribute. */
export function amountOf(word: number | string): Amount | undefined {
  const text = String(word).trim();
  const { value = parseNumber(text), unit = "" } = parseMeasure(text) ?? {};
  if (value === undefined) return undefined;
  return { written: Number(parseNumber(text.slice(0, text.length - unit.length))), unit, value };
}

/** The one spelling of a number with a unit, which the flags take too. */
export function wordOf(written: number, unit: string): number | string {
  return unit ? `${written}${unit}` : written + 0;
}
