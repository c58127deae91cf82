import { InputError } from "@ks/graph";
import { isMissingNumber } from "./numbers.js";

/** Refuses a number of nodes or arcs that a file claims, before anything is allocated for it. */
export { checkLimits } from "@ks/graph/internal";

/** Bounds on what is read, beside those on nodes and arcs in `@ks/graph`. */
export const READ_LIMITS = Object.freeze({
  /** Bytes that one file may unpack to. */
  unpackedBytes: 2_000_000_000,
  /** How many times its own size a file may unpack to, once that is a large size. */
  packingRatio: 500,
  /** Bytes of a file that is parsed as one string: JSON, GML and MATPOWER. */
  textBytes: 500_000_000,
  /** Levels of XML elements, JSON values, GML lists and MATLAB structs. */
  nesting: 100,
});

/** Refuses a `count` beyond one of the {@link READ_LIMITS}. Call it before allocating. */
export function checkReadLimit(kind: keyof typeof READ_LIMITS, count: number): void {
  const limit = READ_LIMITS[kind];
  if (count <= limit) return;
  const most = limit.toLocaleString("en");
  const messages = {
    unpackedBytes: `It unpacks to more than the limit of ${most} bytes. Take a part of the data.`,
    packingRatio: `It unpacks to more than the limit of ${most} times its size. If it is mostly zeros, save it as a sparse matrix, or unpack it first.`,
    textBytes: `It is beyond this format's limit of ${most} bytes. Save it as an edge list.`,
    nesting: `It is nested deeper than the limit of ${most} levels. Save a flatter file.`,
  };
  throw new InputError("too-large", messages[kind], { limit });
}

/** An error that names its line, if the file has lines. */
export function errorAt(line: number | undefined, code: string, message: string): InputError {
  if (line === undefined) return new InputError(code, message);
  return new InputError(code, `Line ${line}: ${message}`, { line });
}

/** The file breaks the rules of its format. `cause` is a sentence. */
export function malformed(cause: string, line?: number): InputError {
  return errorAt(line, "malformed-file", `${cause} Correct the file, or save it again.`);
}

/** The file holds fewer `things` than its header says. */
export function truncated(things: string, expected: number, found: number): InputError {
  return new InputError(
    "truncated-file",
    `Its header announces ${expected} ${things}, but it holds ${found}, so it seems truncated. ` +
      "Fetch it again, or correct the header.",
    { expected, found },
  );
}

/** `written` stands where a weight should, or an edge value that `noun` names. */
export function badWeight(written: unknown, line?: number, where = "", noun?: string): InputError {
  const fault = written === "" ? "is empty" : `is ${quote(written)}`;
  const message = `The ${noun ?? "weight"}${where} ${fault}. Give a finite number.`;
  return errorAt(line, noun ? "bad-value" : "bad-weight", message);
}

/** Whether `written` is how a program leaves a number out. */
export function isGap(written: unknown): boolean {
  return written === "" || isMissingNumber(String(written));
}

/** A weight must be there. Another edge value may be NaN, as it matters only if its arc is used. */
export function gapOrRefusal(written: unknown, line?: number, where = "", noun?: string): number {
  if (noun && isGap(written)) return Number.NaN;
  throw badWeight(written, line, where, noun);
}

/** A piece of the file, short and harmless enough for a message. */
export function quote(value: unknown): string {
  if (typeof value === "number") return String(value);
  const text = typeof value === "string" ? value : String(JSON.stringify(value));
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** "1 edge", "2 edges". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Runs `read`, and puts the file's name in front of any refusal. */
export async function naming<T>(name: string | undefined, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (!name || !(error instanceof InputError)) throw error;
    throw new InputError(error.code, `${name}: ${error.message}`, { ...error.figures, file: name });
  }
}
