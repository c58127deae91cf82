import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as pause } from "node:timers/promises";
import { writeAtomically } from "@ks/inputs/node";
import { type Cell, writeTable } from "@ks/io";
import { columnsFor, ROW_COLUMNS, type Row, rowOf } from "../rows.js";
import { SUMMARY_COLUMNS, Tally } from "../summary.js";
import { onDisk } from "./disk.js";
import type { Ledger } from "./ledger.js";

/** The paths of what a finished sweep leaves in its folder. */
export interface SweepFiles {
  /** A row for each run. */
  readonly results: string;
  /** A row for each point. */
  readonly summary: string;
  /** The mean order and its spread, as SVG. */
  readonly figure: string;
}

export function filesIn(folder: string): SweepFiles {
  return {
    results: join(folder, "results.csv"),
    summary: join(folder, "summary.csv"),
    figure: join(folder, "order.svg"),
  };
}

/** The table is written this many rows at a time, so that memory does not grow with it. */
const CHUNK_ROWS = 250;

/** Writes the tables and the figure of a sweep whose runs are all done. */
export async function collect(ledger: Ledger, signal: AbortSignal) {
  const { folder, settings } = ledger;
  const files = filesIn(folder);
  const columns = columnsFor(settings, ROW_COLUMNS);
  const draft = join(folder, `.ks-${process.pid}-results.tmp`);

  /** Returns nothing if the table turns out to need the byte-order mark that it was begun without. */
  async function writeResults(marked: boolean): Promise<Tally | undefined> {
    const tally = new Tally(settings);
    const descriptor = onDisk(folder, () => openSync(draft, "w"));
    const write = (data: Uint8Array | string) =>
      onDisk(folder, () => writeFileSync(descriptor, data));
    try {
      write(`${marked ? "\ufeff" : ""}${columns.join(",")}\n`);
      for (let first = 0; first < ledger.total; first += CHUNK_ROWS) {
        const outcomes = ledger.read(first, Math.min(first + CHUNK_ROWS, ledger.total));
        const rows = outcomes.map((outcome, k): Row => rowOf(settings, first + k, outcome));
        for (const [k, row] of rows.entries()) tally.add(first + k, row);
        const table = tableOf(rows, columns);
        if (table[0] === 0xef && !marked) return undefined;
        write(table.subarray(table.indexOf(0x0a) + 1));
        await pause();
        signal.throwIfAborted();
      }
      onDisk(folder, () => fsyncSync(descriptor));
      return tally;
    } finally {
      onDisk(folder, () => closeSync(descriptor));
    }
  }

  try {
    const tally = (await writeResults(false)) ?? ((await writeResults(true)) as Tally);
    const summary = tally.summary();
    onDisk(folder, () => renameSync(draft, files.results));
    const table = tableOf(summary, columnsFor(settings, SUMMARY_COLUMNS));
    onDisk(folder, () => writeAtomically(files.summary, table));
    const { plotSweep } = await import("../plot.js");
    onDisk(folder, () => writeAtomically(files.figure, plotSweep(summary)));
    return { files, summary, noted: tally.noted() };
  } finally {
    onDisk(folder, () => rmSync(draft, { force: true }));
  }
}

function tableOf<Name extends string>(
  rows: readonly Partial<Record<NoInfer<Name>, Cell>>[],
  names: readonly Name[],
): Uint8Array {
  return writeTable(new Map(names.map((name) => [name, rows.map((row) => row[name] ?? null)])));
}
