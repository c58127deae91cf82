import { InputError } from "@ks/graph";
import { opening } from "../bytes.js";
import { type Choice, choose } from "../network/choices.js";
import type { NetworkFormat } from "../network/types.js";
import type { Notes } from "../notes.js";
import { malformed, quote, READ_LIMITS } from "../refusals.js";
import { toUtf8, withoutFence } from "../text/encoding.js";
import { binaryFormat, refuseForeign, textFormat } from "./signatures.js";
import { Unpacker } from "./unpack.js";
import type { Member } from "./zip.js";

/** A file without its wrappers. Text is in UTF-8. */
export interface Opened {
  /** `table` is delimited text of any layout. */
  readonly format: Exclude<NetworkFormat, "edgelist" | "matrix"> | "table";
  readonly bytes: Uint8Array;
  /** The files in an xlsx, npz or TVB archive. */
  readonly members: readonly Member[];
  readonly unpacker: Unpacker;
  /** The name that the user gave for a part of the file, unless it picked a member of an archive. */
  readonly wanted?: string;
}

/** What {@link openFile} needs to know. `wanted` may name a member of an archive. */
export interface OpenOptions extends Omit<Choice, "sought"> {
  readonly format?: NetworkFormat;
  readonly notes: Notes;
}

/** Real files have two at most, such as bzip2 in zip. */
const MOST_WRAPPERS = 4;
const BINARY_FORMATS: readonly string[] = ["xlsx", "npy", "npz", "mat", "tvb", "hdf5"];
/** What macOS adds to an archive. */
const CLUTTER = /(?:^|\/)(?:__MACOSX\/|\._|\.DS_Store)/;

/** The member of a TVB archive that holds the matrix. */
export const TVB_WEIGHTS = /weights[^/]*\.(?:txt|bz2|gz)$/i;

/** Unpacks and decodes a file, and tells its format from its content. */
export async function openFile(
  data: Uint8Array | string,
  options: OpenOptions,
  outer?: Unpacker,
): Promise<Opened> {
  let bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
  if (!ArrayBuffer.isView(bytes)) {
    throw new InputError("bad-option", "Give the content of a file, as a Uint8Array or a string.");
  }
  const unpacker = outer ?? new Unpacker(bytes.length);
  let { wanted } = options;
  const opened = (format: Opened["format"], members: Member[] = []): Opened => {
    checkFormat(format, options.format);
    return { format, bytes, members, unpacker, wanted };
  };
  for (let wrappers = 0; wrappers <= MOST_WRAPPERS; wrappers++) {
    refuseForeign(bytes);
    const binary = binaryFormat(bytes);
    if (binary === "npy" || binary === "mat" || binary === "hdf5") return opened(binary);
    if (!binary) {
      bytes = withoutFence(toUtf8(bytes, options.notes));
      refuseForeign(bytes);
      return opened(chooseTextFormat(bytes, options.format));
    }
    if (binary === "gzip" || binary === "bzip2") {
      if (binary === "gzip") checkGzipSize(bytes);
      bytes = await unpacker.stream(bytes, binary);
      continue;
    }
    const listed =
      binary === "tar"
        ? (await import("./tar.js")).tarMembers(bytes)
        : await (await import("./zip.js")).zipMembers(bytes, unpacker);
    const members = listed.filter(({ name }) => !CLUTTER.test(name));
    const format = archiveFormat(members.map(({ name }) => name));
    if (format) return opened(format, members);
    const member = chooseMember(members, { ...options, wanted });
    if (members.length > 1) wanted = undefined;
    bytes = await member.read();
  }
  throw malformed(`It is packed more than ${MOST_WRAPPERS} times over.`);
}

/** The last four bytes give the unpacked size. In a truncated file they are arbitrary. */
function checkGzipSize(bytes: Uint8Array): void {
  const claimed = bytes.subarray(-4).reduceRight((size, byte) => 256 * size + byte, 0);
  const limit = READ_LIMITS.unpackedBytes;
  if (claimed <= limit) return;
  // Deflate packs at most 1032 bytes into one.
  if (claimed > 1032 * bytes.length)
    throw malformed("Its compressed data are damaged or truncated.");
  throw new InputError(
    "too-large",
    `It is truncated, or unpacks to more than the limit of ${limit.toLocaleString("en")} bytes. ` +
      "Fetch it again, or take a part of the data.",
    { limit },
  );
}

function archiveFormat(names: readonly string[]): "xlsx" | "npz" | "tvb" | undefined {
  if (names.includes("xl/workbook.xml")) return "xlsx";
  if (names.length > 0 && names.every((name) => name.endsWith(".npy"))) return "npz";
  const telling = /(?:^|\/)weights\.|cent(?:re|er)s|tract/i;
  return [TVB_WEIGHTS, telling].every((part) => names.some((name) => part.test(name)))
    ? "tvb"
    : undefined;
}

function chooseMember(members: readonly Member[], options: OpenOptions): Member {
  // KONECT calls its list of edges out.NAME.
  const network = ({ name }: Member) =>
    /\.(?:gml|graphml|gexf|net|paj|mtx|edges|edgelist)$|(?:^|\/)out\.[^/]+$/i.test(name);
  // SuiteSparse keeps NAME/NAME.mtx beside coordinates and right-hand sides.
  const prefers = (name: string) => /(?:^|\/)([^/]+)\/\1\.mtx$/.test(name);
  const data = ({ name }: Member) =>
    !/(?:^|\/)(?:readme|licen[cs]e)|\.(?:md|html?|pdf|png)$/i.test(name);
  const member = choose(members, members.some(network) ? network : data, {
    prefers,
    ...options,
    sought: "data file",
    wanted: members.length > 1 ? options.wanted : undefined,
  });
  if (members.length > 1)
    options.notes.add("archive-member", `Read ${quote(member.name)} from the archive.`);
  return member;
}

function chooseTextFormat(bytes: Uint8Array, asked?: NetworkFormat): Opened["format"] {
  const shown = textFormat(bytes);
  if (asked === undefined || BINARY_FORMATS.includes(asked)) return shown;
  if (asked !== "edgelist" && asked !== "matrix") return asked;
  // These two may hold either shape, while the others could be chance in a table's first label.
  return shown === "mtx" || (shown === "json" && opening(bytes, 1) === "[") ? shown : "table";
}

function checkFormat(found: Opened["format"], asked?: NetworkFormat): void {
  if ([undefined, found, "edgelist", "matrix"].includes(asked)) return;
  if (found === "mat" && (asked === "matpower" || asked === "hdf5")) return;
  throw new InputError(
    "wrong-format",
    `Its content is ${found === "table" ? "text" : found}, not ${asked}. Leave out \`format\`.`,
  );
}
