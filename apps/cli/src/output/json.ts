import type { Noted } from "@ks/linalg";

/** A JSON document at full precision, with a line for each field and all notes at its end. */
export function documentText(document: object, told: Noted): string {
  const { notes, noteCodes, ...fields }: Partial<Noted> = document;
  const lines = Object.entries({ ...fields, ...told }).map(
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
