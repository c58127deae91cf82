import { listLabels, type Network, nodeIndices } from "@ks/graph";
import { InputError } from "@ks/linalg";
import type {
  GoalOptions,
  Method,
  OscillatorSystem,
  ProgressOptions,
  StabilityOptions,
} from "@ks/tuning";
import { badOption, factoredLaplacian, type Problem, poseProblem } from "@ks/tuning/internal";
import {
  type Checkpoint,
  checkJacobianFits,
  checkMethod,
  checkpointOf,
  orNull,
} from "../model/model.js";
import { linearResponse, type Response, solveWork } from "../model/response.js";
import { softestMode } from "../model/stiffness.js";

/** Options of steering a network from some of its nodes. */
export interface SteeringOptions extends GoalOptions, StabilityOptions, ProgressOptions {
  /** `exact` by default. */
  readonly method?: Method;
  /** A bound on the size of each tuned lag, in radians. */
  readonly maxLag?: number;
  /**
   * The exact method backs away from states that are about to lose their lock: those held less than
   * this share as stiffly as the linear model holds its own. From 0 to 1, and 0.15 by default.
   */
  readonly margin?: number;
}

/** A checked problem of steering from some nodes. Its `lags` are the present ones. */
export interface Task extends Problem {
  readonly method: Method;
  readonly margin: number;
  readonly seed: number | undefined;
  readonly checkpoint: Checkpoint;
  /** The linear model's response. */
  linear(): Response;
  /** A state of the sine model whose least singular value is below this is too soft. */
  leastStiffness(): number;
}

const FULL_TUNING_ONLY = ["control", "minDecay"];

export function poseTask(system: OscillatorSystem, options: SteeringOptions): Task {
  const { target, cost, reference, seed, maxLag, margin = 0.15 } = options;
  const problem = poseProblem(system, { target, cost, reference, seed, maxLag });
  const { network } = problem;
  const method = checkMethod(options.method);
  if (typeof margin !== "number" || !(margin >= 0 && margin < 1)) {
    throw badOption(`The margin is ${margin}. Give a share of 0 or more, and below 1.`);
  }
  const stray = FULL_TUNING_ONLY.find((name) => Reflect.get(options, name) !== undefined);
  if (stray) throw badOption(`The option ${stray} is for tuning all nodes in full. Leave it out.`);
  checkJacobianFits(network, method);
  let linear: Response | undefined;
  let stiffness: number | undefined;
  return {
    ...problem,
    // Every lag of the sine model has an equal within ±π.
    maxLag: method === "exact" && problem.maxLag >= Math.PI ? Infinity : problem.maxLag,
    method,
    margin,
    seed,
    checkpoint: checkpointOf(options),
    linear() {
      linear ??= linearResponse(network);
      return linear;
    },
    leastStiffness() {
      stiffness ??= orNull(() =>
        softestMode(factoredLaplacian(network), network.size, 1e-4),
      )?.value;
      stiffness ??= 0;
      return margin * stiffness;
    },
  };
}

/** Roughly the multiplications in one solve. The sine model has no closed form for all-to-all networks. */
export function modelSolveWork({ network, method, linear }: Task): number {
  const work = solveWork(network, linear().solver);
  return method === "exact" ? Math.max(work, 10 * (network.size + network.arcs)) : work;
}

/** The indices, in rising order, of a list of distinct labels. `what` names the list in errors. */
export function checkNodeList(
  network: Network,
  labels: readonly string[] | "all",
  what: string,
): number[] {
  if (labels === "all") return network.labels.map((_, i) => i);
  if (!Array.isArray(labels) || labels.length === 0) {
    throw badOption(`No ${what} are given. Give a list with the label of one node or more.`);
  }
  const nodes = nodeIndices(network, labels).sort((a, b) => a - b);
  const repeated = nodes.find((node, k) => node === nodes[k - 1]);
  if (repeated === undefined) return nodes;
  const label = network.labels[repeated];
  throw new InputError(
    "repeated-label",
    `Node ${listLabels([label])} stands twice among the ${what}. Name each node once.`,
    { label },
  );
}
