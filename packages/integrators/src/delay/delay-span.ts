import { type Method, Span } from "../span.js";
import type { OdeSystem } from "../system.js";
import type { StoredPast } from "./past.js";
import { fitPiece, gapAt, interpolation, type Piece, valueAt } from "./piece.js";

/** A guess is good once the step that it leads to is within this share of the tolerance from it. */
const OVERLAP_SHARE = 0.25;
/** An adaptive step that needs more rounds than this is better halved. A fixed one has no such choice. */
const MOST_ROUNDS = 8;
const MOST_FIXED_ROUNDS = 50;
/** An error of this many tolerances makes the control take about half the step. */
const HALVING_ERROR = 30;
/** The last piece is continued as a first guess over up to this many times its own length. */
const LONGEST_CONTINUATION = 2;
const ROUNDING = 16 * Number.EPSILON;

/**
 * A step that is longer than the shortest delay needs its own result. It is taken from a guess at that,
 * and again from its dense output, until the two agree. What is left between them counts as error.
 */
export class DelaySpan extends Span {
  /** Whether the step in hand is being taken again, which must not draw new noise. */
  isRepeating = false;
  private readonly past: StoredPast;
  private readonly shortestDelay: number;
  /** That of the method's dense output. */
  private readonly degree: number;
  private readonly remembered: number;
  private latest: Piece | null = null;

  constructor(
    system: OdeSystem,
    state: ArrayLike<number>,
    time: number,
    memory: { past: StoredPast; shortestDelay: number; degree: number; remembered: number },
  ) {
    super(system, state, time);
    this.past = memory.past;
    this.shortestDelay = memory.shortestDelay;
    this.degree = memory.degree;
    this.remembered = memory.remembered;
    // A stiff step follows any guess closely, so that their agreement would prove nothing.
    this.longestStiffStep = memory.shortestDelay;
  }

  override attempt(method: Method, allowed?: number): number {
    const { past } = this;
    this.isRepeating = false;
    this.latest = null;
    past.guess = null;
    if (this.endTime <= this.startTime + this.shortestDelay) return method.attempt();

    past.guess = this.firstGuess();
    const rounding = ROUNDING * this.vectors.largest(this.start);
    for (let round = 1; round <= (allowed ? MOST_ROUNDS : MOST_FIXED_ROUNDS); round++) {
      const error = method.attempt();
      this.latest = this.pieceOf(method);
      const change = this.gap(this.latest, past.guess);
      const goal = allowed ? OVERLAP_SHARE * allowed : error;
      if (change <= Math.max(goal, rounding)) return Math.max(error, Math.min(change, goal));
      // No better guess can save a step that errs by more than the guess did.
      if (!(error <= (allowed ?? Infinity) + change)) return error;
      past.guess = this.latest;
      this.isRepeating = true;
    }
    return HALVING_ERROR * (allowed ?? Infinity);
  }

  /** Adds the step that was just accepted to the past. */
  settle(method: Method): void {
    this.past.settle(this.latest ?? this.pieceOf(method));
  }

  private pieceOf(method: Method): Piece {
    return this.fit(this.degree, (fraction) => {
      if (fraction === 0 || fraction === 1) return fraction ? this.end : this.start;
      method.interpolate(fraction, this.scratch);
      return this.scratch;
    });
  }

  private fit(degree: number, stateAt: (fraction: number) => Float64Array): Piece {
    const { remembered } = this;
    const valuesAt = (fraction: number) => stateAt(fraction).subarray(0, remembered);
    const isWhole = remembered === this.start.length;
    return fitPiece(this.startTime, this.endTime, degree, isWhole ? stateAt : valuesAt);
  }

  /** The tangent, bent as the last piece was if that is long enough to tell. */
  private firstGuess(): Piece {
    const { start, startSlope, length, scratch, remembered } = this;
    const last = this.past.pieces[this.past.pieces.length - 1];
    const before = last.end - last.start;
    const isBent = this.degree > 1 && length <= LONGEST_CONTINUATION * before;
    return this.fit(isBent ? 2 : 1, (fraction) => {
      const ahead = fraction * length;
      for (let i = 0; i < remembered; i++) {
        const bend = isBent ? valueAt(last, last.start, i) - start[i] + before * startSlope[i] : 0;
        scratch[i] = start[i] + ahead * startSlope[i] + bend * (ahead / before) ** 2;
      }
      return scratch;
    });
  }

  /** The largest difference of two pieces, over the part of the step that a delay can reach. */
  private gap(a: Piece, b: Piece): number {
    const reach = 1 - this.shortestDelay / this.length;
    const { points } = interpolation(this.degree);
    let most = 0;
    for (let m = 1; m < points.length; m++) {
      most = Math.max(most, gapAt(a, b, reach * (points[m] + 1) - 1));
    }
    return most;
  }
}
