import { listLabels } from "@ks/graph";
import { gatherNotes, NoSolutionError, note } from "@ks/linalg";
import { figure } from "../messages.js";
import type { Problem } from "../problem.js";
import type { StabilityOptions, Tuning } from "../results.js";
import { cheapestMember, type Member } from "./cheapest.js";
import { clamp, type Family, type Interval, isWithin } from "./family.js";

/** The member that the problem asks for: the one that it pins, or the cheapest. */
export function chooseMember(
  problem: Problem,
  family: Family,
  allowed: readonly Interval[],
): Member {
  const { control, collectiveFrequency } = problem;
  if (collectiveFrequency !== null) return pinnedMember(collectiveFrequency, family, allowed);
  if (!control) {
    const cheapest = cheapestMember(problem, family, allowed);
    if (cheapest) return cheapest;
    throw forbidden(problem, "every member that was tried");
  }
  const change = controlChange(problem, family, control.node, control.lag);
  const pinned = pinnedFrequency(family, control.node, change);
  const interval = allowed.find((part) => isWithin(family, pinned, part));
  if (interval && Math.abs(family.principal(control.lag)) <= problem.maxLag) {
    return { frequency: clamp(pinned, interval), optimality: "pinned" };
  }
  const node = problem.network.labels[control.node];
  const lagAt = (frequency: number) => {
    const changes = family.changesAt(frequency, new Float64Array(problem.present.length));
    return figure(family.principal(problem.present[control.node] + changes[control.node]));
  };
  const options = allowed.map(([low, high]) =>
    low === high ? lagAt(low) : `from ${lagAt(high)} to ${lagAt(low)}`,
  );
  throw new NoSolutionError(
    "control-infeasible",
    `No member of the family gives node ${listLabels([node])} a lag of ${figure(control.lag)}. ` +
      `Its lag can be ${options.join(", or ")}. Choose such a lag, or another control node.`,
    { node, lag: control.lag },
  );
}

function pinnedMember(frequency: number, family: Family, allowed: readonly Interval[]): Member {
  const interval = allowed.find((part) => isWithin(family, frequency, part));
  if (interval) return { frequency: clamp(frequency, interval), optimality: "pinned" };
  const options = allowed.map(([low, high]) =>
    low === high ? `at ${figure(low)}` : `from ${figure(low)} to ${figure(high)}`,
  );
  throw new NoSolutionError(
    "frequency-infeasible",
    `No allowed lags lock this target at the collective frequency ${frequency}, but some do ` +
      `${options.join(", or ")}. Choose such a frequency, or raise the coupling.`,
    { ranges: allowed },
  );
}

/** The change that gives a control node this lag. Adjusting frequencies leaves it unchanged. */
export function controlChange(problem: Problem, family: Family, node: number, lag: number): number {
  return problem.adjust === "lags" ? family.principal(lag - problem.present[node]) : 0;
}

/** The Ω at which a node has this change. An immovable node can have any, at the Ω that it sets. */
export function pinnedFrequency(family: Family, node: number, change: number): number {
  return family.isMovable(node) ? family.frequencyAt(node, change) : family.range[0];
}

/** A change below this share of the largest one marks a control node. */
const UNCHANGED = 1e-9;
/** Lags this small, in radians, are the rounding of a zero. */
const ROUNDED_ZERO = 1e-15;

/** The setting of a member, with its cost and stability. */
export function tuningOf(
  problem: Problem,
  family: Family,
  member: Member,
  options: StabilityOptions,
): Tuning {
  const { network, adjust, present, control, price, maxLag, target } = problem;
  const changes = family.changesAt(member.frequency, new Float64Array(network.size));
  let most = 0;
  for (let i = 0; i < changes.length; i++) {
    const isNoise = adjust === "lags" && Math.abs(changes[i]) <= ROUNDED_ZERO;
    if (isNoise || family.roots[i] === member.frequency) changes[i] = 0;
    most = Math.max(most, Math.abs(changes[i]));
  }
  if (control) changes[control.node] = controlChange(problem, family, control.node, control.lag);
  // At the end of an allowed interval, rounding may carry a lag just past the bound.
  const bound: Interval = [-maxLag, maxLag];
  const setting = present.map((now, i) => clamp(family.principal(now + changes[i]), bound));
  if (control && adjust === "lags") setting[control.node] = family.principal(control.lag);
  const value = price.of(changes);
  const cost = value < Infinity ? value : costAsFound(problem, family, member);
  const tuned = problem.dynamics.with({ [adjust]: setting });
  const { coupling, frequencies, lags } = tuned.system;
  const collectiveFrequency = member.frequency + 0;
  return {
    labels: network.labels,
    method: tuned.method,
    coupling,
    frequencies,
    lags,
    target,
    reference: network.labels[problem.reference],
    collectiveFrequency,
    cost: { name: price.name, value: cost, optimality: member.optimality },
    controlNodes: network.labels.filter((_, i) =>
      control ? i === control.node : Math.abs(changes[i]) <= UNCHANGED * most,
    ),
    minimumCoupling: family.minimumCoupling,
    stability: tuned.stability({ phases: target, collectiveFrequency }, options),
    ...gatherNotes(problem, immovableNote(problem, family), tuned.targetNotes(target)),
  };
}

/** On the edge of what a cost forbids, clearing the rounding of the changes can tip it over. */
function costAsFound(problem: Problem, family: Family, member: Member): number {
  const changes = family.changesAt(member.frequency, new Float64Array(problem.present.length));
  const value = problem.control ? Infinity : problem.price.of(changes);
  if (value < Infinity) return value;
  throw forbidden(problem, "the pinned member");
}

function forbidden({ price }: Problem, what: string): NoSolutionError {
  return new NoSolutionError(
    "forbidden",
    `The cost "${price.name}" is infinite for ${what}. Relax it, or raise the coupling.`,
    { plugin: price.name },
  );
}

/** Says which nodes set the collective frequency, if any do. */
function immovableNote({ network }: Problem, family: Family) {
  const nodes = network.labels.filter((_, i) => !family.isMovable(i));
  if (nodes.length === 0) return null;
  return note(
    "immovable-nodes",
    `No lag can move ${nodes.length === 1 ? "node" : "nodes"} ${listLabels(nodes)}, whose inputs ` +
      "cancel or are missing. That fixes the collective frequency, and leaves no choice of lags.",
  );
}
