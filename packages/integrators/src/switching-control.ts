import { AdaptiveControl } from "./control.js";
import { Chebyshev } from "./methods/chebyshev.js";
import { Rosenbrock } from "./methods/rosenbrock.js";
import { ExplicitPair, PAIRS, type PairName } from "./methods/runge-kutta.js";
import type { AdaptiveMethod, Span } from "./span.js";

/** A challenger must cover this many times as much time for the same work. */
const MARGIN = 1.5;
/** The least work between two rounds of challenges, in evaluations. */
const ROUND = 60;
/** After a loss, a challenger waits for this many times the work that it has wasted in a row. */
const PATIENCE = 4;
/** Short steps before a challenge, to damp the fast modes that hover at the explicit pair's limit. */
const CALMING_STEPS = 2;
/** Preparing linear solves costs about this many evaluations, so shorter runs go without. */
const IMPLICIT_SETUP = 2500;
/** An implicit method pays only if the work so far would have bought this many factorings. */
const AFFORDABLE_FACTORINGS = 10;
/** After a refusal, the work grows by this factor before linear solves are asked for again. */
const SOLVER_RETRY = 8;

interface Challenger {
  readonly method: AdaptiveMethod;
  wasted: number;
  /** The total work at which it may try again. */
  due: number;
}

/**
 * Starts with an explicit pair. Where that is held back by stability, another method gets one step
 * so long that it would be clearly cheaper, and takes over if that step meets the tolerance. Work
 * is counted and never timed, so the choice is repeatable.
 */
export class SwitchingControl extends AdaptiveControl {
  private readonly explicit: ExplicitPair;
  private readonly stabilityLimit: number;
  private readonly radius: number;
  private readonly challengers: Challenger[] = [];
  /** The total work at which to ask for linear solves. */
  private solverDue = IMPLICIT_SETUP;
  private roundTime: number;
  private roundWork = 0;
  /** Time covered per unit of work in the last round. */
  private pace = 0;
  /** Steps until the next challenge, or −1 if none is planned. */
  private countdown = -1;

  constructor(span: Span, pair: PairName, spectralRadius: number) {
    const explicit = new ExplicitPair(span, PAIRS[pair]);
    super(span, explicit);
    this.explicit = explicit;
    this.stabilityLimit = PAIRS[pair].stabilityLimit;
    this.radius = spectralRadius;
    this.roundTime = span.endTime;
  }

  override step(limit: number, tolerance: number): number {
    if (this.countdown < 0) this.review(limit);
    if (this.countdown < 0) return super.step(limit, tolerance);
    if (this.countdown-- > 0) {
      const { proposal } = this;
      this.proposal = proposal / 2;
      const error = super.step(limit, tolerance);
      this.proposal = proposal;
      return error;
    }
    const error = this.challenge(limit, this.attainable(tolerance));
    this.roundTime = this.span.startTime;
    this.roundWork = this.span.work - (error === null ? 0 : this.method.cost(this.span.length));
    return error ?? super.step(limit, tolerance);
  }

  /** Ends a round once it is long enough to show the pace, and plans a challenge if one is due. */
  private review(limit: number): void {
    const { span, method, explicit } = this;
    const work = span.work - this.roundWork;
    if (work < Math.max(ROUND, 3 * method.cost(span.length))) return;
    this.pace = (span.startTime - this.roundTime) / work;
    this.roundTime = span.startTime;
    this.roundWork = span.work;
    if (method === explicit && this.proposal * this.radius < this.stabilityLimit / 2) return;
    this.recruit(limit);
    if (this.challengers.some((challenger) => this.winningStep(challenger, limit) > 0)) {
      this.countdown = method === explicit ? CALMING_STEPS : 0;
    }
  }

  private recruit(limit: number): void {
    const { span, challengers } = this;
    const enter = (method: AdaptiveMethod) => challengers.push({ method, wasted: 0, due: 0 });
    if (challengers.length === 0) {
      enter(this.explicit);
      enter(new Chebyshev(span, this.radius));
    }
    const workLeft = (limit - span.startTime) / this.pace;
    if (span.work < this.solverDue || workLeft < this.solverDue) return;
    const solver = span.system.implicit?.(span.work / AFFORDABLE_FACTORINGS);
    this.solverDue = solver ? Infinity : SOLVER_RETRY * span.work;
    if (solver) enter(new Rosenbrock(span, solver));
  }

  /** The step with which a challenger would beat the pace by the margin, or 0 if it cannot try. */
  private winningStep({ method, due }: Challenger, limit: number): number {
    if (method === this.method || due > this.span.work) return 0;
    const longest = Math.min(limit - this.span.startTime, method.longestStep);
    for (let length = 0; length <= longest; ) {
      const needed = MARGIN * this.pace * method.cost(length);
      if (needed <= length) return length;
      length = needed;
    }
    return 0;
  }

  /** Returns the error of the winner's step, or `null` if the present method stays. */
  private challenge(limit: number, tolerance: number): number | null {
    const { span } = this;
    for (const challenger of this.challengers.toReversed()) {
      const length = this.winningStep(challenger, limit);
      if (length === 0) continue;
      span.reach(length, limit);
      const error = span.attempt(challenger.method, tolerance);
      challenger.wasted += challenger.method.cost(length);
      challenger.due = span.work + PATIENCE * challenger.wasted;
      if (!(error <= tolerance)) continue;
      this.method = challenger.method;
      this.proposal = length;
      return error;
    }
    return null;
  }
}
