import { listLabels } from "@ks/graph";
import { NoSolutionError } from "@ks/linalg";
import { type Method, type OscillatorSystem, type ProgressOptions, sync } from "@ks/tuning";
import { checkLockableSystem, factoredLaplacian, targetPhases } from "@ks/tuning/internal";
import { deviation, rootMeanSquare } from "../model/deviation.js";
import { checkMethod, checkpointOf, orNull } from "../model/model.js";
import { solveWork } from "../model/response.js";
import { checkWork } from "../model/spread.js";
import { checkNodeList } from "../nodes/task.js";
import { baselineNotes, type FailureOptions } from "./node-failure.js";
import { aftermathOf, type FailureOutcome, heldState, pick, remainderOf } from "./remainder.js";

/** Options of {@link rankByRemoval}. */
export interface RemovalOptions extends FailureOptions, ProgressOptions {
  /** The labels of the nodes to score. All by default. */
  readonly nodes?: readonly string[] | "all";
}

/** What the failure of each node alone does. Arrays follow the order of `labels`. */
export interface RemovalRanking {
  /** The scored nodes, in node order. */
  readonly labels: readonly string[];
  readonly method: Method;
  /** The `drift` of `nodeFailure`, in radians. `null` unless the outcome is `holds`. */
  readonly scores: readonly (number | null)[];
  readonly outcomes: readonly FailureOutcome[];
  readonly notes: readonly string[];
}

/** A failure takes about this many solves, and this many passes over the network to prepare them. */
const [SOLVES, PASSES] = [{ linear: 2, exact: 10 }, 400];

/**
 * The drift that the failure of each node causes under the present lags, with marks for the nodes that
 * split the network or break its lock. Throws `no-lock` if the intact network has no stable state.
 */
export function rankByRemoval(
  system: OscillatorSystem,
  options: RemovalOptions = {},
): RemovalRanking {
  const intact = checkLockableSystem(system);
  const { network } = intact;
  const method = checkMethod(options.method);
  const nodes = checkNodeList(network, options.nodes ?? "all", "nodes to score");
  const checkpoint = checkpointOf(options);
  const solver = orNull(() => factoredLaplacian(network));
  const bulk = network.size + (network.allToAllWeight === null ? network.arcs : 0);
  const work = PASSES * bulk + (solver ? SOLVES[method] * solveWork(network, solver) : 0);
  checkWork(nodes.length, work, "Removing each of", "Score some with --nodes (in code, nodes).");
  const target = targetPhases(intact, options.target ?? sync, options.seed);
  const held = heldState({ ...intact, method }, target);
  if (!held) {
    throw new NoSolutionError(
      "no-lock",
      "No stable lock of the intact network was found, so there is no pattern that a failure could " +
        "disturb. Give lags that lock it with --lags, as ks tune writes them, or raise the coupling.",
      { proven: false },
    );
  }

  const everyNode = [...network.labels.keys()];
  const failures = nodes.map((node, k) => {
    checkpoint(k / nodes.length);
    const kept = everyNode.toSpliced(node, 1);
    const before = pick(held.phases, kept);
    const { outcome, state } = aftermathOf({ ...remainderOf(intact, kept), method }, before);
    return { outcome, drift: state && rootMeanSquare(deviation(state.phases, before, method)) };
  });
  checkpoint(1);
  const labels = nodes.map((i) => network.labels[i]);
  const outcomes = failures.map(({ outcome }) => outcome);
  const miss = options.target ? rootMeanSquare(deviation(held.phases, target, method)) : 0;
  const scores = failures.map(({ drift }) => drift);
  return {
    labels,
    method,
    scores,
    outcomes,
    notes: [...baselineNotes(miss), ...notesOn(labels, outcomes, scores)],
  };
}

/** A drift below this, in radians, is rounding. */
const NO_DRIFT = 1e-12;

function notesOn(
  labels: readonly string[],
  outcomes: readonly FailureOutcome[],
  scores: readonly (number | null)[],
): string[] {
  const effects = {
    splits: "splits the network",
    "loses-lock": "breaks the lock",
    unknown: "led neither to a lock nor to a slip within the work allowed",
  };
  const notes = Object.entries(effects).flatMap(([outcome, effect]) => {
    const nodes = labels.filter((_, k) => outcomes[k] === outcome);
    const subject = nodes.length > 1 ? `any one of ${listLabels(nodes)}` : listLabels(nodes);
    return nodes.length > 0 ? [`The failure of ${subject} ${effect}, so it has no score.`] : [];
  });
  if (outcomes.includes("holds") && scores.every((score) => (score ?? 0) <= NO_DRIFT)) {
    notes.push(
      "No failure moves the pattern. That is so for identical oscillators without lags: give " +
        "--frequencies or --lags, or rank by functionability.",
    );
  }
  return notes;
}
