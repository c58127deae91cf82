// A node's equation may have many roots. These rules pick one.
import { wrapPhase } from "@ks/tuning";
import { clamp, type RootChoice } from "@ks/tuning/internal";
import { type Branch, distanceTo, type PullCurve, pullsOn, restores } from "./pull-curve.js";

/**
 * The root nearest to the present lag among the `restoring` ones, the `other` ones or `any`. The `firmest`
 * is the restoring one with the greatest gain. Every rule prefers the roots that keep to the bound.
 */
export type Rule = "restoring" | "other" | "any" | "firmest";

export function ruleOf(choice: RootChoice | "firmest", node: number): Rule {
  if (typeof choice === "string") return choice === "nearest" ? "any" : choice;
  return choice[node] === 1 ? "other" : "restoring";
}

/** Whether a rule takes roots that restore, or those that do not. */
export function admits(rule: Rule, isRestoring: boolean): boolean {
  return rule === "any" || isRestoring === (rule !== "other");
}

export interface Root {
  readonly lag: number;
  readonly branch: Branch;
}

/** The roots of one node. */
export class NodeRoots {
  readonly curve: PullCurve;
  readonly present: number;
  /** The branches, as far as they keep to the bound. */
  readonly allowed: readonly Branch[];

  constructor(curve: PullCurve, present: number, maxLag: number) {
    this.curve = curve;
    this.present = present;
    this.allowed = curve.within(maxLag);
  }

  /** The root for a pull within the curve's range, or `null` if no lag moves the node. */
  pick(wanted: number, rule: Rule): Root | null {
    const pull = clamp(wanted, this.curve.range);
    return this.bestOn(this.allowed, pull, rule, this.present) ?? this.smallest(pull, rule);
  }

  /** The root of least size among those that the rule admits, whatever the bound. */
  smallest(wanted: number, rule: Rule): Root | null {
    const pull = clamp(wanted, this.curve.range);
    return this.bestOn(this.curve.branches, pull, rule === "firmest" ? "restoring" : rule, 0);
  }

  changeTo(root: Root | null): number {
    return root ? wrapPhase(root.lag - this.present) : 0;
  }

  /** The least change on a branch for pulls within `width` of `pull`. `Infinity` if it has none of them. */
  leastChange(branch: Branch, pull: number, width: number): number {
    const [low, high] = pullsOn(branch);
    if (pull + width < low || pull - width > high) return Infinity;
    const { curve } = this;
    return distanceTo(
      this.present,
      curve.root(branch, pull - width),
      curve.root(branch, pull + width),
    );
  }

  private bestOn(branches: readonly Branch[], pull: number, rule: Rule, near: number): Root | null {
    let best: Root | null = null;
    let least = Infinity;
    for (const branch of branches) {
      const covers = (pull - branch.first) * (pull - branch.last) <= 0;
      if (!covers || !admits(rule, restores(branch))) continue;
      if (rule !== "firmest" && distanceTo(near, branch.from, branch.to) >= least) continue;
      const lag = this.curve.root(branch, pull);
      const score = rule === "firmest" ? this.curve.slope(lag) : Math.abs(wrapPhase(lag - near));
      if (score < least) [best, least] = [{ lag, branch }, score];
    }
    return best;
  }

  /**
   * How the size of the change moves while the pull moves by up to `width`: it stays above its
   * value plus `slope` times the move, less `rest`.
   */
  motion(pull: number, width: number, rule: Rule): { slope: number; rest: number } {
    const root = this.pick(pull, rule);
    if (!root) return { slope: 0, rest: 0 };
    const change = this.changeTo(root);
    const size = Math.abs(change);
    const derivative = this.curve.slope(root.lag);
    // α'' = −P'' / P'³, and the square of P' changes by at most 2 |P''| times the pull's move.
    const leastGain = Math.sqrt(derivative ** 2 - 2 * this.curve.bend * width);
    const rest = (this.curve.bend * width ** 2) / (2 * leastGain ** 3);
    const most = size + width / leastGain;
    let rival = Infinity;
    for (const branch of this.allowed) {
      if (branch === root.branch || !admits(rule, restores(branch))) continue;
      if (distanceTo(this.present, branch.from, branch.to) >= most) continue;
      rival = Math.min(rival, this.leastChange(branch, pull, width));
    }
    if (most < Math.min(Math.PI, rival) && rest <= width / leastGain) {
      return { slope: Math.sign(change) / derivative, rest };
    }
    // The branch ends nearby, or another may take over. Then only the least change of all is sure.
    const floor = Math.min(size, rival, this.leastChange(root.branch, pull, width));
    return { slope: 0, rest: size - floor };
  }
}
