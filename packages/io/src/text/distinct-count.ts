/** Room for 16 million spellings, in 64 MB. */
const SLOTS = 1 << 24;
const MOST_PROBES = 256;

/** Counts distinct runs of bytes by their hashes, and keeps no text. It may count too few, never too many. */
export class DistinctCount {
  count = 0;
  private readonly marks = new Int32Array(SLOTS);

  constructor(private readonly bytes: Uint8Array) {}

  add(start: number, end: number): void {
    const { bytes, marks } = this;
    // One hash gives the slot, and another the mark that is left there.
    let place = 0x811c9dc5;
    let mark = 0;
    for (let at = start; at < end; at++) {
      place = Math.imul(place ^ bytes[at], 0x01000193);
      mark = Math.imul(mark + bytes[at], 0x9e3779b1) ^ (mark >>> 13);
    }
    place = Math.imul(place ^ (place >>> 15), 0x85ebca6b) >>> 8;
    mark ||= 1;
    for (let probe = 0; probe < MOST_PROBES; probe++) {
      const slot = (place + probe) & (SLOTS - 1);
      if (marks[slot] === mark) return;
      if (marks[slot] !== 0) continue;
      marks[slot] = mark;
      this.count++;
      return;
    }
  }
}
