import { InputError, type Noted } from "@ks/linalg";

export function badOption(message: string): InputError {
  return new InputError("bad-option", message);
}

/** A number for a message, to six significant digits. */
export function figure(value: number): string {
  return String(Number(value.toPrecision(6)));
}

/** Hands on a result that has no place for notes, such as a number, and gives them to the console. */
export function warned<T>(result: T, { notes }: Noted): T {
  for (const text of notes) if (!warnings.has(text)) console.warn(`ks: ${text}`);
  for (const text of notes) warnings.add(text);
  return result;
}

/** Each is given once, so that a loop does not flood the console. */
const warnings = new Set<string>();
