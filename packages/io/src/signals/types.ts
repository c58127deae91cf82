import type { Noted } from "@ks/linalg";
import type { ReadValuesOptions } from "../values/types.js";

/** Options of {@link readSignals}. */
export type ReadSignalsOptions = Omit<ReadValuesOptions, "quantity">;

/** The channels of a recording, matched to nodes. */
export interface SignalsFile extends Noted {
  /** In node order, with NaN for a missing sample. `null` for an optional node without a channel. */
  readonly channels: (Float64Array | null)[];
  /** The time from one sample to the next, and the name of its column, if the file has times. */
  readonly times: { readonly name: string; readonly step: number } | null;
}

/** A block of numbers with the texts around it, before it is known which way time runs. */
export interface Block {
  readonly rows: number;
  readonly columns: number;
  /** Row by row. */
  readonly values: Float64Array;
  readonly columnNames?: readonly string[];
  readonly rowNames?: readonly string[];
  /** In a table, the first row or column may hold names that are numbers. */
  readonly isTable: boolean;
}
