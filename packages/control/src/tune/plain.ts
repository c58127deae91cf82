/** A result as JSON holds it: with lists for typed arrays, and without notes, which are gathered apart. */
export type Plain<T> = T extends Float64Array
  ? readonly number[]
  : T extends readonly unknown[]
    ? { readonly [Key in keyof T]: Plain<T[Key]> }
    : T extends object
      ? { readonly [Key in keyof T as Exclude<Key, "notes" | "noteCodes">]: Plain<T[Key]> }
      : T;

export function plain<T>(value: T): Plain<T> {
  if (typeof value !== "object" || value === null) return value as Plain<T>;
  if (value instanceof Float64Array || Array.isArray(value)) {
    const list = new Array<unknown>(value.length);
    for (let k = 0; k < value.length; k++) list[k] = plain(value[k]);
    return list as Plain<T>;
  }
  const fields = Object.entries(value).filter(
    ([key, part]) => part !== undefined && !/^note/.test(key),
  );
  return Object.fromEntries(fields.map(([key, part]) => [key, plain(part)])) as Plain<T>;
}
