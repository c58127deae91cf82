import type { Noted } from "@ks/linalg";

/** A JSON document at full precision, with a line for each field. */
export function documentText(document: object, notes: Noted): string {
  const lines = Object.entries({ ...figuresOf(document), ...notes }).map(
    ([name, value]) => `  ${JSON.stringify(name)}: ${JSON.stringify(plain(value, name))}`,
  );
  return `{\n${lines.join(",\n")}\n}\n`;
}

/** Typed arrays as lists. JSON would turn a NaN into `null`, which means "not computed". */
function plain(value: unknown, field: string): unknown {
  if (typeof value === "number" && !Number.isFinite(value) && field !== "error") {
    throw new Error(`The result holds ${value} in "${field}".`);
  }
  if (typeof value !== "object" || value === null) return value ?? null;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const list = value as ArrayLike<unknown>;
    const copy = new Array<unknown>(list.length);
    for (let k = 0; k < list.length; k++) copy[k] = plain(list[k], field);
    return copy;
  }
  return Object.fromEntries(
    Object.entries(value).map(([name, part]) => [name, plain(part, field)]),
  );
}

/** A part of a document: a result without its notes, which the document gathers, and other fields. */
export function figuresOf<T extends object>(result: T | null, ...left: (keyof T)[]): object | null {
  const kept = ([name]: [string, unknown]) =>
    name !== "notes" && name !== "noteCodes" && !left.includes(name as keyof T);
  return result && Object.fromEntries(Object.entries(result).filter(kept));
}
