import { InputError } from "@ks/graph";
import { opening } from "../bytes.js";

/** Enough to get past the comments that open some files. */
const TEXT_HEAD = 1 << 16;

const CSV = "Save it as CSV.";
const GRAPHML = "Save it as GraphML or as an edge list.";
const MAT = "Load it in MATLAB or Octave and write it again with save('FILE.mat', '-v7').";

/** Formats that are not read, and would otherwise be misread or refused without a reason. */
const FOREIGN: readonly (readonly [signature: RegExp, what: string, remedy: string])[] = [
  [/^MATLAB 7\.3/, "a MAT-file of version 7.3", MAT],
  [/^# Created by Octave/, "in Octave's own text format", MAT],
  [/^\x89HDF/, "an HDF5 file", "Save the matrix as .npy, CSV or a MAT-file with -v7."],
  [/^\xd0\xcf.\xe0\xa1\xb1/, "an old or encrypted Excel workbook", "Save it as .xlsx or CSV."],
  [/^PK.{28}mimetypeapplication\/vnd\.oasis/s, "an OpenDocument file", "Save it as .xlsx or CSV."],
  [/^\x80[^ -\xff]/, "a Python pickle", "Save it with numpy.save, or as GraphML."],
  [
    /^(?:\xfd7zXZ|7z\xbc\xaf|Rar!|\(\xb5\/\xfd|.{257}ustar[\0 ].0?)/s,
    "an archive other than zip, gzip or bzip2",
    "Unpack it first.",
  ],
  [/^(?:PAR1.*\0|RD[XA][23]\n|X\n\0\0\0)/s, "a Parquet or R data file", CSV],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer", "Fetch the file itself with git lfs pull."],
  [/^\s*<(?:!doctype html|html)\b/i, "a web page", "Download the raw file instead."],
  [/^\s*(?:strict\s+)?(?:di)?graph(?:\s+[\w"]+)?\s*\{\s/, "a Graphviz file", GRAPHML],
  [/^\s*(?:dl[\s,]+n\s*=|nodedef>|\(tlp\s)/i, "a UCINET, GDF or Tulip file", GRAPHML],
];

/** Refuses a file of a known format that is not read. */
export function refuseForeign(bytes: Uint8Array): void {
  const head = opening(bytes, 300);
  const found = FOREIGN.find(([signature]) => signature.test(head));
  if (found)
    throw new InputError("unsupported-format", `It is ${found[1]}, which is not read. ${found[2]}`);
}

/** The binary format that the first bytes show. */
export function binaryFormat(bytes: Uint8Array) {
  const head = opening(bytes, 128);
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) return "gzip";
  if (/^BZh\d1AY&SY/.test(head)) return "bzip2";
  if (head.startsWith("PK\x03\x04") || head.startsWith("PK\x05\x06")) return "zip";
  if (head.startsWith("\x93NUMPY")) return "npy";
  const mat = head.startsWith("MATLAB 5.0") || ["\0\x01IM", "\x01\0MI"].includes(head.slice(124));
  return mat ? "mat" : undefined;
}

/** The first that matches counts. Below the header of a table, anything may stand in a label. */
const TEXT = [
  [/^"?(?:label|source)"?[,;\t]/i, "table"],
  [/^[ \t]*%+[ \t]*MatrixMarket\b/im, "mtx"],
  [/^<(?:\?xml|!|(?:\w+:)?(?:graphml|gexf|graph)[\s>])/, "graphml"],
  [/^(?:\{\s*(?:["}]|$)|\[\s*(?:[[\]{"\d-]|null|true|false|NaN|$))/, "json"],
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
