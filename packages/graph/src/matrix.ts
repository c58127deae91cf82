// The matrices of other libraries are known by their methods, so we need not depend on them.
import { InputError } from "@ks/linalg";

/** A matrix as a list of rows, as a matrix of ml-matrix, or as a dense or sparse one of mathjs. */
export type MatrixLike =
  | ArrayLike<ArrayLike<number>>
  | { readonly rows: number; readonly columns: number; get(row: number, column: number): number }
  | {
      size(): number[];
      get(index: number[]): unknown;
      forEach(visit: (value: unknown, index: number[]) => void, skipZeros?: boolean): void;
    };

/** A square matrix of any library. Its entries are not yet known to be numbers. */
export interface SquareMatrix {
  readonly size: number;
  get(row: number, column: number): number;
  /** Visits at least the entries that are not 0. */
  forEach(visit: (row: number, column: number, value: number) => void): void;
}

/** Whether this is another library's matrix, as opposed to a list. */
export function isMatrixObject(value: unknown): boolean {
  return typeof (value as { get?: unknown })?.get === "function" && !(value instanceof Map);
}

/** Refuses any shape but a square. `what` names the matrix in errors. */
export function squareMatrix(matrix: MatrixLike, what = "matrix"): SquareMatrix {
  const refuse = (shape: string, figures = {}) =>
    new InputError(
      "not-square",
      `The ${what} has ${shape}. Give a square matrix, with a row and a column per node.`,
      figures,
    );
  const side = (shape: number[]) => {
    if (shape.length === 2 && shape[0] === shape[1]) return shape[0];
    throw refuse(`the shape ${shape.join(" × ")}`);
  };
  if ("length" in matrix) {
    const size = matrix.length;
    for (let row = 0; row < size; row++) {
      const length = matrix[row]?.length ?? "no";
      if (length === size) continue;
      throw refuse(`${size} rows, but row ${row} has ${length} entries`, { row });
    }
    return dense(size, (i, j) =>
      typeof matrix[i][j] === "object" ? fromMathjs(matrix[i][j]) : matrix[i][j],
    );
  }
  if (!isMatrixObject(matrix)) throw refuse("no rows");
  if (!isOfMathjs(matrix)) {
    return dense(side([matrix.rows, matrix.columns]), (i, j) => matrix.get(i, j));
  }
  return {
    size: side(matrix.size()),
    get: (i, j) => fromMathjs(matrix.get([i, j])),
    forEach(visit) {
      matrix.forEach((value, [i, j]) => {
        visit(i, j, fromMathjs(value));
      }, true);
    },
  };
}

function isOfMathjs(matrix: object): matrix is Extract<MatrixLike, { size: unknown }> {
  return "size" in matrix && typeof matrix.size === "function";
}

function dense(size: number, get: SquareMatrix["get"]): SquareMatrix {
  return {
    size,
    get,
    forEach(visit) {
      for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) visit(i, j, get(i, j));
    },
  };
}

/** Its other real numbers, and the booleans of its comparisons. A complex number stays, to be refused. */
function fromMathjs(value: unknown): number {
  const { isBigNumber, isFraction } = Object(value);
  const isReal = isBigNumber || isFraction || ["boolean", "bigint"].includes(typeof value);
  return isReal ? Number(value) : (value as number);
}
