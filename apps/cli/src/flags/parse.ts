import { parseAngle, parseMeasure, parseNumber, type Unit } from "@ks/io";
import { InvalidArgumentError, Option } from "commander";
import { extensionOf } from "../run.js";

type Parser<T> = (text: string, previous?: T) => T;

/** An option with its parser, or with the words that it takes. */
export function option<T>(flags: string, help: string, values?: Parser<T> | readonly string[]) {
  const made = new Option(flags, help);
  if (typeof values === "function") return made.argParser(values);
  return values ? made.choices(values) : made;
}

function parser(read: typeof parseNumber, accepts: (value: number) => boolean, wanted: string) {
  return (text: string): number => {
    const value = read(text);
    if (value !== undefined && accepts(value)) return value;
    throw new InvalidArgumentError(`Give ${wanted}.`);
  };
}

export const number = parser(parseNumber, () => true, "a finite number, such as 0.5");
export const positive = parser(parseNumber, (value) => value > 0, "a number above 0");
export const notNegative = parser(parseNumber, (value) => value >= 0, "a number of 0 or more");
export const whole = parser(parseNumber, Number.isSafeInteger, "a whole number");
export const count = parser(
  parseNumber,
  (value) => Number.isSafeInteger(value) && value > 0,
  "a whole number of 1 or more",
);

const position = parser(
  parseNumber,
  (value) => Number.isSafeInteger(value) && value > 0,
  "a whole number from 1, or mean",
);
export const slice = (text: string) => (text === "mean" ? text : position(text));

/** The number itself, or what it is in seconds if it ends in this unit. */
const measured = (unit: Unit) => (text: string) => {
  const measure = parseMeasure(text);
  return measure?.unit === unit ? measure.value : parseNumber(text);
};

export const frequency = parser(measured("Hz"), () => true, "a finite number, such as 0.5 or 10Hz");
export const duration = parser(
  measured("ms"),
  (value) => value >= 0,
  "a number of 0 or more, or a time such as 500ms",
);
export const timeStep = parser(
  measured("ms"),
  (value) => value > 0,
  "a number above 0, or a time such as 0.1ms",
);
export const angle = parser(parseAngle, () => true, "an angle, such as 0.1, pi/2 or 90°");

/** Values with commas between them. Giving the option again adds to the list. */
export function list<T>(item: (text: string) => T): Parser<T[]> {
  return (text, previous = []) => [...previous, ...text.split(",").map(item)];
}

/** One value each time that the option is given. */
export function repeated<T>(item: (text: string) => T): Parser<T[]> {
  return (text, previous = []) => [...previous, item(text)];
}

export function oneOf(words: readonly string[]): (text: string) => string {
  return (text) => {
    if (words.includes(text)) return text;
    throw new InvalidArgumentError(`Choose from ${words.join(", ")}.`);
  };
}

/** A path whose extension picks one of these formats. */
export function fileEndingIn(...extensions: string[]): (path: string) => string {
  return (path) => {
    if (extensions.includes(extensionOf(path))) return path;
    throw new InvalidArgumentError(`Give a name that ends in .${extensions.join(" or .")}.`);
  };
}
