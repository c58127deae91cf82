import { InputError, LIMITS } from "@ks/graph";
import { opening } from "../bytes.js";
import { beyondLimit, checkReadLimit, malformed, quote, READ_LIMITS } from "../refusals.js";
import { wholeText } from "./encoding.js";

/** A JSON object. */
export type JsonObject = Readonly<Record<string, unknown>>;

/** Whether the value is an object, and no array. */
export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Python writes NaN and Infinity, which JSON lacks, and ids too long for a double. */
const BEYOND_JSON =
  /"[^"\\]*(?:\\.[^"\\]*)*"?|(-?Infinity|NaN|(?<![\d.eE+-])-?\d{16,}(?![\d.eE]))/g;

/** A string, which is kept, or else a comment or a comma after the last item. */
const COMMENTS = /("[^"\\]*(?:\\.[^"\\]*)*"?)|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
const LAST_COMMAS = /("[^"\\]*(?:\\.[^"\\]*)*"?)|,(?=\s*[\]}])/g;

/**
 * The value in UTF-8 JSON, which may have comments and commas after last items, as people type it.
 * NaN, Infinity and very long integers become strings.
 */
export function parseJson(bytes: Uint8Array): unknown {
  try {
    return parseStrictly(bytes);
  } catch (error) {
    if (!(error instanceof InputError) || error.code !== "malformed-file") throw error;
    const blank = (token: string, string?: string) => string ?? token.replace(/[^\r\n]+/g, " ");
    const text = wholeText(bytes);
    const bare = text.replace(COMMENTS, blank).replace(LAST_COMMAS, blank);
    if (bare === text) throw error;
    return parseStrictly(new TextEncoder().encode(bare));
  }
}

function parseStrictly(bytes: Uint8Array): unknown {
  checkSizes(bytes);
  let text = wholeText(bytes);
  if (/NaN|Infinity|[:,[\s-]\d{16}/.test(text)) {
    text = text.replace(BEYOND_JSON, (token, bare) => (bare ? `"${bare}"` : token));
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    const line = position ? text.slice(0, Number(position)).split(/\r\n|\r|\n/).length : undefined;
    throw malformed("The JSON is broken or truncated.", line);
  }
}

/** Refuses deep nesting and too many nodes, before anything is built. */
function checkSizes(bytes: Uint8Array): void {
  const [quoteMark, comma, backslash, open, close] = [0x22, 0x2c, 0x5c, 0x7b, 0x7d];
  const starts = new Float64Array(READ_LIMITS.nesting + 2);
  const commas = new Float64Array(READ_LIMITS.nesting + 2);
  let depth = 0;
  let inString = false;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === quoteMark) inString = !inString;
    else if (inString) at += byte === backslash ? 1 : 0;
    // Brackets differ from braces in one bit.
    else if ((byte | 0x20) === open) {
      checkReadLimit("nesting", ++depth);
      starts[depth] = at;
      commas[depth] = 0;
    } else if ((byte | 0x20) === close) depth--;
    else if (byte === comma && ++commas[depth] === LIMITS.nodes) {
      const key = opening(bytes.subarray(Math.max(0, starts[depth] - 32), starts[depth]), 32);
      if (/"nodes"\s*:\s*$/.test(key)) throw beyondLimit("nodes");
    }
  }
}

/** Whether `format` names a result of this toolkit, such as `ks.tune/1`. A newer one is refused. */
export function isOwnFormat(format: unknown): boolean {
  const version = typeof format === "string" ? /^ks\.[\w.-]+\/(\d+)$/.exec(format)?.[1] : undefined;
  if (version === undefined || version === "1") return version === "1";
  throw new InputError(
    "newer-format",
    `It has the format ${quote(format)}, and this version of ks reads version 1. Update ks.`,
    { format },
  );
}
