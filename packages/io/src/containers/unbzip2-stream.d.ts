declare module "@openpgp/unbzip2-stream/lib/bit_iterator.js" {
  export type Bits = ((count: number) => number) & { bytesRead: number };
  export default function bitIterator(next: () => Uint8Array | undefined): Bits;
}

declare module "@openpgp/unbzip2-stream/lib/bzip2.js" {
  import type { Bits } from "@openpgp/unbzip2-stream/lib/bit_iterator.js";

  const bzip2: {
    /** Reads the header of a stream, and returns the size of its blocks in 100 kB. */
    header(bits: Bits): number;
    /** Unpacks a block, and returns the checksum so far, or `null` at the end of the stream. */
    decompress(
      bits: Bits,
      put: (byte: number) => void,
      work: Int32Array,
      size: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}
