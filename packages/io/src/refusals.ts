import { InputError, LIMITS } from "@ks/graph";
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
  /** Files in an archive, and arrays in an HDF5 file. */
  parts: 20_000,
  /** Chunks of one array in an HDF5 file. */
  chunks: 100_000,
  /** Elements of one cell array or array of structs in a MAT-file. */
  cells: 1_000_000,
  /** Nodes of a stack of matrices whose mean is taken. */
  meanNodes: 5000,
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
    parts: `It has more than the limit of ${most} files or arrays. Save only those that are needed.`,
    chunks: `An array is cut into more than the limit of ${most} chunks. Save it with larger ones.`,
    cells: `It has more than the limit of ${most} cells. Save a plain array.`,
    meanNodes: `The mean of a stack is taken up to a limit of ${most} nodes. Save the mean itself.`,
  };
  throw new InputError("too-large", messages[kind], { limit });
}

/** The refusal of a file whose nodes or arcs were counted only until they passed the limit. */
export function beyondLimit(kind: "nodes" | "arcs"): InputError {
  const limit = LIMITS[kind];
  return new InputError(
    "too-large",
    `It has more than the limit of ${limit.toLocaleString("en")} ${kind}. Take a part of the network.`,
    { limit },
  );
}

/** The fault of an array that is beyond a limit, where the rest of its file can still be read. */
export function tooMany(kind: "parts" | "cells"): string {
  return `has more than the limit of ${READ_LIMITS[kind].toLocaleString("en")} elements`;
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
  const zero = !noun && isAbsent(written) ? ', or use `missing: "zero"` if that means no edge' : "";
  const message = `The ${noun ?? "weight"}${where} ${fault}. ${dateHint(written)}Give a finite number${zero}.`;
  return errorAt(line, noun ? "bad-value" : "bad-weight", message);
}

const DATE =
  /^(?:\d{1,4}([-/.])\d\d?\1\d{1,4}|\d\d?:\d\d|\d\d?[-. ]+\p{L}{3}\.?$|\p{L}{3}[-. ]+\d\d$|\d+[年月월])/u;

/** A sentence that says so if `written` is a date, and otherwise nothing. */
export function dateHint(written: unknown): string {
  return DATE.test(String(written))
    ? "That is a date or a time, as spreadsheets make of numbers such as 1.5. "
    : "";
}

/** Whether `written` says that a number is not known. An infinite one is known. */
export function isAbsent(written: unknown): boolean {
  return (written === null || isGap(written)) && !/inf|∞/i.test(String(written));
}

/** Whether `written` is how a program or a typist leaves a number out. */
export function isGap(written: unknown): boolean {
  return /^[-–—]?$/.test(String(written)) || isMissingNumber(String(written));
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
