import { InputError } from "@ks/graph";
import { opening } from "../bytes.js";

/** Enough to get past the comments that open some files. */
const TEXT_HEAD = 1 << 16;

const CSV = "Save it as CSV.";
const GRAPHML = "Save it as GraphML or as an edge list.";
const MAT = "Load it in MATLAB or Octave and write it again with save('FILE.mat', '-v7').";

/** Formats that are not read, and would otherwise be misread or refused without a reason. */
const FOREIGN: readonly (readonly [signature: RegExp, what: string, remedy: string])[] = [
  [/^# Created by Octave/, "in Octave's own text format", MAT],
  [/^\xd0\xcf.\xe0\xa1\xb1/, "an old or encrypted Excel workbook", "Save it as .xlsx or CSV."],
  [/^PK.{28}mimetypeapplication\/vnd\.oasis/s, "an OpenDocument file", "Save it as .xlsx or CSV."],
  [/^\x80[^ -\xff]/, "a Python pickle", "Save it with numpy.save, or as GraphML."],
  [
    /^(?:\xfd7zXZ|7z\xbc\xaf|Rar!|\(\xb5\/\xfd)/s,
    "an archive other than zip, tar, gzip or bzip2",
    "Unpack it first.",
  ],
  [/^(?:PAR1.*\0|RD[XA][23]\n|X\n\0\0\0)/s, "a Parquet or R data file", CSV],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer", "Fetch the file itself with git lfs pull."],
  [/^\s*<(?:!doctype html|html)\b/i, "a web page", "Download the raw file instead."],
  [/^\s*(?:strict\s+)?(?:di)?graph(?:\s+[\w"]+)?\s*\{\s/, "a Graphviz file", GRAPHML],
  [/^\s*(?:dl[\s,]+n\s*=|nodedef>|\(tlp\s)/i, "a UCINET, GDF or Tulip file", GRAPHML],
  // The first line names the program, or the fourth is a bus: number, 'name', kilovolts, type.
  [
    /^(?:@!\s*IC\s*,|\s*[01][ ,][\d .,]+\/.*PSS|\s*[01][ ,][\d .,]+(?:\/.*)?(?:(?:\r\n|\r(?!\n)|\n).*){2}[\r\n]+ *\d+ *, *'[^']*' *, *\d+\.\d* *, *[1-4] *,|\s*\{\s*"(?:network"\s*:\s*\{\s*"caseid|general"\s*:\s*\{\s*"version"[^}]*\}\s*,\s*"network)")/,
    "a PSS/E RAW file",
    "Convert it with MATPOWER: savecase('FILE.m', psse2mpc('FILE.raw')).",
  ],
  [/^\s*[[{]\s*\{?'\w+':/, "a Python object as print shows it", "Save it with json.dump."],
];

/** Refuses a file of a known format that is not read. */
export function refuseForeign(bytes: Uint8Array): void {
  const head = opening(bytes, 512);
  const found = FOREIGN.find(([signature]) => signature.test(head));
  if (found)
    throw new InputError("unsupported-format", `It is ${found[1]}, which is not read. ${found[2]}`);
}

/** The last bytes of a MAT-file's header: its version, 1 or 2, and a mark of the order of bytes. */
const MAT_VERSIONS = ["\0\x01IM", "\x01\0MI", "\0\x02IM", "\x02\0MI"];

/** The binary format that the first bytes show. */
export function binaryFormat(bytes: Uint8Array) {
  const head = opening(bytes, 128);
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) return "gzip";
  if (/^BZh\d1AY&SY/.test(head)) return "bzip2";
  if (head.startsWith("PK\x03\x04") || head.startsWith("PK\x05\x06")) return "zip";
  if (head.startsWith("\x93NUMPY")) return "npy";
  if (/^ustar[\0 ]/.test(opening(bytes.subarray(257), 6)) && head.includes("\0")) return "tar";
  const mat = /^MATLAB (?:5\.0|7\.3)/.test(head) || MAT_VERSIONS.includes(head.slice(124));
  if (mat || isLevel4(bytes)) return "mat";
  return isHdf5(bytes) ? "hdf5" : undefined;
}

/** HDF5 may start after a block of 512, 1024, … bytes, in which MATLAB has its own header. */
export function isHdf5(bytes: Uint8Array): boolean {
  if (opening(bytes, 10) === "MATLAB 7.3") return true;
  for (let at = 0; at < bytes.length; at = Math.max(512, 2 * at))
    if (opening(bytes.subarray(at), 8) === "\x89HDF\r\n\x1a\n") return true;
  return false;
}

/** A Level 4 MAT-file has no signature, but starts with a header that makes sense. */
export function isLevel4(bytes: Uint8Array): boolean {
  return level4Header(bytes) !== undefined;
}

/** The header of a Level 4 matrix. The thousands of its type give the order of bytes. */
export function level4Header(bytes: Uint8Array) {
  if (bytes.length < 22) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, 20);
  const little = view.getUint32(0, true) < 1000;
  const [code, rows, columns, complex, nameLength] = [0, 4, 8, 12, 16].map((at) =>
    view.getUint32(at, little),
  );
  const type = little ? code : code - 1000;
  const isKnown = type >= 0 && type < 60 && type % 10 < 3 && complex < 2;
  const isNamed =
    nameLength > 1 && nameLength <= 256 && bytes[19 + nameLength] === 0 && bytes[20] > 32;
  return isKnown && isNamed ? { type, rows, columns, complex, nameLength, little } : undefined;
}

/** The first that matches counts. Below the header of a table, anything may stand in a label. */
const TEXT = [
  [/^"?(?:label|source)"?[,;\t]/i, "table"],
  [/^[ \t]*%+[ \t]*MatrixMarket\b/im, "mtx"],
  [/^<(?:\?xml|!|(?:\w+:)?(?:graphml|gexf|graph)[\s>])/, "graphml"],
  [/^(?:\{\s*(?:["}]|\/[/*]|$)|\[\s*(?:[[\]{"\d-]|\/[/*]|null|true|false|NaN|$))/, "json"],
  [/^(?:(?:\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)\s*)+[[{]/, "json"],
  [/^[ \t]*\*(?:vertices[ \t]+\d|network(?!\S))/im, "pajek"],
  [/^(?:[ \t]*|(?:Creator|Version)\b.*[ \t])graph\s*\[/im, "gml"],
  [/^[ \t]*function[ \t][\w \t,[\]]+=/m, "matpower"],
  [/^[ \t]*(?:\w+\.)?(?:baseMVA[ \t]*=|(?:bus|branch)[ \t]*=\s*\[)/m, "matpower"],
] as const;

/** The text format that the content shows. */
export function textFormat(bytes: Uint8Array) {
  const text = new TextDecoder().decode(bytes.subarray(0, TEXT_HEAD));
  const head = text.replace(/\r\n?/g, "\n").trimStart();
  const format = TEXT.find(([signature]) => signature.test(head))?.[1] ?? "table";
  return format === "graphml" && /<(?:\w+:)?gexf[\s>]/.test(head) ? "gexf" : format;
}
