// The library's own stream gathers each block in a list of numbers, and one block can unpack to
// 45 MB. Its decoder is called directly, so that the output can be counted as it comes.
import bitIterator from "@openpgp/unbzip2-stream/lib/bit_iterator.js";
import bzip2 from "@openpgp/unbzip2-stream/lib/bzip2.js";

const CHUNK_BYTES = 1 << 20;

/** Hands the content to `take` piece by piece, with the number of packed bytes that gave it. */
export function unpackBzip2(bytes: Uint8Array, take: (chunk: Uint8Array, used: number) => void) {
  const pieces = [bytes];
  const bits = bitIterator(() => pieces.pop());
  let chunk = new Uint8Array(CHUNK_BYTES);
  let length = 0;
  const put = (byte: number) => {
    chunk[length++] = byte;
    if (length < CHUNK_BYTES) return;
    take(chunk, bits.bytesRead);
    chunk = new Uint8Array(CHUNK_BYTES);
    length = 0;
  };
  const work = new Int32Array(900_000);
  // Parallel packers write several streams in a row.
  while (bits.bytesRead < bytes.length) {
    const size = 100_000 * bzip2.header(bits);
    for (let checksum: number | null = 0; checksum !== null; )
      checksum = bzip2.decompress(bits, put, work, size, checksum);
  }
  take(chunk.slice(0, length), bits.bytesRead);
}
