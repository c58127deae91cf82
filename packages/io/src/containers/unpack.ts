import { InputError } from "@ks/graph";
import { concatenate } from "../bytes.js";
import { checkReadLimit, malformed } from "../refusals.js";

/** Small pieces in, so that little is unpacked ahead of the count. */
const PIECE_BYTES = 1 << 16;
/** Beyond this, output is only counted, and unpacked again once its size is known to be allowed. */
const KEPT_BYTES = 1 << 27;

/** A matrix of zeros packs a thousandfold, so the limit on the ratio starts only past these. */
const FEWEST_FREE_BYTES = 20_000_000;
const FREE_RATIO = 2000;
const MOST_FREE_BYTES = 250_000_000;

type Sink = WritableStream<Uint8Array>;
/** Takes a piece of the content. `used` is the number of packed bytes that have been read. */
type Take = (chunk: Uint8Array, used?: number) => void;
type Producer = (take: Take) => Promise<unknown>;

/** Unpacks the parts of one file, within one limit for them all. */
export class Unpacker {
  private total = 0;

  constructor(private readonly packedBytes: number) {}

  /** The content of a gzip, zlib (`deflate`) or bzip2 stream. */
  async stream(bytes: Uint8Array, method: "gzip" | "deflate" | "bzip2"): Promise<Uint8Array> {
    if (method !== "bzip2") {
      return this.gather((take) => inflate(bytes, method, take));
    }
    const { unpackBzip2 } = await import("./bzip2.js");
    return this.gather(async (take) => unpackBzip2(bytes, take));
  }

  /** What `write` sends to a stream. It may be called twice. */
  async collect(write: (sink: Sink) => Promise<unknown>, claimed = 0): Promise<Uint8Array> {
    this.check(claimed);
    return this.gather((take) => write(new WritableStream({ write: (chunk) => take(chunk) })));
  }

  /** Counts bytes that a library is about to unpack. */
  claim(bytes: number): void {
    this.check(bytes);
    this.total += bytes;
  }

  private async gather(produce: Producer): Promise<Uint8Array> {
    const chunks: Uint8Array[] = [];
    let length = 0;
    await drain(produce, (chunk, used) => {
      length += chunk.length;
      this.check(length);
      // The ratio also holds for what was read so far, so a long bomb is not unpacked to its end.
      if (used && length > MOST_FREE_BYTES) checkReadLimit("packingRatio", length / used);
      if (length <= KEPT_BYTES) chunks.push(chunk);
      else chunks.length = 0;
    });
    this.total += length;
    if (length <= KEPT_BYTES) return concatenate(chunks);
    const whole = new Uint8Array(length);
    let offset = 0;
    await drain(produce, (chunk) => {
      whole.set(chunk, offset);
      offset += chunk.length;
    });
    return whole;
  }

  private check(more: number): void {
    const bytes = this.total + more;
    checkReadLimit("unpackedBytes", bytes);
    const free = Math.min(MOST_FREE_BYTES, FEWEST_FREE_BYTES + FREE_RATIO * this.packedBytes);
    if (bytes > free) checkReadLimit("packingRatio", bytes / this.packedBytes);
  }
}

async function drain(produce: Producer, take: Take) {
  // A stream may fail anew as it is cancelled, which would hide the reason.
  let refusal: InputError | undefined;
  const guarded: Take = (chunk, used) => {
    try {
      take(chunk, used);
    } catch (error) {
      if (error instanceof InputError) refusal = error;
      throw error;
    }
  };
  try {
    await produce(guarded);
  } catch {
    throw refusal ?? malformed("Its compressed data are damaged or truncated.");
  }
}

/** Each piece goes in only when the one before has been taken up, so `used` keeps pace with the output. */
async function inflate(bytes: Uint8Array, method: "gzip" | "deflate", take: Take): Promise<void> {
  const { readable, writable } = new DecompressionStream(method);
  const writer = writable.getWriter();
  let used = 0;
  const feed = async () => {
    while (used < bytes.length) {
      const piece = new Uint8Array(bytes.subarray(used, used + PIECE_BYTES));
      used += piece.length;
      await writer.write(piece);
    }
    await writer.close();
  };
  const sink = new WritableStream<Uint8Array>({ write: (chunk) => take(chunk, used) });
  await Promise.all([feed(), readable.pipeTo(sink)]);
}
