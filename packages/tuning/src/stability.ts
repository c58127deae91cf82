import type { Network } from "@ks/graph";
import { absoluteStrengths } from "@ks/graph";
import { partitionMembers, rightmostEigenvalue, type SparseMatrix } from "@ks/linalg";
import { irreducibleBlocks, submatrix } from "@ks/linalg/internal";
import type { Stability } from "./results.js";
import { type CheckedSystem, checkLockableSystem, type OscillatorSystem } from "./system.js";

/** Options of a stability verdict. */
export interface StabilityOptions {
  /** Computes the growth rate also above 200 nodes, where a proof gives the verdict without it. */
  readonly growthRate?: boolean;
}

/** A model linearised about a locked state. Off the diagonal, J_ij = K W_ij · factor(i, j). */
export interface Linearization {
  readonly network: Network;
  readonly coupling: number;
  /** Whether every edge pulls its node back, which proves stability on a network that holds together. */
  readonly restoring: boolean;
  factor(i: number, j: number): number;
}

/** Up to this size the growth rate is computed even where the proof holds. */
const RATE_BY_DEFAULT = 200;
/** The Jacobian of an all-to-all network is built only up to this many entries. */
const MOST_ALL_TO_ALL_ARCS = 1e7;
/** A rate within this share of K · max_i Σ_j |W_ij| of zero is marginal. */
const MARGINAL = 1e-7;

/** Whether the linear model's steady state attracts. It does not depend on lags or frequencies. */
export function linearStability(
  system: OscillatorSystem,
  options: StabilityOptions = {},
): Stability {
  return stabilityOfLinearModel(checkLockableSystem(system), options);
}

export function stabilityOfLinearModel(
  { network, coupling }: Pick<CheckedSystem, "network" | "coupling">,
  options: StabilityOptions,
): Stability {
  if (network.allToAllWeight !== null) {
    return { verdict: "stable", growthRate: -coupling * network.allToAllWeight * network.size };
  }
  // The plain scan settles most networks. Only a negative loop needs the slower one.
  const restoring =
    allPositive(network.weights.values) || everyEdge(network, (_i, _j, weight) => weight > 0);
  return judgeStability({ network, coupling, restoring, factor: () => 1 }, options);
}

function allPositive(values: Float64Array): boolean {
  for (let k = 0; k < values.length; k++) if (!(values[k] > 0)) return false;
  return true;
}

/** Whether `holds` is true of every edge. Loops are left out: they add nothing to a Jacobian. */
export function everyEdge(
  network: Network,
  holds: (i: number, j: number, weight: number) => boolean,
): boolean {
  const { rowStarts, columns, values } = network.weights;
  for (let i = 0; i < network.size; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      if (columns[k] !== i && !holds(i, columns[k], values[k])) return false;
    }
  }
  return true;
}

export function judgeStability(model: Linearization, options: StabilityOptions): Stability {
  const { network, coupling, restoring } = model;
  if (restoring && network.size > RATE_BY_DEFAULT && !options.growthRate) {
    return { verdict: "stable", growthRate: null };
  }
  const tooLarge = network.allToAllWeight !== null && network.arcs > MOST_ALL_TO_ALL_ARCS;
  const rate = tooLarge ? null : growthRateOf(jacobianOf(model));
  if (restoring) return { verdict: "stable", growthRate: rate && Math.min(rate, 0) };
  if (rate === null) return { verdict: "unknown", growthRate: null };
  const scale = coupling * absoluteStrengths(network).reduce((a, b) => Math.max(a, b));
  if (Math.abs(rate) <= MARGINAL * scale) return { verdict: "marginal", growthRate: rate };
  return { verdict: rate < 0 ? "stable" : "unstable", growthRate: rate };
}

/** The Jacobian, with rows that sum to zero. Its pattern is that of W and the whole diagonal. */
export function jacobianOf(model: Omit<Linearization, "restoring">): SparseMatrix {
  const { network, coupling, factor } = model;
  const { size, weights } = network;
  const rowStarts = new Int32Array(size + 1);
  const columns = new Int32Array(network.arcs + size);
  const values = new Float64Array(network.arcs + size);
  let count = 0;
  for (let i = 0; i < size; i++) {
    let diagonal = -1;
    let sum = 0;
    for (let k = weights.rowStarts[i]; k < weights.rowStarts[i + 1]; k++) {
      const j = weights.columns[k];
      if (j >= i && diagonal < 0) diagonal = count++;
      if (j === i) continue;
      columns[count] = j;
      values[count] = coupling * weights.values[k] * factor(i, j);
      sum += values[count++];
    }
    if (diagonal < 0) diagonal = count++;
    columns[diagonal] = i;
    values[diagonal] = 0 - sum;
    rowStarts[i + 1] = count;
  }
  return {
    size,
    rowStarts,
    columns: columns.subarray(0, count),
    values: values.subarray(0, count),
  };
}

/**
 * The largest real part in the spectrum, leaving out rotation. Each irreducible block is taken by
 * itself, since eigenvalues that repeat along a directed chain are lost to rounding in the whole.
 */
function growthRateOf(jacobian: SparseMatrix): number | null {
  const { rowStarts, columns, values } = jacobian;
  const partition = irreducibleBlocks(jacobian);
  const { membership } = partition;
  let rate = -Infinity;
  let undriven = 0;
  for (const nodes of partitionMembers(partition)) {
    let driven = false;
    let diagonal = 0;
    for (const i of nodes) {
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        if (columns[k] === i) diagonal = values[k];
        else if (values[k] !== 0 && membership[columns[k]] !== membership[i]) driven = true;
      }
    }
    // Each undriven block can turn freely: the first is the rotation, and any other is marginal.
    if (!driven && ++undriven > 1) rate = Math.max(rate, 0);
    if (nodes.length === 1) {
      if (driven) rate = Math.max(rate, diagonal);
      continue;
    }
    const block = partition.count === 1 ? jacobian : submatrix(jacobian, nodes);
    const rightmost = rightmostEigenvalue(block, { zeroRowSums: !driven });
    if (!rightmost) return null;
    rate = Math.max(rate, rightmost.real);
  }
  return rate + 0;
}
