// The roots from right to left, by covering the plane with boxes. A box is done once Gershgorin's
// theorem or a probe shows all that it holds, and is halved otherwise. Nothing left of the last root
// that is wanted needs a look, so a line of lightly damped roots is passed and not resolved.
import { modulus } from "../delay/equation.js";
import type { Complex } from "../eigen/francis.js";
import { largestMagnitude } from "../solve/vector.js";
import { inOrder, SAME, TIE, tidied, withFirstPolished } from "./order.js";
import { Prober } from "./probe.js";
import {
  drifts,
  type Leading,
  type Problem,
  pullsAt,
  type Request,
  rateUnder,
  type SwingRoot,
  stiffnessOf,
} from "./problem.js";
import { type Box, halves, type RitzValues } from "./ritz-values.js";
import { nullVectors } from "./shapes.js";

/** A probe looks at its box after these numbers of steps. */
const STAGES = [10, 16, 24, 32, 44];
/** Under delays a probe reaches at most this far, times the longest delay. */
const LONGEST_TURN = 2.5;
const FEW_NODES = 100;
/** No root is told from its neighbours, or from 0, more finely than this. */
const FINEST = 1e-12;

export function sweptRoots(problem: Problem, request: Request): Leading {
  return new Sweep(problem, request).run();
}

class Sweep {
  /** The distinct roots so far, from right to left, with how often each counts if that has been asked. */
  private readonly found: (SwingRoot & { copies?: number })[] = [];
  private readonly problem: Problem;
  private readonly request: Request;
  private readonly prober: Prober;
  private limit: number;
  private sign: Leading["sign"] = 0;

  constructor(problem: Problem, request: Request) {
    this.problem = problem;
    this.request = request;
    this.prober = new Prober(problem);
    this.limit = request.signBudget;
  }

  run(): Leading {
    const { plain, span } = this.problem;
    const { count, margin } = this.request;
    // |m λ² + d λ| is at most the sum of a row's other terms.
    const fastest = largestMagnitude(
      this.termsAt(0).map((sum, i) => rateUnder(sum, plain.inertia[i], plain.damping[i])),
    );
    const leftmost = span ? -Infinity : -1.01 * (fastest + stiffnessOf(plain));
    let cleared = 1.01 * fastest;
    let floor = -Math.min(Math.max(margin, FINEST), 1 / span);
    if (this.request.sign) this.learnSign(this.request.sign);
    if (this.sign < 0) [cleared, floor] = [-margin, -margin - 1];
    if (plain.decays.length > FEW_NODES) this.lookNearZero();
    // Where the slow roots lie far right of the swinging ones, one band gives the sign and the rate.
    const isApart = plain.inertia.every((m, i) => -8 * m * this.line() <= plain.damping[i]);
    if (isApart && !this.sign && this.request.rateBudget) floor = Math.min(floor, this.line());
    while (cleared > Math.max(this.line(), leftmost) && this.clearBand(floor, cleared)) {
      cleared = floor;
      if (floor <= -margin && this.found.every(({ real }) => real < -margin)) this.learnSign(-1);
      if (count > 1) this.countCopies();
      floor -= Math.min(Math.max(1, -3 * floor), 1 / span);
    }
    if (count > 1) this.countCopies();
    const known = inOrder(this.found.filter(({ real }) => real >= Math.max(cleared, this.line())));
    const roots = known.flatMap(({ copies = 1, ...root }) =>
      Array.from({ length: copies }, () => root),
    );
    const polished = withFirstPolished(this.problem, roots.slice(0, count));
    // Only T itself confirms a root.
    if (polished.length > 0 && !polished[0].gradient)
      return { roots: [], isComplete: false, sign: this.sign };
    return {
      roots: polished,
      cleared,
      isComplete: roots.length >= count || cleared <= leftmost,
      sign: this.sign,
    };
  }

  /** The slow roots of a long network crowd near 0. Having them first saves halving boxes all the way down. */
  private lookNearZero(): void {
    for (const real of [1e-6, 1e-4]) {
      const reach = 300 * real;
      if (this.line() > -Infinity || reach * this.problem.span > LONGEST_TURN) return;
      for (const { roots } of this.prober.near({ real, imaginary: 0 }, reach, [32])) {
        for (const root of roots) this.add(root);
      }
    }
  }

  /** The wanted roots, and those that tie with them, lie right of this. */
  private line(): number {
    let count = 0;
    for (const root of this.found) {
      count += root.copies ?? 1;
      if (count >= this.request.count) return root.real - TIE * (modulus(root) + 1e-3);
    }
    return -Infinity;
  }

  /** Whether all roots between these real parts were found within the budget. */
  private clearBand(floor: number, ceiling: number): boolean {
    const boxes: [Box, RitzValues?][] = [
      [{ left: floor, right: ceiling, bottom: 0, top: this.heightAt(floor) }],
    ];
    for (let next = boxes.pop(); next; next = boxes.pop()) {
      let [box, seen] = next;
      const clipped = () => ({ ...box, left: Math.max(box.left, this.line()) });
      const isDone = () => {
        const rest = clipped();
        if (rest.left > rest.right) return true;
        if (!seen) return false;
        const before = seen.spent;
        const isClear = seen.clears(rest);
        this.prober.spent += seen.spent - before;
        return isClear;
      };
      box = clipped();
      if (isDone() || this.isEmpty(box)) continue;
      const [width, height] = [box.right - box.left, box.top - box.bottom];
      const size = Math.max(width, height);
      if (this.prober.spent > this.limit || !(size > FINEST && size < Infinity)) return false;
      // Off the middle, where symmetry would put roots, and away from those that crowd on the left.
      const shift = {
        real: box.left + 0.53 * Math.max(width, height / 4),
        imaginary: box.bottom + 0.51 * height,
      };
      const reach = 1.05 * Math.hypot(shift.real - box.left, shift.imaginary - box.bottom);
      let isClear = false;
      if (reach * this.problem.span <= LONGEST_TURN) {
        let stage = 0;
        for (seen of this.prober.near(shift, reach, STAGES)) {
          for (const root of seen.roots) this.add(root);
          isClear = isDone();
          // With so many roots in the box, its halves are cheaper.
          if (isClear || (STAGES[stage++] > 20 && seen.unsettledIn(clipped()) > 5)) break;
        }
      }
      if (!isClear) for (const half of halves(clipped())) boxes.push([half, seen]);
    }
    return true;
  }

  private add(value: Complex): void {
    const root = tidied(value, FINEST / 10 + 1e-14 * modulus(value));
    if (drifts(this.problem) && modulus(root) < SAME) return;
    const near = SAME * modulus(root) + FINEST;
    const isSame = (other: Complex) =>
      Math.abs(other.real - root.real) + Math.abs(other.imaginary - root.imaginary) <= near;
    if (this.found.some(isSame)) return;
    const place = this.found.findIndex(({ real }) => real < root.real);
    this.found.splice(place < 0 ? this.found.length : place, 0, root);
    if (this.sign === 0 && root.real > this.request.margin) {
      const [{ real, error }] = withFirstPolished(this.problem, [root]);
      if (real > 10 * error) this.learnSign(1);
    }
  }

  /** From here on, the work goes to the rate. */
  private learnSign(sign: 1 | -1): void {
    if (this.sign === 0) this.limit = this.prober.spent + this.request.rateBudget;
    this.sign ||= sign;
  }

  /** A probe sees a repeated root once, however many modes share it. */
  private countCopies(): void {
    let left = this.request.count;
    for (const root of inOrder(this.found)) {
      if (left <= 0) break;
      root.copies ??= nullVectors(this.problem, root, this.request.count)?.length ?? 1;
      left -= root.copies;
    }
  }

  /** |a_i| + Σ_j |A_ij e^{−λτ}|, at most, right of a line. */
  private termsAt(real: number): Float64Array {
    const { plain } = this.problem;
    return pullsAt(plain, real).map((pull, i) => pull + Math.abs(plain.decays[i]));
  }

  /** A bound on Im λ right of a line, as |λ| ≥ Im λ and |m λ + d| ≥ max(m Im λ, d + m Re λ). */
  private heightAt(real: number): number {
    const { inertia, damping } = this.problem.plain;
    const heights = this.termsAt(real).map(
      (sum, i) =>
        sum &&
        Math.min(Math.sqrt(sum / inertia[i]), sum / Math.max(0, damping[i] + inertia[i] * real)),
    );
    return 1.01 * largestMagnitude(heights);
  }

  /** Whether |m λ² + d λ + a| outweighs the rest of its row throughout the box, in every row. */
  private isEmpty({ left, right, bottom, top }: Box): boolean {
    const { inertia, damping, decays, delays } = this.problem.plain;
    const distance = (x: number, y: number) =>
      Math.hypot(Math.max(left - x, 0, x - right), Math.max(bottom - y, 0, y - top));
    this.prober.spent += 10 * delays.length + 1e3;
    return pullsAt(this.problem.plain, left).every((pull, i) => {
      const [m, d, a] = [inertia[i], damping[i], decays[i]];
      if (!m) return distance(-a, 0) > 1.001 * pull;
      const square = d * d - 4 * m * a;
      const root = Math.sqrt(Math.abs(square));
      const least =
        square <= 0
          ? distance(-d / (2 * m), root / (2 * m)) * distance(-d / (2 * m), -root / (2 * m))
          : distance((-2 * a) / (d + root), 0) * distance(-(d + root) / (2 * m), 0);
      return m * least > 1.001 * pull;
    });
  }
}
