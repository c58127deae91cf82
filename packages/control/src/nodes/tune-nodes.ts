import { listLabels } from "@ks/graph";
import {
  gatherNotes,
  type Keys,
  keys,
  NoSolutionError,
  note,
  orNull,
  rootMeanSquare,
} from "@ks/linalg";
import { stableTuning } from "@ks/nonlinear/internal";
import type { OscillatorSystem, Tuning } from "@ks/tuning";
import { costOf, figure, relativePhases } from "@ks/tuning/internal";
import type { Fit } from "./descend.js";
import { explore } from "./explore.js";
import { fitThoroughly } from "./fit.js";
import { changesOf, isBetter, pointOf } from "./point.js";
import { checkNodeList, poseTask, STEERING_KEYS, type SteeringOptions, type Task } from "./task.js";

/** Options of {@link tuneNodes}. */
export interface TuneNodesOptions extends SteeringOptions {
  /** The labels of the nodes whose lags may change, or `"all"`. */
  readonly nodes: readonly string[] | "all";
}

export const NODES_KEYS: Keys<TuneNodesOptions> = keys("nodes", STEERING_KEYS);

/**
 * Lags that bring a network as close to a target as some of its nodes can. `stability` and
 * `collectiveFrequency` are those of `phases`. The cost is `proven` if no pattern within reach is
 * closer, and no other way to this one is cheaper.
 */
export interface NodeTuning extends Tuning {
  /** The labels of the tuned nodes, in node order. */
  readonly nodes: readonly string[];
  /** The pattern that the lags lock in the method's model, in radians, relative to the reference. */
  readonly phases: Float64Array;
  /** The root mean square of `phases − target` after removing its mean, in radians. */
  readonly mismatch: number;
}

/**
 * The closest pattern to a target that the lags of some nodes can lock. The other lags stay as in the
 * system. The linear method solves a least-squares problem; the exact one searches the stable states of
 * the sine model, and throws a `NoSolutionError` with the code `no-lock` if it finds none.
 *
 * @example
 * const { lags, mismatch } = tuneNodes(system, { nodes: ["0", "33"], maxLag: 1 });
 */
export function tuneNodes(system: OscillatorSystem, options: TuneNodesOptions): NodeTuning {
  const task = poseTask(system, options ?? {}, NODES_KEYS);
  const nodes = checkNodeList(task.network, options?.nodes, "nodes to tune");
  task.checkpoint(0);
  const tuning = closestTuning(task, nodes, null, options);
  task.checkpoint(1);
  return tuning;
}

/** The answer for a set of nodes, which is at least as close as the fit that is `known`. */
export function closestTuning(
  task: Task,
  nodes: readonly number[],
  known: Fit | null,
  options: SteeringOptions,
): NodeTuning {
  const isEveryNode = nodes.length === task.network.size;
  const full = isEveryNode ? tuneInFull(task, task.target, options) : null;
  if (full) return { ...full, nodes: full.labels, phases: full.target.slice(), mismatch: 0 };

  let fit = explore(task, { count: 1, draw: () => nodes }, fitThoroughly(task, nodes, known));
  if (!fit) throw noLock(`tuning ${listLabels(nodes.map((i) => task.network.labels[i]))}`);
  // Only when all nodes are tuned can a whole family of lags lock one pattern.
  const other = isEveryNode ? tuneInFull(task, fit.point.phases, options, "restoring") : null;
  const cheaper = other && pointOf(task, other.lags, { ...other, phases: other.target });
  if (cheaper && isBetter(task, cheaper, fit.point)) fit = { ...fit, point: cheaper };
  return describe(task, fit, options);
}

function tuneInFull(
  task: Task,
  target: Float64Array,
  options: SteeringOptions,
  roots?: "restoring",
): Tuning | null {
  const { growthRate, signal } = options;
  const problem = { ...task, target: relativePhases(target, task.reference) };
  const tuning = orNull(() => stableTuning(problem, { growthRate, signal, roots }));
  const verdict = tuning?.stability.verdict;
  return task.dynamics.isLinear || verdict === "stable" || verdict === "unknown" ? tuning : null;
}

export function noLock(attempt: string): NoSolutionError {
  return new NoSolutionError(
    "no-lock",
    `No stable locked state of the sine model was found by ${attempt}. Tune more nodes or others, ` +
      "allow larger lags, or raise the coupling.",
    { proven: false },
  );
}

/** A change below this, in radians, is the rounding of none. */
const UNCHANGED = 1e-12;

function describe(task: Task, fit: Fit, options: SteeringOptions): NodeTuning {
  const { network, price, target } = task;
  const { point } = fit;
  const { dynamics } = point;
  const tuned = new Set(fit.nodes);
  const lags = point.lags.map((lag, i) => (tuned.has(i) ? dynamics.principal(lag) : lag + 0));
  const changes = changesOf(task, lags);
  const value = price.of(changes, point.collectiveFrequency);
  if (value === Infinity) {
    throw new NoSolutionError(
      "forbidden",
      `The cost "${price.name}" is infinite for the lags that come closest to the target. The cost ` +
        "only chooses among equally close answers: limit the lags with `maxLag`.",
      { plugin: price.name },
    );
  }
  const relative = relativePhases(point.phases, task.reference);
  return {
    labels: network.labels,
    method: dynamics.method,
    coupling: dynamics.system.coupling,
    frequencies: dynamics.system.frequencies,
    lags,
    target,
    reference: network.labels[task.reference],
    collectiveFrequency: point.collectiveFrequency + 0,
    cost: costOf(
      price.name,
      value,
      dynamics.isLinear && fit.end === "minimum" ? "proven" : "searched",
    ),
    controlNodes: network.labels.filter((_, i) => Math.abs(changes[i]) <= UNCHANGED),
    minimumCoupling: null,
    stability: dynamics.stability(point, options),
    ...notesOn(task, fit),
    nodes: network.labels.filter((_, i) => tuned.has(i)),
    // Of the equal angles, the one nearest the target, so that the two can be subtracted.
    phases: relative.map((phase, i) => target[i] + dynamics.principal(phase - target[i])),
    mismatch: rootMeanSquare(point.residual),
  };
}

/** Beyond this lag, in radians, the sine is more than 15% below its argument. */
const SMALL_LAG = 1;

function notesOn(task: Task, { nodes, point, end }: Fit) {
  const { network, maxLag } = task;
  const tuned = new Set(nodes);
  const named = (holds: (size: number, isTuned: boolean) => boolean) => {
    const labels = network.labels.filter((_, i) => holds(Math.abs(point.lags[i]), tuned.has(i)));
    return labels.length > 0 ? listLabels(labels) : null;
  };
  const bounded = named((size, isTuned) => isTuned && size >= maxLag);
  const beyond = named((size, isTuned) => !isTuned && size > maxLag);
  const large = named((size, isTuned) => isTuned && task.dynamics.isLinear && size > SMALL_LAG);
  return gatherNotes(
    task,
    bounded !== null &&
      note("lag-at-bound", `The bound of ${figure(maxLag)} rad holds back the lag of ${bounded}.`),
    beyond !== null &&
      note("lag-beyond-bound", `The lag of ${beyond} is not tuned, and stays beyond the bound.`),
    large !== null &&
      note(
        "wide-angle",
        `The lag of ${large} is above ${SMALL_LAG} rad, where the linear model is a poor guide. ` +
          'Bound the lags with `maxLag`, or use `method: "exact"`.',
      ),
    point.penalty || end === "blocked"
      ? note(
          "keeps-margin",
          "Closer patterns may exist nearby, but they are barely stable or not at all. This one keeps a " +
            "margin, so that it survives a disturbance.",
        )
      : end === "unfinished" &&
          note(
            "search-unfinished",
            "The search ended before it had settled, so a closer pattern may exist.",
          ),
  );
}
