import { randomBytes } from "node:crypto";
import { closeSync, fdatasyncSync, mkdirSync, openSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import type { RunOutcome } from "../rows.js";
import { onDisk } from "./disk.js";
import type { Identity } from "./manifest.js";

// Finished runs are lines in the files of runs/: a checksum, a space and a JSON array. Each writer
// appends to a new file of its own, so a line that a kill or a full disk tore is never continued,
// and hosts never append to one file, which NFS does not keep in order.

export const JOURNALS = "runs";

/** The system has every line at once. This bounds what a power cut can take. */
const SYNC_MILLISECONDS = 5000;

const CHECKSUM_DIGITS = 8;

/** Checksums start from this, so that the lines of another experiment count as damage. */
export function saltOf({ settings, inputs }: Identity): number {
  return crc32(JSON.stringify([settings, Object.values(inputs).sort()]));
}

function checksumOf(payload: string | Uint8Array, salt: number): string {
  return crc32(payload, salt).toString(16).padStart(CHECKSUM_DIGITS, "0");
}

function encodeLine(run: number, outcome: RunOutcome, salt: number): string {
  const { status, order, cost, distance, locked, stability, message } = outcome;
  const payload = JSON.stringify([run, status, order, cost, distance, locked, stability, message]);
  return `${checksumOf(payload, salt)} ${payload}\n`;
}

/** The record in a line without its line feed, or `undefined` if the line is damaged. */
export function decodeLine(line: Buffer, salt: number) {
  // A copy by way of Windows may have gained carriage returns.
  const payload = line.subarray(CHECKSUM_DIGITS + 1, line.at(-1) === 0x0d ? -1 : undefined);
  if (payload.length === 0) return undefined;
  if (line.toString("latin1", 0, CHECKSUM_DIGITS) !== checksumOf(payload, salt)) return undefined;
  const [run, status, order, cost, distance, locked, stability, message] = JSON.parse(`${payload}`);
  const outcome: RunOutcome = { status, order, cost, distance, locked, stability, message };
  return { run: run as number, outcome };
}

/** Appends finished runs to a file that no one else writes. It is made with the first of them. */
export class Journal {
  private readonly salt: number;
  private descriptor: number | undefined;
  private syncedAt = -Infinity;

  constructor(
    private readonly folder: string,
    identity: Identity,
    private readonly writer: string,
  ) {
    this.salt = saltOf(identity);
  }

  append(runs: readonly number[], outcomes: readonly RunOutcome[]): void {
    const lines = runs.map((run, k) => encodeLine(run, outcomes[k], this.salt));
    onDisk(this.folder, () => {
      this.descriptor ??= this.open();
      writeFileSync(this.descriptor, lines.join(""));
      if (performance.now() - this.syncedAt < SYNC_MILLISECONDS) return;
      fdatasyncSync(this.descriptor);
      this.syncedAt = performance.now();
    });
  }

  close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor === undefined) return;
    onDisk(this.folder, () => {
      try {
        fdatasyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
    });
  }

  private open(): number {
    mkdirSync(join(this.folder, JOURNALS), { recursive: true });
    // The time comes first, so that names sort by age.
    const name = `${Date.now()}-${this.writer}-${randomBytes(4).toString("hex")}.log`;
    return openSync(join(this.folder, JOURNALS, name), "ax");
  }
}
