import type { Notes } from "../notes.js";
import { parseAngle, parseNumber, plain } from "../numbers.js";
import { errorAt, quote } from "../refusals.js";

/** 1,234 or 1.234, where the mark may be decimal or may group thousands. */
const GROUPED = /^[^\d.,]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Thousands grouped by a mark that cannot be decimal: it recurs, another follows, or it is no such mark. */
const THOUSANDS =
  /^[+-]?[1-9]\d{0,2}(?:(?:,\d{3})+\.\d+|(?:,\d{3}){2,}|(?:\.\d{3})+,\d+|(?:['’\u00a0\u2009\u202f]\d{3})+(?:[.,]\d+)?)$/;
/** A negative number as accountants write it: (2.5) or 2.5-. */
const ACCOUNTED = /^\((\d[^()]*)\)$|^(\d.*)-$/;

/** `text` without grouping, and with its one comma, if that is all it has, as a decimal point. */
export function withPoint(written: string): string {
  const text = plain(written);
  if (THOUSANDS.test(text))
    return text
      .replace(/[^\d+-](?=\d+\D)|['’\s]/g, "")
      .replace(",", decimalMark(text) === "comma" ? "." : "");
  return text.includes(".") ? text : text.replace(/(\d),(\d)/, "$1.$2");
}

/** The decimal mark that a number has, or that its grouping implies. */
function decimalMark(text: string): "comma" | "point" | undefined {
  if (/^[^,]*,\d[^.,]*$/.test(text)) return "comma";
  return /[.,]/.test(text) ? "point" : undefined;
}

interface Sighting {
  readonly text: string;
  readonly line: number;
  /** Whether the mark can only be decimal. */
  readonly certain: boolean;
}

/** Reads a table's numbers with either decimal mark, and refuses where a mark is in doubt. */
export class Numerals {
  private comma?: Sighting;
  private point?: Sighting;
  private accounted?: string;

  /** Whether further numbers with a point can tell nothing new. */
  get knowsPoint(): boolean {
    return this.point?.certain === true;
  }

  /** The number, or NaN. */
  read(written: string, line: number, angle: boolean): number {
    const negated = ACCOUNTED.exec(written);
    const text = plain(negated ? (negated[1] ?? negated[2]) : written);
    const numeral = withPoint(text);
    const value = angle ? parseAngle(numeral) : parseNumber(numeral);
    if (value === undefined) return Number.NaN;
    const mark = decimalMark(text);
    if (mark && !this[mark]?.certain) {
      const certain = !GROUPED.test(text);
      if (certain || !this[mark]) this[mark] = { text, line, certain };
    }
    if (negated) this.accounted ??= written;
    return negated ? -value : value;
  }

  /** Call this after the last number. Semicolons between cells go with decimal commas. */
  check(semicolons: boolean, notes: Notes): void {
    const { comma, point } = this;
    if (comma && (point || !(comma.certain || semicolons))) {
      const doubt = point ? `, as line ${point.line} has ${quote(point.text)}` : "";
      throw errorAt(
        comma.line,
        "ambiguous-number",
        `The comma in ${quote(comma.text)} may be a decimal mark or may group thousands${doubt}. ` +
          "Write all numbers with a decimal point and without grouping.",
      );
    }
    if (this.accounted)
      notes.add("negative-form", `Numbers such as ${quote(this.accounted)} were read as negative.`);
    if (semicolons && point && !point.certain) {
      notes.add(
        "decimal-point",
        `The point in numbers such as ${point.text} was read as a decimal point.`,
      );
    }
  }
}
