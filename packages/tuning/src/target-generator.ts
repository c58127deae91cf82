import type { Network } from "@ks/graph";
import { listLabels } from "@ks/graph";
import { InputError, seededRandom } from "@ks/linalg";
import { checkPlugin, describeValue } from "./plugin.js";
import { type CheckedSystem, checkNodeValues } from "./system.js";

/** What a target may know of the system. */
export interface TargetContext {
  readonly network: Network;
  /** ω, in radians per unit of time. */
  readonly frequencies: Float64Array;
  readonly coupling: number;
  /** Seeded, and uniform in [0, 1). */
  readonly random: () => number;
}

/** A rule that makes a phase pattern for any network. */
export interface TargetGenerator {
  readonly name: string;
  /** One phase per node, in radians. */
  generate(context: TargetContext): ArrayLike<number>;
}

/** A wanted phase pattern: a rule, or one phase per node in radians. Only differences matter. */
export type Target = TargetGenerator | ArrayLike<number>;

/** Beyond this many radians, rounding moves a phase by more than 1e-8. */
const LARGEST_PHASE = 1e8;

/** The checked phases of a target, not yet relative to a reference. */
export function targetPhases(system: CheckedSystem, target: Target, seed?: number): Float64Array {
  const phases = generatePhases(system, target, seed);
  const node = phases.findIndex((phase) => Math.abs(phase) > LARGEST_PHASE);
  if (node < 0) return phases;
  throw new InputError(
    "bad-target",
    `The target phase of node ${listLabels([system.network.labels[node]])} is ${phases[node]} rad, ` +
      "too large to tell its place on the circle. Give phases in radians, without whole turns.",
  );
}

function generatePhases(system: CheckedSystem, target: Target, seed?: number): Float64Array {
  const { network, coupling } = system;
  if (typeof target === "object" && target !== null && "length" in target) {
    return checkNodeValues(network, target, "target phases");
  }
  const { fault, call } = checkPlugin("target", target, "generate");
  const frequencies = system.frequencies.slice();
  const random = seededRandom(seed, "target");
  const phases = call(() => target.generate({ network, frequencies, coupling, random }));
  if (typeof phases !== "object" || phases?.length !== network.size) {
    const isList = typeof phases === "object" && typeof phases?.length === "number";
    const found = isList ? `${phases.length} phases` : describeValue(phases);
    throw fault(`returned ${found} for ${network.size} nodes. It must return one phase per node.`);
  }
  for (let i = 0; i < network.size; i++) {
    if (Number.isFinite(phases[i])) continue;
    throw fault(
      `returned ${describeValue(phases[i])} for node ${listLabels([network.labels[i]])}. ` +
        "It must return finite numbers.",
    );
  }
  return checkNodeValues(network, phases, "target phases");
}
