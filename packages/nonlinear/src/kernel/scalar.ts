import { plainVectors } from "@ks/integrators/internal";
import { sparseProduct } from "@ks/linalg";
import { orderParameter } from "@ks/tuning";
import type { CheckedSystem } from "@ks/tuning/internal";
import { type Kernel, type Model, nodeTerms, stateLength } from "./kernel.js";
import { wavesOf } from "./waves.js";

/** The kernel in plain TypeScript: the fallback, and the oracle that the SIMD one is tested against. */
export function scalarKernel(system: CheckedSystem, model: Model): Kernel {
  const { network } = system;
  const { size, allToAllWeight } = network;
  const terms = nodeTerms(system, model);
  const { shifts } = terms;
  const nodes = new Int32Array(size).map((_, i) => i);
  const drift = Float64Array.from(nodes, (i) => terms.drift(i, 0));
  const waves = wavesOf(system).map((wave) => ({
    order: wave.order,
    across: Float64Array.from(nodes, (i) => terms.across(i, wave)),
    along: Float64Array.from(nodes, (i) => terms.along(i, wave)),
    /** W cos kβ and W sin kβ. */
    parts:
      shifts &&
      [Math.cos, Math.sin].map((part) => ({
        ...network.weights,
        values: network.weights.values.map((weight, k) => weight * part(wave.order * shifts[k])),
      })),
  }));
  const [sines, cosines, inputSines, inputCosines, crossedSines, crossedCosines] = Array.from(
    { length: 6 },
    () => new Float64Array(size),
  );

  function gather(values: Float64Array, out: Float64Array): void {
    if (allToAllWeight === null) {
      sparseProduct(network.weights, values, out);
      return;
    }
    let total = 0;
    for (let i = 0; i < size; i++) total += values[i];
    for (let i = 0; i < size; i++) out[i] = allToAllWeight * (total - values[i]);
  }

  return {
    name: "scalar",
    nodes,
    vectors: plainVectors(stateLength(system)),
    setFrame(frequency) {
      for (let i = 0; i < size; i++) drift[i] = terms.drift(i, frequency);
    },
    forces(phases, out) {
      out.set(drift);
      for (const { order, across, along, parts } of waves) {
        for (let i = 0; i < size; i++) {
          sines[i] = model === "linear" ? phases[i] : Math.sin(order * phases[i]);
          cosines[i] = model === "linear" ? 1 : Math.cos(order * phases[i]);
        }
        if (parts) {
          sparseProduct(parts[0], sines, inputSines);
          sparseProduct(parts[0], cosines, inputCosines);
          sparseProduct(parts[1], sines, crossedSines);
          sparseProduct(parts[1], cosines, crossedCosines);
        } else {
          gather(sines, inputSines);
          gather(cosines, inputCosines);
        }
        for (let i = 0; i < size; i++) {
          const sine = inputSines[i] - crossedCosines[i];
          const cosine = inputCosines[i] + crossedSines[i];
          const sumOfSines = sine * cosines[i] - cosine * sines[i];
          const sumOfCosines = cosine * cosines[i] + sine * sines[i];
          out[i] += across[i] * sumOfSines - along[i] * sumOfCosines;
        }
      }
    },
    responder:
      ({ mobilities, rates, gains, frictions }) =>
      (state, out) => {
        for (let i = 0; i < size; i++) {
          const carried = system.inertia ? state[size + 1 + i] : 0;
          if (system.inertia) out[size + 1 + i] = gains[i] * out[i] - frictions[i] * carried;
          out[i] = mobilities[i] * out[i] + rates[i] * carried;
        }
      },
    order: (phases) => orderParameter(phases.subarray(0, size)),
    release() {},
  };
}
