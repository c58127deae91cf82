// The linear solves of the Rosenbrock method: (σ I − J) x = b, with the Jacobian J = −K M.
import type { ImplicitSolver } from "@ks/integrators";
import { factorize, scale } from "@ks/linalg";
import { type Dynamics, type LockedState, laplacianOf } from "@ks/tuning/internal";
import { meanFieldInverse } from "../dynamics/all-to-all.js";
import { evaluationCost } from "./scales.js";
import { mean } from "./statistics.js";

/** What a multiplication in a factoring and an entry in a solve cost, in edges of the kernel. */
const FACTOR_STEP_COST = 4;
const FACTOR_ENTRY_COST = 30;
const SOLVE_ENTRY_COST = 6;
/** A step cannot be interrupted, so `auto` keeps a factoring to about a second. */
const MOST_WORK = 1e9;

/**
 * A solver for vectors in the order of `nodes`, or `null` if the factors would be too large, or
 * cost more than `affordable` evaluations.
 */
export function implicitSolver(
  dynamics: Dynamics,
  nodes: Int32Array,
  affordable: number,
): ImplicitSolver | null {
  const { allToAllWeight } = dynamics.network;
  const solver =
    allToAllWeight === null
      ? sparseSolver(dynamics, affordable)
      : allToAllSolver(dynamics, allToAllWeight);
  if (!solver) return null;
  const byNode = new Float64Array(nodes.length);
  const inNodeOrder = (bySlot: Float64Array) => {
    for (let slot = 0; slot < nodes.length; slot++) byNode[nodes[slot]] = bySlot[slot];
    return byNode;
  };
  return {
    ...solver,
    factor: (_time, state, shift) =>
      solver.factor({ phases: inNodeOrder(state), collectiveFrequency: 0 }, shift),
    solve(vector) {
      solver.solve(inNodeOrder(vector));
      for (let slot = 0; slot < nodes.length; slot++) vector[slot] = byNode[nodes[slot]];
    },
  };
}

/** Adds the row of the entry after the last node, which integrates r: ∂r/∂θ_j = sin(ψ − θ_j) / N. */
export function withOrderRow(
  solver: ImplicitSolver,
  size: number,
  weight: () => number,
): ImplicitSolver {
  const row = new Float64Array(size);
  let diagonal = 1;
  return {
    ...solver,
    factor(time, state, shift) {
      diagonal = shift;
      if (weight() !== 0) {
        const phases = state.subarray(0, size);
        const meanPhase = Math.atan2(mean(phases.map(Math.sin)), mean(phases.map(Math.cos)));
        const share = weight() / size;
        for (let slot = 0; slot < size; slot++)
          row[slot] = share * Math.sin(meanPhase - phases[slot]);
      }
      return solver.factor(time, state, shift);
    },
    solve(vector) {
      solver.solve(vector);
      let sum = vector[size];
      for (let slot = 0; slot < size; slot++) sum += row[slot] * vector[slot];
      vector[size] = sum / diagonal;
    },
  };
}

interface NodeSolver extends Omit<ImplicitSolver, "factor"> {
  factor(state: LockedState, shift: number): boolean;
}

function sparseSolver(dynamics: Dynamics, affordable: number): NodeSolver | null {
  const { network, coupling } = dynamics.system;
  const unit = evaluationCost(dynamics.system);
  const pattern = laplacianOf(network, () => 1);
  const { size, rowStarts, columns } = pattern;
  // The pattern is factored with a dominant diagonal, which is where the pivots will mostly lie.
  const values = new Float64Array(columns.length).fill(-1);
  const diagonals = new Int32Array(size);
  for (let i = 0; i < size; i++) {
    diagonals[i] = columns.indexOf(i, rowStarts[i]);
    values[diagonals[i]] = rowStarts[i + 1] - rowStarts[i];
  }
  const maxWork = Math.min(MOST_WORK, (affordable * unit) / FACTOR_STEP_COST);
  const maxFill = (affordable * unit) / FACTOR_ENTRY_COST;
  const factors = factorize(
    { ...pattern, values },
    affordable === Infinity ? {} : { maxWork, maxFill },
  );
  if (!factors) return null;
  return {
    factorCost:
      (FACTOR_STEP_COST * factors.work + FACTOR_ENTRY_COST * (factors.fill + 3 * size)) / unit,
    solveCost: (SOLVE_ENTRY_COST * (factors.fill + 5 * size)) / unit,
    factor(state, shift) {
      const { values } = dynamics.laplacian(state);
      scale(values, coupling);
      for (let i = 0; i < size; i++) values[diagonals[i]] += shift;
      return factors.refactor(values);
    },
    solve(vector) {
      factors.solve(vector, vector);
    },
  };
}

function allToAllSolver(dynamics: Dynamics, weight: number): NodeSolver {
  let inverse: ReturnType<typeof meanFieldInverse>;
  return {
    factorCost: 15,
    solveCost: 2,
    factor(state, shift) {
      inverse = meanFieldInverse(
        dynamics.system.coupling * weight,
        dynamics.slopeFactors(state),
        shift,
      );
      return inverse !== null;
    },
    solve: (vector) => inverse?.(vector),
  };
}
