import { InputError } from "@ks/linalg";
import { fitPiece, type Piece, valueAt } from "./piece.js";

/** The solution over the longest delay. A piece never changes, so what is derived from it can be kept. */
export interface Past {
  /** What is settled, oldest first and without gaps. */
  readonly pieces: readonly Piece[];
  /** The present guess at the step in hand, while that is longer than the shortest delay. */
  readonly guess: Piece | null;
  /** The piece that holds this time, or the nearest one. */
  pieceAt(time: number): Piece;
  /** Component i of the solution at this time. */
  at(time: number, i: number): number;
}

/** The past may take 800 MB. */
const MOST_NUMBERS = 1e8;
/** What a piece costs beside its terms, in numbers. */
const PIECE_OVERHEAD = 48;
const HISTORY_DEGREE = 7;
/** A history is cut into at least 2³ pieces, lest a short feature go unseen. */
const LEAST_HALVINGS = 3;
/** A jump in the history ends up within a piece of this share of its length. */
const MOST_HALVINGS = 40;
const MOST_HISTORY_PIECES = 1e5;

export class StoredPast implements Past {
  pieces: Piece[];
  guess: Piece | null = null;
  private readonly longestDelay: number;

  constructor(pieces: readonly Piece[], longestDelay: number) {
    this.pieces = [...pieces];
    this.longestDelay = longestDelay;
  }

  pieceAt(time: number): Piece {
    const { pieces, guess } = this;
    if (guess && time > guess.start) return guess;
    let [low, high] = [0, pieces.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (time > pieces[middle].end) low = middle + 1;
      else high = middle;
    }
    return pieces[low];
  }

  at(time: number, i: number): number {
    return valueAt(this.pieceAt(time), time, i);
  }

  /** Adds a step, and forgets what no delay reaches any more. */
  settle(piece: Piece): void {
    const { pieces, longestDelay } = this;
    this.guess = null;
    pieces.push(piece);
    // Forgetting moves the whole list, so it waits until a sixteenth can go.
    const isStale = (k: number) => piece.end - pieces[k].end > longestDelay;
    while (isStale(pieces.length >> 4)) pieces.splice(0, (pieces.length >> 4) + 1);
    if (pieces.length * (piece.terms.length + PIECE_OVERHEAD) > MOST_NUMBERS) {
      throw pastTooLong(pieces.length, longestDelay);
    }
  }
}

export function pastTooLong(steps: number, delay: number): InputError {
  return new InputError(
    "past-too-long",
    `The longest delay, ${delay}, spans more than ${steps} steps, and they do not fit in memory. ` +
      "Check the units of the delays, or give a looser `tolerance` or a longer `step`.",
    { steps, delay },
  );
}

/** Pieces that follow a function from `start` to `end` within the tolerance. */
export function fitHistory(
  history: (time: number) => ArrayLike<number>,
  start: number,
  end: number,
  tolerance: number,
): Piece[] {
  const pieces: Piece[] = [];
  function cover(from: number, to: number, halvings: number): void {
    const timeAt = (fraction: number) => (fraction === 1 ? to : from + fraction * (to - from));
    const piece = fitPiece(from, to, HISTORY_DEGREE, (fraction) => history(timeAt(fraction)));
    const misses = (time: number) =>
      Array.from(history(time)).some(
        (value, i) =>
          Math.abs(valueAt(piece, time, i) - value) >
          Math.max(tolerance, 64 * Number.EPSILON * Math.abs(value)),
      );
    const middle = timeAt(0.5);
    const isCoarse = halvings < LEAST_HALVINGS || [0.1, 0.5, 0.72].map(timeAt).some(misses);
    if (isCoarse && halvings < MOST_HALVINGS && from < middle && middle < to) {
      cover(from, middle, halvings + 1);
      cover(middle, to, halvings + 1);
    } else if (pieces.push(piece) > MOST_HISTORY_PIECES || !piece.terms.every(Number.isFinite)) {
      throw new InputError(
        "bad-history",
        `Near time ${from} the history is not finite, or too rough to follow within the tolerance. ` +
          "Give a function that is smooth but for a few points.",
        { time: from },
      );
    }
  }
  cover(start, end, 0);
  return pieces;
}
