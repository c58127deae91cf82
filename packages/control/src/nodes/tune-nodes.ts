import { listLabels } from "@ks/graph";
import { NoSolutionError } from "@ks/linalg";
import { tuneExact } from "@ks/nonlinear";
import { sineStability } from "@ks/nonlinear/internal";
import { type OscillatorSystem, type Tuning, tuneLinear, wrapPhase } from "@ks/tuning";
import { figure, relativePhases, stabilityOfLinearModel } from "@ks/tuning/internal";
import { rootMeanSquare } from "../model/deviation.js";
import { orNull } from "../model/model.js";
import type { Fit } from "./descend.js";
import { fitThoroughly } from "./fit.js";
import { changesOf, isBetter, pointOf } from "./point.js";
import { checkNodeList, poseTask, type SteeringOptions, type Task } from "./task.js";

/** Options of {@link tuneNodes}. */
export interface TuneNodesOptions extends SteeringOptions {
  /** The labels of the nodes whose lags may change, or `"all"`. */
  readonly nodes: readonly string[] | "all";
}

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
 */
export function tuneNodes(system: OscillatorSystem, options: TuneNodesOptions): NodeTuning {
  const task = poseTask(system, options ?? {});
  const nodes = checkNodeList(task.network, options?.nodes, "nodes to tune");
  task.checkpoint(0);
  const tuning = finish(task, nodes, null, options);
  task.checkpoint(1);
  return tuning;
}

/** The answer for a set of nodes, which is at least as close as the fit that is `known`. */
export function finish(
  task: Task,
  nodes: readonly number[],
  known: Fit | null,
  options: SteeringOptions,
): NodeTuning {
  const isEveryNode = nodes.length === task.network.size;
  const full = isEveryNode ? tuneInFull(task, task.target, options) : null;
  if (full) return { ...full, nodes: full.labels, phases: full.target.slice(), mismatch: 0 };

  let fit = fitThoroughly(task, nodes, known);
  if (!fit) throw noLock(`tuning ${listLabels(nodes.map((i) => task.network.labels[i]))}`);
  // Only when all nodes are tuned can a whole family of lags lock one pattern.
  const other = isEveryNode ? tuneInFull(task, fit.point.phases, options) : null;
  const cheaper = other && pointOf(task, other.lags, { ...other, phases: other.target });
  if (cheaper && isBetter(task, cheaper, fit.point)) fit = { ...fit, point: cheaper };
  return describe(task, fit, options);
}

function tuneInFull(task: Task, target: Float64Array, options: SteeringOptions): Tuning | null {
  const { cost, reference, maxLag, growthRate, signal } = options;
  const goal = { target, cost, reference, maxLag, growthRate, signal };
  if (task.method === "linear") return orNull(() => tuneLinear(task, goal));
  const tuning = orNull(() => tuneExact(task, goal));
  const verdict = tuning?.stability.verdict;
  return verdict === "stable" || verdict === "unknown" ? tuning : null;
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
  const { network, method, price, target } = task;
  const { point } = fit;
  const isExact = method === "exact";
  const tuned = new Set(fit.nodes);
  const lags = point.lags.map((lag, i) => (isExact && tuned.has(i) ? wrapPhase(lag) : lag) + 0);
  const changes = changesOf(task, lags);
  const value = price.of(changes);
  if (value === Infinity) {
    throw new NoSolutionError(
      "forbidden",
      `The cost "${price.name}" is infinite for the lags that come closest to the target. The cost ` +
        "only chooses among equally close answers: limit the lags with --max-lag (in code, maxLag).",
      { plugin: price.name },
    );
  }
  const relative = relativePhases(point.phases, task.reference);
  return {
    labels: network.labels,
    method,
    coupling: task.coupling,
    frequencies: task.frequencies,
    lags,
    target,
    reference: network.labels[task.reference],
    collectiveFrequency: point.collectiveFrequency + 0,
    cost: {
      name: price.name,
      value,
      optimality: !isExact && fit.end === "minimum" ? "proven" : "searched",
    },
    controlNodes: network.labels.filter((_, i) => Math.abs(changes[i]) <= UNCHANGED),
    minimumCoupling: null,
    stability: isExact
      ? sineStability({ ...task, lags }, point.phases, options)
      : stabilityOfLinearModel(task, options),
    notes: notesOn(task, fit),
    nodes: network.labels.filter((_, i) => tuned.has(i)),
    // Of the equal angles, the one nearest the target, so that the two can be subtracted.
    phases: isExact
      ? relative.map((phase, i) => target[i] + wrapPhase(phase - target[i]))
      : relative,
    mismatch: rootMeanSquare(point.residual),
  };
}

/** Beyond this lag, in radians, the sine is more than 15% below its argument. */
const SMALL_LAG = 1;

function notesOn(task: Task, { nodes, point, end }: Fit): string[] {
  const { network, maxLag } = task;
  const notes: string[] = [];
  const named = (list: readonly number[]) => listLabels(list.map((i) => network.labels[i]));
  const bounded = nodes.filter((i) => Math.abs(point.lags[i]) >= maxLag);
  if (bounded.length > 0) {
    notes.push(`The bound of ${figure(maxLag)} rad holds back the lag of ${named(bounded)}.`);
  }
  const tuned = new Set(nodes);
  const beyond = [...point.lags.keys()].filter(
    (i) => !tuned.has(i) && Math.abs(point.lags[i]) > maxLag,
  );
  if (beyond.length > 0) {
    notes.push(`The lag of ${named(beyond)} is not tuned, and stays beyond the bound.`);
  }
  const large = nodes.filter((i) => Math.abs(point.lags[i]) > SMALL_LAG);
  if (task.method === "linear" && large.length > 0) {
    notes.push(
      `The lag of ${named(large)} is above ${SMALL_LAG} rad, where the linear model is a poor guide. ` +
        "Bound the lags with --max-lag, or use --method exact.",
    );
  }
  if (point.wall || end === "blocked") {
    notes.push(
      "Closer patterns may exist nearby, but they are barely stable or not at all. This one keeps a " +
        "margin, so that it survives a disturbance.",
    );
  } else if (end === "unfinished") {
    notes.push("The search ended before it had settled, so a closer pattern may exist.");
  }
  return notes;
}
