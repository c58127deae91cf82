// How far a state is from a lock. Equal frequencies do not tell: a slow mode has far to go at no speed.
import { absoluteStrengths } from "@ks/graph";
import { laplacianSolver, NoSolutionError } from "@ks/linalg";
import type { CheckedSystem } from "@ks/tuning/internal";
import { everyEdgeRestores, sineJacobian, sineStability } from "../exact/stability.js";
import { implicitSolver } from "./implicit.js";
import { evaluationCost, scalesOf } from "./scales.js";
import { mean, spreadOf } from "./statistics.js";

/** A velocity is known to this share of the size of its terms. */
const ROUNDING = 16 * Number.EPSILON;
/** Below this share of the velocities, the residual of a solve is rounding and hides no slow mode. */
const SOLVE_TOLERANCE = 1e-8;
/** The solver's last resorts may take the work of this many evaluations. */
const SOLVE_EVALUATIONS = 2000;
/** Modes slower than this share of the fastest rate cannot be told from neutral ones. */
const SLOWEST_SHARE = 1e-12;

/** Whether the velocities, taken in a frame that turns with them, are equal up to their rounding. */
export function isAtRest(system: CheckedSystem, velocities: Float64Array): boolean {
  const strengths = absoluteStrengths(system.network);
  let low = -Infinity;
  let high = Infinity;
  for (let i = 0; i < velocities.length; i++) {
    const rounding = ROUNDING * (system.coupling * strengths[i] + Math.abs(velocities[i]));
    low = Math.max(low, velocities[i] - rounding);
    high = Math.min(high, velocities[i] + rounding);
  }
  return low <= high;
}

/**
 * The largest change of a phase difference on the way to the nearest lock, in radians, from
 * J δ + f = Ω 1. It only measures: the state is never moved by δ. `Infinity` if J is singular.
 */
export function distanceToGo(
  system: CheckedSystem,
  phases: Float64Array,
  velocities: Float64Array,
): number {
  const { network } = system;
  if (network.allToAllWeight !== null) return allToAllDistance(system, phases, velocities);
  const jacobian = sineJacobian(system, phases);
  const laplacian = { ...jacobian, values: jacobian.values.map((value) => -value) };
  const maxWork = Math.max(1e9, SOLVE_EVALUATIONS * evaluationCost(network));
  try {
    const solver = laplacianSolver(laplacian, { tolerance: SOLVE_TOLERANCE, maxWork });
    return spreadOf(solver.solve(velocities).x);
  } catch (error) {
    if (error instanceof NoSolutionError) return Infinity;
    throw error;
  }
}

/** With a tiny σ, (σ I − J)⁻¹ f is δ plus a large rotation, which a second solve is spared. */
function allToAllDistance(
  system: CheckedSystem,
  phases: Float64Array,
  velocities: Float64Array,
): number {
  const nodes = Int32Array.from(phases, (_, i) => i);
  const solver = implicitSolver(system, "nonlinear", nodes, Infinity);
  const [sharp, blunt] = [1, 100].map((multiple) => {
    const shift = multiple * SLOWEST_SHARE * scalesOf(system).radius;
    if (!solver?.factor(0, phases, shift)) return Infinity;
    const first = velocities.slice();
    solver.solve(first);
    const frequency = shift * mean(first);
    const change = velocities.map((velocity) => velocity - frequency);
    solver.solve(change);
    return spreadOf(change);
  });
  // A distance that depends on σ belongs to a mode that is slower still.
  return sharp <= 2 * blunt ? sharp : Infinity;
}

/** Whether a lock draws in what is near it. Where every edge pulls back, no eigenvalues are needed. */
export function attraction(
  system: CheckedSystem,
  phases: Float64Array,
): "attracts" | "repels" | "unclear" {
  // For a small network the verdict would also compute a rate, which takes longer than the run.
  if (everyEdgeRestores(system, phases)) return "attracts";
  const { verdict, growthRate } = sineStability(system, phases);
  if (verdict === "stable") return "attracts";
  if (verdict === "unstable") return "repels";
  // A verdict of marginal is cautious, and takes in slow modes whose sign is not in doubt.
  return (growthRate ?? 0) < -SLOWEST_SHARE * scalesOf(system).radius ? "attracts" : "unclear";
}
