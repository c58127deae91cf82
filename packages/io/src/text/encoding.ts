import { InputError } from "@ks/graph";
import { encodePieces, opening } from "../bytes.js";
import type { Notes } from "../notes.js";
import { checkReadLimit, quote } from "../refusals.js";

const CHUNK_BYTES = 1 << 20;

/** The text in `bytes`, which may be UTF-8, UTF-16 or Windows-1252, less any byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  return wholeText(toUtf8(bytes));
}

/** UTF-8 as one string. */
export function wholeText(utf8: Uint8Array): string {
  checkReadLimit("textBytes", utf8.length);
  return new TextDecoder().decode(utf8);
}

/** The text as valid UTF-8 without a byte-order mark: the same memory, if it already is. */
export function toUtf8(bytes: Uint8Array, notes?: Notes): Uint8Array {
  const wide = wideEncoding(bytes);
  let text = wide ? transcode(bytes, wide) : bytes;
  while (opening(text, 3) === "\xef\xbb\xbf") text = text.subarray(3);
  // DOS ends a file with Ctrl-Z.
  if (text.at(-1) === 0x1a) text = text.subarray(0, -1);
  if (text.includes(0)) throw notText("It holds binary data of no known format.");
  const declared = /^<\?xml[^>]*encoding=["']((?!utf)[\w-]+)/i.exec(opening(text, 200))?.[1];
  if (isAscii(text) || isUtf8(text)) return text;
  if (declared) return transcode(text, declared);
  notes?.add(
    "encoding",
    "The text is not UTF-8, so it was read as Windows-1252. Check labels with accents.",
  );
  return encodePieces(westernChunks(text));
}

/** Text less the code fence that it had in a chat or a README. Its lines keep their numbers. */
export function withoutFence(text: Uint8Array): Uint8Array {
  const open = /^\s*(?:```|~~~)[\w+-]*[ \t]*(?=[\r\n])/.exec(opening(text, 64))?.[0];
  if (open === undefined) return text;
  const close = /(?:```|~~~)\s*$/.exec(opening(text.subarray(-64), 64))?.[0] ?? "";
  return text.subarray(open.length, text.length - close.length);
}

/** A well-formed UTF-8 sequence of several bytes, or any other byte that is not ASCII. */
const BEYOND_ASCII =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xef][\x80-\xbf])[\x80-\xbf]|\xf0[\x90-\xbf][\x80-\xbf]{2}|[\x80-\xff]/g;

/** The text as Windows-1252, but for what is UTF-8: one stray byte must not garble every label. */
function* westernChunks(bytes: Uint8Array): Generator<string> {
  const [utf8, western] = [
    new TextDecoder("utf-8", { ignoreBOM: true }),
    new TextDecoder("windows-1252"),
  ];
  const decode = (run: string) => {
    const codes = Uint8Array.from(run, (character) => character.charCodeAt(0));
    return run.length > 1 ? utf8.decode(codes) : western.decode(codes, { stream: true });
  };
  for (let start = 0; start < bytes.length; ) {
    let length = 1 << 14;
    for (let more = 0; more < 3 && bytes[start + length] >> 6 === 2; more++) length++;
    yield opening(bytes.subarray(start), length).replace(BEYOND_ASCII, decode);
    start += length;
  }
}

/** The text piece by piece. Without `stream`, Node 20 decodes Windows-1252 as Latin-1. */
export function* textChunks(bytes: Uint8Array, encoding = "utf-8"): Generator<string> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    yield decoder.decode(bytes.subarray(start, start + CHUNK_BYTES), { stream: true });
  }
  yield decoder.decode();
}

/** UTF-16 by its mark, or by the zeros in every other byte of mostly Latin text. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  const head = opening(bytes, 64);
  if (head.startsWith("\xff\xfe\0\0") || head.startsWith("\0\0\xfe\xff")) {
    throw notText("It is in UTF-32.");
  }
  if (head.startsWith("\xff\xfe")) return "utf-16le";
  if (head.startsWith("\xfe\xff")) return "utf-16be";
  const zeros = [0, 0];
  for (let k = 0; k < head.length; k++) if (bytes[k] === 0) zeros[k % 2]++;
  if (Math.max(...zeros) <= head.length / 4) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function isAscii(bytes: Uint8Array): boolean {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let bits = 0;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) bits |= view.getInt32(at);
  for (; at < bytes.length; at++) bits |= bytes[at];
  return (bits & 0x80808080) === 0;
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    for (const _ of textChunks(bytes));
    return true;
  } catch {
    return false;
  }
}

function transcode(bytes: Uint8Array, encoding: string): Uint8Array {
  try {
    return encodePieces(textChunks(bytes, encoding));
  } catch {
    throw notText(`It is not valid text in the encoding ${quote(encoding)}.`);
  }
}

function notText(cause: string): InputError {
  return new InputError("unknown-format", `${cause} Save it again as UTF-8 text, such as CSV.`);
}
