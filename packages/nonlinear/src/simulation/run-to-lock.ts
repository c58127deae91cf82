import { Integration } from "./integration.js";
import { errorsOf, type LockTest } from "./lock-test.js";
import type { Pausable } from "./pausable.js";
import { distanceToGo, isBalanced } from "./rest.js";
import type { VerificationOutcome } from "./results.js";
import { coastingTime } from "./scales.js";
import { findSlip, type Slip } from "./slips.js";
import { spreadOf } from "./statistics.js";

/** A run has locked once no phase difference has further to go than this, in radians. */
export const ARRIVED = 1e-9;
/** The run is checked for a lock or a slip whenever its time has grown by this factor. */
const TIME_BETWEEN_LOOKS = 1.15;
/** Radians. Estimating the distance to the lock costs a linear solve, so skip it while phases move more. */
const MOTION_BEFORE_DISTANCE_CHECK = 2e-8;
/** Radians. While phases move more between two looks, they cannot be at the expected lock. */
const MOTION_NEAR_LOCK = 1e-5;
/** Radians. Speeds that carry no node further than this are rounding. */
const RESTING_SWING = 64 * Number.EPSILON;

/** A mode that takes more than this many of the fastest time scale is lost in rounding. */
const SLOWEST_TIME = 1e14;
/** What the solve for the distance is taken to cost, in evaluations. */
const DISTANCE_COST = 100;
/** An explicit method jitters by about its tolerance, which is therefore kept at this share of the motion. */
const TOLERANCE_SHARE = 1e-2;
const LEAST_TOLERANCE = 1e-15;
/** The rounding that an implicit step gathers, per fastest time scale that it spans. */
const ROUNDING_SHARE = 0.02 * Number.EPSILON;
/** A step may multiply the time by this at most, which keeps modes from being stepped over unseen. */
const LONGEST_LEAP = 8;
/** No motion that rounding lets through takes more than this many of the fastest time scale. */
const HORIZON = 1e18;
/** After this many times Σm / Σd, no slip is left over from the start. */
const COASTING_TIMES = 5;
/** Slips that have become this many times as fast are driven. A smaller change may be their ripple. */
const SPEEDING_UP = 1.5;

/** A run that goes on until it locks, slips or has used up its budget. */
export class RunToLock {
  readonly integration: Integration;
  /** The estimated distance still to go, in radians. `Infinity` until it is known. */
  distance = Infinity;
  /** How far a phase difference moved between the last two looks, or a phase within the longest delay, in radians. */
  motion = Infinity;
  private readonly test: LockTest;
  private readonly mostTurns: number;
  private readonly start: Float64Array;
  private last: Float64Array;
  /** How far the past and the speeds were from rest at the last look. */
  private unrest = 0;
  /** The last count of slips under inertia: its phases, its time, and the turns per unit of time in the first. */
  private counted: { phases: Float64Array; time: number; pace?: number };
  private nextLook = 0;
  private nextSolve = 0;
  /** A run that seems to be at rest is followed until this time before that is believed. */
  private restUntil = 0;
  private solveWork = 0;

  /** It counts as slipping once two neighbours have parted by `mostTurns`. */
  constructor(test: LockTest, start: Float64Array, mostTurns: number) {
    this.test = test;
    this.mostTurns = mostTurns;
    this.integration = new Integration(test.dynamics, start, {
      ...test.solver,
      history: test.history,
    });
    this.start = this.integration.windings();
    this.last = this.start.slice();
    this.counted = { phases: this.start, time: 0 };
  }

  get work(): number {
    return this.integration.stepper.work + this.solveWork;
  }

  *toEnd(afterStep?: () => void): Pausable<VerificationOutcome> {
    for (;;) {
      const outcome = this.advance(afterStep);
      if (outcome) return outcome;
      // Motion dies out exponentially, so its logarithm measures the way to a lock.
      const closeness = Math.log(this.motion / 0.1) / Math.log(ARRIVED / 0.1);
      yield Math.max(this.work / this.test.budget, Math.min(0.95, closeness));
    }
  }

  /** The widest slip since the start, or since other phases, if it is of more than `turns`. */
  slip(turns: number, since = this.start): Slip | null {
    const gains = this.integration.windings();
    for (let i = 0; i < gains.length; i++) gains[i] -= since[i];
    return findSlip(this.test.dynamics.network, gains, turns);
  }

  private advance(afterStep?: () => void): VerificationOutcome | null {
    const { integration } = this;
    const { rate } = integration.scales;
    for (const pause = this.work + integration.slice; this.work < pause; ) {
      const leap = Math.max(LONGEST_LEAP * integration.time, 100 / rate);
      integration.step(integration.fixedStep ? integration.time + integration.fixedStep : leap);
      afterStep?.();
      const spent = this.work >= this.test.budget || integration.time * rate > HORIZON;
      if (integration.time < this.nextLook && !spent) continue;
      const outcome = this.look();
      if (outcome || spent)
        return outcome ?? (this.test.dynamics.leavesFrequencyOpen ? "undamped" : "out-of-budget");
    }
    return null;
  }

  private look(): VerificationOutcome | null {
    const { integration, test, last } = this;
    this.nextLook = Math.max(
      TIME_BETWEEN_LOOKS * integration.time,
      integration.time + 1 / integration.scales.rate,
    );
    const now = integration.windings();
    for (let i = 0; i < now.length; i++) last[i] -= now[i];
    this.unrest = integration.unrest();
    this.motion = Math.max(spreadOf(last), this.unrest);
    this.last = now;
    this.tighten();
    if (this.motion > MOTION_BEFORE_DISTANCE_CHECK && this.keepsSlipping()) return "slipping";
    // Without damping or delays the motion keeps volumes of states as they are, so nothing attracts it.
    if (test.dynamics.leavesFrequencyOpen) return null;
    // Under inertia, being at the expected lock does not show how far the speeds will carry the phases.
    if (!test.aimIsLock || test.dynamics.system.inertia || this.motion > MOTION_NEAR_LOCK)
      return this.hasLocked(false) ? "locked" : null;
    // The nearest lock is known, so the distance to it needs no solve.
    const { phases, collectiveFrequency } = integration.state();
    const distance = Math.max(
      spreadOf(errorsOf(test, phases, test.aim)),
      integration.scales.longestDelay * Math.abs(collectiveFrequency - test.aimFrequency),
      this.unrest,
    );
    if (distance >= ARRIVED) {
      const arriving = distance < 10 * MOTION_BEFORE_DISTANCE_CHECK && this.motion > distance / 100;
      return this.hasLocked(arriving) ? "locked" : null;
    }
    this.distance = distance;
    return "locked";
  }

  /** Momentum can carry a node through many turns and yet run out, so slips count once they speed up or outlast it. */
  private keepsSlipping(): boolean {
    const { counted, integration, test } = this;
    const slip = this.slip(this.mostTurns, counted.phases);
    if (!slip) return false;
    const { time } = integration;
    const pace = slip.turns / (time - counted.time);
    this.counted = { phases: integration.windings(), time, pace: counted.pace ?? pace };
    const isSpent = counted.time >= COASTING_TIMES * coastingTime(test.dynamics.system);
    return (
      isSpent || test.dynamics.leavesFrequencyOpen || pace >= SPEEDING_UP * (counted.pace ?? pace)
    );
  }

  private tighten(): void {
    const { stepper, scales, time } = this.integration;
    // The implicit method does not jitter, and a tolerance below its rounding would stall it.
    const gathered = stepper.integrator === "rodas4" ? ROUNDING_SHARE * scales.rate * time : 0;
    const tight = Math.max(LEAST_TOLERANCE, gathered, TOLERANCE_SHARE * this.motion);
    stepper.tolerance = Math.min(this.test.solver.tolerance, tight);
  }

  /** A run that is `arriving` at the known lock is spared the solve, unless it stops short. */
  private hasLocked(arriving: boolean): boolean {
    const { integration } = this;
    const { dynamics } = this.test;
    if (this.unrest >= ARRIVED) return false;
    // In a very slow run, rounding alone keeps the motion up, and only the speed shows that it is over.
    const speed = spreadOf(integration.stepper.slope.subarray(0, dynamics.network.size));
    if (
      this.motion > MOTION_BEFORE_DISTANCE_CHECK &&
      speed > 1e3 * Number.EPSILON * integration.scales.rate
    )
      return false;
    integration.recentre();
    const forces = integration.frameForces();
    const atRest = isBalanced(dynamics, forces) && integration.swing() < RESTING_SWING;
    if (atRest ? integration.time < this.restUntil : arriving || integration.time < this.nextSolve)
      return false;
    this.solveWork += DISTANCE_COST;
    this.distance = distanceToGo(integration, forces);
    if (this.distance > 100 * ARRIVED) this.nextSolve = 2 * integration.time;
    if (this.distance < ARRIVED) return true;
    if (!atRest) return false;
    // A motion as slow as rounding may still be real. It gets ten of its time scales to play out.
    const slowTime = this.distance / spreadOf(integration.frameVelocities());
    const mayMove = slowTime * integration.scales.rate < SLOWEST_TIME;
    if (this.restUntil > 0 || !mayMove) return true;
    this.restUntil = integration.time + 10 * slowTime;
    return false;
  }
}
