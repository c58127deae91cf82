import { readSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as pause } from "node:timers/promises";
import { InputError } from "@ks/linalg";
import { countRuns } from "../grid.js";
import { type RunOutcome, STATUSES, type Status } from "../rows.js";
import { noRuns } from "../summary.js";
import { namesIn, onDisk, withFile } from "./disk.js";
import { decodeLine, JOURNALS, saltOf } from "./journal.js";
import type { Identity } from "./manifest.js";

const LINE_FEED = 0x0a;
const BLOCK_BYTES = 1 << 18;
const MISSING = 0;
const FAILED = STATUSES.indexOf("failed") + 1;

/** Which runs the journals hold, and where. It takes 17 bytes a run, and never holds their lines. */
export class Ledger {
  readonly settings: Identity["settings"];
  readonly total: number;
  /** Whole lines that failed their checksum. A torn last line is not one of them. */
  damaged = 0;
  private readonly salt: number;
  /** Each run's place in `STATUSES`, counted from 1. */
  private readonly statuses: Uint8Array;
  private readonly files: Uint32Array;
  private readonly offsets: Float64Array;
  private readonly lengths: Uint32Array;
  private readonly journals: { name: string; scanned: number }[] = [];
  private buffer = Buffer.alloc(BLOCK_BYTES);

  constructor(
    readonly folder: string,
    identity: Identity,
  ) {
    this.settings = identity.settings;
    this.salt = saltOf(identity);
    this.total = countRuns(identity.settings);
    this.statuses = new Uint8Array(this.total);
    this.files = new Uint32Array(this.total);
    this.offsets = new Float64Array(this.total);
    this.lengths = new Uint32Array(this.total);
  }

  /** Reads what was added since the last call, in all journals or in those of one writer. */
  async refresh(writer?: string): Promise<void> {
    const known = new Set(this.journals.map(({ name }) => name));
    for (const name of onDisk(this.folder, () => namesIn(join(this.folder, JOURNALS)))) {
      const wanted = /^\d.*\.log$/.test(name) && (!writer || name.includes(`-${writer}-`));
      if (wanted && !known.has(name)) this.journals.push({ name, scanned: 0 });
    }
    for (let file = 0; file < this.journals.length; file++) {
      while (this.scanBlock(file)) await pause();
    }
  }

  has(run: number): boolean {
    return this.statuses[run] !== MISSING;
  }

  get done(): number {
    return this.statuses.reduce((done, status) => done + Math.sign(status), 0);
  }

  counts(): Record<Status, number> {
    const counts = noRuns();
    for (const status of this.statuses) if (status !== MISSING) counts[STATUSES[status - 1]]++;
    return counts;
  }

  missing(): Uint32Array {
    const runs = new Uint32Array(this.total - this.done);
    for (let run = 0, k = 0; run < this.total; run++) if (!this.has(run)) runs[k++] = run;
    return runs;
  }

  /** Counts failed runs as missing, until a new line for them is read. */
  forgetFailed(): void {
    for (const [run, status] of this.statuses.entries()) {
      if (status === FAILED) this.statuses[run] = MISSING;
    }
  }

  /** The outcomes of the finished runs from `first` up to `end`. */
  read(first: number, end: number): RunOutcome[] {
    const outcomes: RunOutcome[] = [];
    for (let run = first; run < end; ) {
      const file = this.files[run];
      this.withJournal(file, (descriptor) => {
        for (; run < end && this.files[run] === file; run++) {
          const length = readSync(descriptor, this.buffer, 0, this.lengths[run], this.offsets[run]);
          const record = decodeLine(this.buffer.subarray(0, length), this.salt);
          if (record?.run !== run) throw this.tampered();
          outcomes.push(record.outcome);
        }
      });
    }
    return outcomes;
  }

  /** Takes in the whole lines of a journal's next block, and returns whether more may follow. */
  private scanBlock(file: number): boolean {
    const journal = this.journals[file];
    const { buffer } = this;
    const size = this.withJournal(file, (descriptor) =>
      readSync(descriptor, buffer, 0, buffer.length, journal.scanned),
    );
    const block = buffer.subarray(0, size);
    let start = 0;
    for (let end = block.indexOf(LINE_FEED); end >= 0; end = block.indexOf(LINE_FEED, start)) {
      this.enter(block.subarray(start, end), file, journal.scanned + start);
      start = end + 1;
    }
    journal.scanned += start;
    if (size < buffer.length) return false;
    if (start === 0) this.buffer = Buffer.alloc(2 * buffer.length);
    return true;
  }

  private enter(line: Buffer, file: number, offset: number): void {
    const record = decodeLine(line, this.salt);
    if (!record) {
      this.damaged++;
      return;
    }
    const { run, outcome } = record;
    // A run that was done twice came out the same, unless it failed the first time.
    if (this.has(run) && this.statuses[run] !== FAILED) return;
    this.statuses[run] = STATUSES.indexOf(outcome.status) + 1;
    this.files[run] = file;
    this.offsets[run] = offset;
    this.lengths[run] = line.length;
  }

  private withJournal<T>(file: number, use: (descriptor: number) => T): T {
    const path = join(this.folder, JOURNALS, this.journals[file].name);
    return onDisk(this.folder, () => withFile(path, "r", use));
  }

  tampered(): InputError {
    const { folder } = this;
    return new InputError(
      "damaged-folder",
      `The files in ${JSON.stringify(join(folder, JOURNALS))} changed while in use. ` +
        "Run the command again.",
      { folder },
    );
  }
}
