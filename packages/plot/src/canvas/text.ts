import { sum } from "d3-array";

/** Characters that XML forbids, that show as nothing, or that reorder the text around them. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\p{Noncharacter_Code_Point}]/gu;

/** The same text on one line, with each unprintable character spelt out, such as `\u0007`. */
export function printable(text: string): string {
  return String(text)
    .replace(UNPRINTABLE, (found) => `\\u${found.codePointAt(0)?.toString(16).padStart(4, "0")}`)
    .replace(/(\p{M}{3})\p{M}+/gu, "$1");
}

/** Text that stays text between tags and inside double quotes, in XML and HTML. */
export function escapeText(text: string): string {
  return printable(text)
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replaceAll('"', "&quot;");
}

/** Upper bounds on the widths of Arial's and Arimo's characters, in ems. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/\p{M}/u, 0],
  [/[ !',./:;I[\\\]fijlt|]/, 0.28],
  [/["()*\-r`{}]/, 0.36],
  [/[Jcksvxyz]/, 0.5],
  [/[0-9a-ln-qu#$?L_]/, 0.56],
  [/[+<=>~^×−FTZ]/, 0.61],
  [/[ABEKPSVXY&]/, 0.67],
  [/[CDHNRUw]/, 0.73],
  [/[GMOQm]/, 0.84],
  [/[\p{Ll}\p{No}⁻]/u, 0.78],
  [/\p{Extended_Pictographic}/u, 1.3],
];

/** The width of a line of text in pixels. It is estimated, so that it is the same everywhere. */
export function textWidth(text: string, size: number): number {
  const ems = (character: string) => WIDTHS.find(([set]) => set.test(character))?.[1] ?? 1.02;
  return sum(printable(text), ems) * size;
}

/** Text that fits `width`. The middle gives way, since names often differ only at an end. */
export function shorten(text: string, width: number, size: number): string {
  const whole = String(text);
  const most = Math.ceil((4 * width) / size);
  const ends = whole.length > 2 * most ? `${whole.slice(0, most)}…${whole.slice(-most)}` : whole;
  const characters = [...printable(ends)];
  let shown = characters.join("");
  for (let kept = Math.min(most, characters.length - 1); kept > 0; kept--) {
    if (textWidth(shown, size) <= width) break;
    const tail = characters.slice(characters.length - Math.floor(kept / 2));
    shown = [...characters.slice(0, Math.ceil(kept / 2)), "…", ...tail].join("");
  }
  return shown;
}

const MOST_LINES = 4;

/** Breaks text at spaces into a few lines that fit `width`. */
export function wrap(text: string, width: number, size: number): string[] {
  const lines: string[] = [];
  for (const word of String(text).split(" ")) {
    const last = lines.length - 1;
    const joined = `${lines[last]} ${word}`;
    if (last >= 0 && (lines.length === MOST_LINES || textWidth(joined, size) <= width)) {
      lines[last] = joined;
    } else lines.push(word);
  }
  return lines.map((line) => shorten(line, width, size));
}

/** A number for reading: `digits` significant ones, a true minus, and powers of ten at the extremes. */
export function formatNumber(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "none" : value > 0 ? "∞" : "−∞";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size === 0 || (size >= 1e-3 && size < 1e5)) return String(rounded).replace("-", "−");
  const [mantissa, exponent] = rounded.toExponential().split("e");
  const power = String(Number(exponent)).replace(/./g, (sign) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(sign)] ?? "⁻");
  return `${`${mantissa}×`.replace(/^(-?)1×/, "$1").replace("-", "−")}10${power}`;
}

const COSTS = new Map([
  ["l1", "L1 cost (unit)"],
  ["l2", "Sum of squares (unit²)"],
  ["max", "Largest change (unit)"],
]);

/** The name of a cost's axis. Only the built-in costs have a known unit. */
export function costLabel(name: string, unit = "rad"): string {
  const known = COSTS.get(name);
  if (!known) return `Cost (${name})`;
  return known
    .replace("unit²", unit.includes(" ") ? "unit, squared" : "unit²")
    .replace("unit", () => unit);
}

/** A count with its thousands set apart, whatever the locale. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Such as "20 of 4,941". */
export function outOf(part: number, whole: number): string {
  return `${formatCount(part)} of ${formatCount(whole)}`;
}
