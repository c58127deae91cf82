import { type Entry, Uint8ArrayReader, ZipReader } from "@zip.js/zip.js/lib/zip-core-custom.js";
import { checkReadLimit, malformed, READ_LIMITS } from "../refusals.js";
import type { Unpacker } from "./unpack.js";

/** A file in an archive. */
export interface Member {
  readonly name: string;
  read(): Promise<Uint8Array>;
}

/** The files of an archive. Each is unpacked when it is read. */
export async function zipMembers(bytes: Uint8Array, unpacker: Unpacker): Promise<Member[]> {
  // A plain view, as `slice` of a Node Buffer does not copy.
  const view = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  const reader = new ZipReader(new Uint8ArrayReader(view), {
    useWebWorkers: false,
    checkSignature: true,
  });
  const entries: Entry[] = [];
  try {
    for await (const entry of reader.getEntriesGenerator()) {
      if (entries.push(entry) > READ_LIMITS.parts) break;
    }
  } catch {
    throw malformed("The zip archive is damaged or truncated.");
  }
  checkReadLimit("parts", entries.length);
  return entries.flatMap((entry) => {
    if (entry.directory) return [];
    if (entry.encrypted) throw malformed("The zip archive is locked with a password.");
    const read = () => unpacker.collect((sink) => entry.getData(sink), entry.uncompressedSize);
    return [{ name: entry.filename, read }];
  });
}
