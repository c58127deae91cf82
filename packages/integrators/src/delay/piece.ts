/** The solution from `start` to `end`, as a polynomial in x, which runs from −1 to 1 over that time. */
export interface Piece {
  readonly start: number;
  readonly end: number;
  readonly degree: number;
  /** The coefficient of x^k in component i stands at k · size + i. */
  readonly terms: Float64Array;
}

/** Interpolation at Chebyshev's extreme points, which include both ends. */
export interface Interpolation {
  /** The values of x, rising from −1 to 1. */
  readonly points: readonly number[];
  /** The share of the value at point m in the coefficient of x^k stands at k · (degree + 1) + m. */
  readonly shares: Float64Array;
}

const interpolations: Interpolation[] = [];

export function interpolation(degree: number): Interpolation {
  if (interpolations[degree]) return interpolations[degree];
  const count = degree + 1;
  const points = Array.from({ length: count }, (_, m) => Math.sin(Math.PI * (m / degree - 0.5)));
  const shares = new Float64Array(count * count);
  points.forEach((point, m) => {
    // Lagrange's polynomial, multiplied out one factor at a time.
    let product = [1];
    for (const other of points.filter((x) => x !== point)) {
      product = [...product, 0].map(
        (term, k, terms) => ((terms[k - 1] ?? 0) - other * term) / (point - other),
      );
    }
    for (let k = 0; k < count; k++) shares[k * count + m] = product[k];
  });
  interpolations[degree] = { points, shares };
  return interpolations[degree];
}

/** The piece of this degree that agrees with `valuesAt`, a function of the fraction of its time. */
export function fitPiece(
  start: number,
  end: number,
  degree: number,
  valuesAt: (fraction: number) => ArrayLike<number>,
): Piece {
  const { points, shares } = interpolation(degree);
  const first = valuesAt(0);
  const size = first.length;
  // Only rises over the first values are multiplied, so that a constant stays exact.
  const terms = new Float64Array((degree + 1) * size);
  terms.set(first);
  for (let m = 1; m <= degree; m++) {
    const values = valuesAt((points[m] + 1) / 2);
    for (let k = 1; k <= degree; k++) {
      const share = shares[k * (degree + 1) + m];
      for (let i = 0, at = k * size; i < size; i++, at++)
        terms[at] += share * (values[i] - terms[i]);
    }
  }
  // The constant term follows from the value at x = −1.
  for (let i = 0; i < size; i++) {
    let rise = 0;
    for (let at = degree * size + i; at >= size; at -= size) rise = terms[at] - rise;
    terms[i] += rise;
  }
  return { start, end, degree, terms };
}

/** Component i at a time, which may lie outside the piece. */
export function valueAt(piece: Piece, time: number, i: number): number {
  const { start, end, degree, terms } = piece;
  return horner(piece, terms.length / (degree + 1), (2 * (time - start)) / (end - start) - 1, i);
}

/** The largest difference of two pieces that span the same time, at x. */
export function gapAt(a: Piece, b: Piece, x: number): number {
  const size = a.terms.length / (a.degree + 1);
  let most = 0;
  for (let i = 0; i < size; i++) {
    most = Math.max(most, Math.abs(horner(a, size, x, i) - horner(b, size, x, i)));
  }
  return most;
}

function horner({ degree, terms }: Piece, size: number, x: number, i: number): number {
  let value = 0;
  for (let at = degree * size + i; at >= 0; at -= size) value = value * x + terms[at];
  return value;
}

/** The piece plus offsets[i] + rate · (t − time). Components beyond the offsets stay as they are. */
export function tilted(
  piece: Piece,
  offsets: ArrayLike<number>,
  rate: number,
  time: number,
): Piece {
  const { start, end, degree } = piece;
  const terms = piece.terms.slice();
  const size = terms.length / (degree + 1);
  const half = (end - start) / 2;
  for (let i = 0; i < offsets.length; i++) {
    terms[i] += offsets[i] + rate * (start - time + half);
    terms[size + i] += rate * half;
  }
  return { start, end, degree, terms };
}
