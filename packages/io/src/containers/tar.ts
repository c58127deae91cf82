// Tar archives: POSIX ustar, with the long names of GNU and pax.
import { opening } from "../bytes.js";
import { checkReadLimit, malformed, truncated } from "../refusals.js";
import type { Member } from "./zip.js";

const BLOCK = 512;
const LONGEST_NAME = 4096;

/** The plain files of an archive. Links, devices and sparse files are left out. */
export function tarMembers(bytes: Uint8Array): Member[] {
  const members: Member[] = [];
  const text = (field: Uint8Array) =>
    new TextDecoder().decode(field.subarray(0, LONGEST_NAME)).split("\0")[0];
  let longName: string | undefined;
  for (let at = 0, count = 1; at < bytes.length; count++) {
    const header = bytes.subarray(at, at + BLOCK);
    if (header.length === BLOCK && header.every((byte) => byte === 0)) break;
    checkReadLimit("parts", count / 2);
    const octal = (from: number, to: number) =>
      Number(`0o${text(header.subarray(from, to)).trim()}`);
    // The checksum counts its own field as blanks.
    const sum = header.reduce((total, byte, k) => total + (k >= 148 && k < 156 ? 32 : byte), 0);
    const size = octal(124, 136);
    if (header.length < BLOCK || sum !== octal(148, 156) || Number.isNaN(size))
      throw malformed("The tar archive is damaged or truncated.");
    checkReadLimit("unpackedBytes", size);
    const data = bytes.subarray(at + BLOCK, at + BLOCK + size);
    if (data.length < size) throw truncated("bytes in a member", size, data.length);
    at += BLOCK * (1 + Math.ceil(size / BLOCK));

    const kind = opening(header.subarray(156), 1);
    if (kind === "L" || kind === "x") {
      longName = kind === "L" ? text(data) : /^\d+ path=(.*)$/m.exec(text(data))?.[1];
      continue;
    }
    // GNU's header has other fields where that of POSIX has the folder.
    const folder = header[262] === 0 ? text(header.subarray(345, 500)) : "";
    const name = longName ?? (folder && `${folder}/`) + text(header.subarray(0, 100));
    longName = undefined;
    if ("07\0".includes(kind) && !name.endsWith("/"))
      members.push({ name: name.replace(/^\.\//, ""), read: async () => data });
  }
  checkReadLimit("parts", members.length);
  return members;
}
