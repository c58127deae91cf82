import { weakComponents } from "@ks/graph";
import { KsError, NoSolutionError } from "@ks/linalg";
import { simulate, tuneExact } from "@ks/nonlinear";
import { tuneLinear, typeTwoLags, type Verdict } from "@ks/tuning";
import { bindCost } from "@ks/tuning/internal";
import type { Point, Settings } from "../experiment/types.js";
import { type RunOutcome, unmeasured } from "../rows.js";
import { distanceFrom, lockedShare } from "./measure.js";
import type { Scene } from "./scenes.js";

interface Tuned {
  readonly lags: Float64Array;
  readonly target: Float64Array;
  readonly cost: number | null;
  readonly stability: Verdict | null;
  readonly notes: readonly string[];
}

/** Tunes and simulates one run. Whatever goes wrong becomes its status. */
export function perform(settings: Settings, point: Point, scene: Scene): RunOutcome {
  if (isMethod(point.tuning) && point.coupling <= 0) {
    return unmeasured("infeasible", "Tuning takes a positive coupling.");
  }
  const system = { ...scene.system, coupling: point.coupling };
  let tuned: Tuned | undefined;
  try {
    tuned = tune(settings, point, scene, system);
    const { lags, target, cost, stability, notes } = tuned;
    const run = simulate({ ...system, lags }, simulationOptions(settings, point, scene));
    const doubt = stability !== null && stability !== "stable";
    return {
      status: doubt ? "unstable" : "ok",
      order: run.meanOrder,
      cost,
      distance: distanceFrom(target, run.phases),
      locked: lockedShare(run.meanFrequencies, settings.duration / 2),
      stability,
      message: [...notes, ...run.notes].join(" "),
    };
  } catch (thrown) {
    if (!tuned && thrown instanceof NoSolutionError)
      return unmeasured("infeasible", thrown.message);
    return outcomeOfError(thrown);
  }
}

/** Whether a tuning aims at the target. */
export function isMethod(tuning: Point["tuning"]): boolean {
  return tuning === "linear" || tuning === "exact";
}

export function simulationOptions(settings: Settings, point: Point, { start, seed }: Scene) {
  const { duration, integrator, step, tolerance } = settings;
  const { model, noise } = point;
  return { start, duration, model, integrator, step, tolerance, noise, seed };
}

export function outcomeOfError(thrown: unknown): RunOutcome {
  if (!(thrown instanceof KsError)) return unmeasured("failed", String(thrown));
  if (thrown.code === "disconnected" || thrown.code === "single-node") {
    return unmeasured("disconnected", thrown.message);
  }
  return unmeasured("failed", thrown.message);
}

function tune(settings: Settings, point: Point, scene: Scene, system: Scene["system"]): Tuned {
  const { target, cost, seed } = scene;
  if (isMethod(point.tuning)) {
    const { maxLag, minDecay, allowUnstable } = settings;
    const goal = { target, cost, seed, maxLag };
    const tuning =
      point.tuning === "linear"
        ? tuneLinear(system, goal)
        : tuneExact(system, { ...goal, minDecay, allowUnstable });
    return { ...tuning, cost: tuning.cost.value, stability: tuning.stability.verdict };
  }
  const lags = point.tuning === "type2" ? typeTwoLags(system) : system.lags;
  const price = bindCost(cost, system.network).of(lags.map((lag, i) => lag - system.lags[i]));
  const notes = price < Infinity ? [] : ["The cost forbids these lags."];
  const { count } = weakComponents(system.network);
  if (count > 1) notes.push(`The network falls into ${count} components.`);
  return {
    lags,
    target: scene.targetAt(point.coupling),
    cost: price < Infinity ? price : null,
    stability: null,
    notes,
  };
}
