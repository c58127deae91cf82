import type { Notes } from "../notes.js";
import { parseAngle, parseNumber } from "../numbers.js";
import { errorAt, quote } from "../refusals.js";

/** 1,234 or 1.234, where the mark may be decimal or may group thousands. */
const GROUPED = /^[^\d.,]?[1-9]\d{0,2}[.,]\d{3}$/;

/** `text` with its one comma, if that is all it has, as a decimal point. */
export function withPoint(text: string): string {
  return text.includes(".") ? text : text.replace(/(\d),(\d)/, "$1.$2");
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

  /** Whether further numbers with a point can tell nothing new. */
  get knowsPoint(): boolean {
    return this.point?.certain === true;
  }

  /** The number, or NaN. */
  read(text: string, line: number, angle: boolean): number {
    const numeral = withPoint(text);
    const value = angle ? parseAngle(numeral) : parseNumber(numeral);
    if (value === undefined) return Number.NaN;
    const mark = numeral !== text ? "comma" : text.includes(".") ? "point" : undefined;
    if (mark && !this[mark]?.certain) {
      const certain = !GROUPED.test(text);
      if (certain || !this[mark]) this[mark] = { text, line, certain };
    }
    return value;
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
    if (semicolons && point && !point.certain) {
      notes.add(
        "decimal-point",
        `The point in numbers such as ${point.text} was read as a decimal point.`,
      );
    }
  }
}
