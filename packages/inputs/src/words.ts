import { parseAngle } from "@ks/io";
import { InputError } from "@ks/linalg";

/** Words that take numbers, such as `ring:N`. */
export type Vocabulary<T> = Readonly<
  Record<string, { parameters: readonly string[]; make: (...numbers: number[]) => T }>
>;

/** What follows `prefix:` in `text`, or `undefined` if it starts otherwise. */
export function afterPrefix(text: string, prefix: string): string | undefined {
  return text.startsWith(`${prefix}:`) ? text.slice(prefix.length + 1) : undefined;
}

/** What `text` spells in this vocabulary, or `undefined` if it starts with none of its words. */
export function spell<T>(text: string, vocabulary: Vocabulary<T>): T | undefined {
  const [name] = text.split(":", 1);
  if (!Object.hasOwn(vocabulary, name)) return undefined;
  const { parameters, make } = vocabulary[name];
  const written = afterPrefix(text, name);
  const numbers = written === undefined ? [] : parseList(written);
  if (numbers?.length === parameters.length) return make(...numbers);
  throw new InputError(
    "bad-option",
    `${JSON.stringify(text)} cannot be read. Write ${usage(name, parameters)}` +
      `${parameters.length > 0 ? ", with a number for each capital name" : " alone"}.`,
  );
}

/** The numbers or angles in a list with commas, or `undefined` if any is something else. */
export function parseList(text: string): number[] | undefined {
  const numbers = text.split(",").map(parseAngle);
  return numbers.every((number) => number !== undefined) ? numbers : undefined;
}

/** Every word as it is typed, for a message. */
export function listWords<T>(vocabulary: Vocabulary<T>): string {
  return Object.entries(vocabulary)
    .map(([name, { parameters }]) => usage(name, parameters))
    .join(", ");
}

function usage(name: string, parameters: readonly string[]): string {
  return parameters.length > 0 ? `${name}:${parameters.join(",")}` : name;
}

/** The entries of `settings` under these keys, and no others. */
export function pick<T extends object, K extends keyof T>(
  settings: T,
  keys: Readonly<Record<K, true>>,
): Pick<T, K> {
  const entries = Object.entries(settings).filter(([key]) => Object.hasOwn(keys, key));
  return Object.fromEntries(entries) as Pick<T, K>;
}
