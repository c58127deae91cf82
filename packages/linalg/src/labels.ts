import { InputError } from "./errors.js";

/** A value for each node, under its label. Numbers as keys stand for their digits. */
export type ByLabel<Value = number> =
  ReadonlyMap<string | number, Value> | { readonly [label: string]: Value };

/** The first few labels, quoted for a message: `"a", "b" and 5 more`. */
export function quoteLabels(labels: readonly string[], most = 5): string {
  const shown = labels.slice(0, most).map((label) => JSON.stringify(label));
  const last = labels.length > most ? `${labels.length - most} more` : shown.pop();
  return shown.length > 0 ? `${shown.join(", ")} and ${last}` : (last ?? "none");
}

/**
 * The entries of a `Map` or a plain object, or `null` for anything else, such as a list. An object
 * with a `length` is a list only if it has just those indices, since a node may be called "length".
 */
export function labelledEntries<Value>(
  values: ByLabel<Value> | ArrayLike<Value> | number,
): [label: string, value: Value][] | null {
  if (typeof values !== "object" || values === null) return null;
  if (Object.prototype.toString.call(values) === "[object Map]") {
    return Array.from(values as Map<unknown, Value>, ([key, value]) => [String(key), value]);
  }
  const prototype = Object.getPrototypeOf(values);
  if (prototype && Object.getPrototypeOf(prototype)) return null;
  const entries = Object.entries(values);
  const { length } = values as ArrayLike<Value>;
  // Whole numbers come first among an object's keys, and in rising order.
  const hasIndices = typeof length === "number" && entries[length - 1]?.[0] === String(length - 1);
  if (!hasIndices) return entries;
  const isNode = ([key, value]: [string, Value]) =>
    key !== "length" && typeof value === typeof entries[0][1];
  return entries.slice(length).some(isNode) ? entries : null;
}

/** The values of these entries in the order of `labels`. `what` names them in errors. */
export function inNodeOrder<Value>(
  labels: readonly string[],
  entries: readonly (readonly [string, Value])[],
  what: string,
): Value[] {
  const values = new Map(entries);
  if (values.size < entries.length) {
    const [label] = entries.find(([key]) => !values.delete(key)) as [string, Value];
    throw new InputError(
      "repeated-label",
      `The ${what} name the node ${quoteLabels([label])} twice. Give each node one value.`,
      { label },
    );
  }
  const missing = labels.filter((label) => !values.has(label));
  if (missing.length === 0 && values.size === labels.length) {
    return labels.map((label) => values.get(label) as Value);
  }
  for (const label of labels) values.delete(label);
  const unknown = [...values.keys()];
  const faults = [
    unknown.length > 0 && `name ${quoteLabels(unknown)}, which the network lacks`,
    missing.length > 0 && `have nothing for ${quoteLabels(missing)}`,
  ];
  throw new InputError(
    unknown.length > 0 ? "unknown-node" : "missing-value",
    `The ${what} ${faults.filter(Boolean).join(", and ")}. Give one value for each label.`,
    { unknown: unknown.slice(0, 100), missing: missing.slice(0, 100) },
  );
}
