import type { Position } from "../text/cursor.js";
import { isNumeric } from "../text/table.js";

/** Where the numbers and labels of a matrix stand in a table. */
export interface MatrixLayout {
  /** The number of title rows. */
  readonly titles: number;
  /** The first row of entries in the sample. */
  readonly first: number;
  /** The columns that hold entries. */
  readonly columns: readonly number[];
  /** The column of the rows' labels, or −1. */
  readonly labelColumn: number;
  readonly columnLabels?: readonly string[];
  /** The most cells that a row may have. */
  readonly width: number;
  /** Whether it can only be a matrix, as when the rows' labels stand in the header too. */
  readonly matched: boolean;
  /** False if nothing but its entries tells its size. */
  readonly isSized?: boolean;
  /** A row of the matrix that is blank, and has no line in the file. */
  readonly absentRow?: number;
  /** Where the entries start, if rows of empty cells are among them. */
  readonly blankRowsFrom?: Position;
}

/** 1 and 0 for the words in which pandas and R save a matrix of booleans, and otherwise NaN. */
export function truthValue(cell: string): number {
  return /^true$/i.test(cell) ? 1 : /^false$/i.test(cell) ? 0 : Number.NaN;
}

/** Whether the cell could be an entry of a matrix. */
export function isEntry(cell: string | undefined): boolean {
  return cell !== undefined && (isNumeric(cell) || truthValue(cell) >= 0 || /^[-–—]$/.test(cell));
}

/** The whole numbers from `start` to before `end`. */
export const range = (start: number, end: number) =>
  Array.from({ length: Math.max(0, end - start) }, (_, k) => start + k);
