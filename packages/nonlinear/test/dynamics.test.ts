// The equation is stated in `Dynamics`, in the kernel and in its twin. These tests tie them together.
import { complete, normalize } from "@ks/graph";
import { sparseProduct } from "@ks/linalg";
import { checkSystem } from "@ks/tuning/internal";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { forAll, furthest, systems, velocities } from "../../tuning/test/random-systems.js";
import { meanFieldInverse, meanFieldSolution } from "../src/dynamics/mean-field.js";
import { modelOf } from "../src/dynamics/models.js";
import { createSimulator } from "../src/index.js";
import { scalarKernel } from "../src/kernel/scalar.js";
import { simdKernel } from "../src/kernel/simd.js";
import { kernelAt, MODELS } from "./oracles.js";

const STEP = 1e-5;
const centralDifference = (f) => {
  const [above, below] = [f(STEP), f(-STEP)];
  return above.map((value, i) => (value - below[i]) / (2 * STEP));
};

describe.each([
  ["exact", "nonlinear"],
  ["linear", "linear"],
])("the %s dynamics", (method, model) => {
  const cases = (allToAll = fc.boolean()) =>
    fc.tuple(systems(), allToAll).map(([{ W, system, target, draw }, isComplete]) => {
      const size = W.length;
      const network = isComplete ? normalize(complete(size), "size") : system.network;
      const checked = checkSystem({ ...system, network, lags: draw(3) });
      return {
        W: isComplete ? W.map((row, i) => row.map((_, j) => (i !== j) / size)) : W,
        dynamics: new (modelOf(method))(checked),
        state: { phases: Float64Array.from(target), collectiveFrequency: draw(1)[0] },
        direction: Float64Array.from(draw(1)),
      };
    });

  it("is the equation as it is written, and what both kernels compute", () => {
    forAll(cases(), 200, ({ W, dynamics, state }) => {
      const { system } = dynamics;
      const rates = dynamics.imbalance(state).map((rate) => rate + state.collectiveFrequency);
      const written = velocities(W, { ...system, target: state.phases }, MODELS[model]);
      expect(furthest(rates, written)).toBeLessThan(1e-12);
      for (const kernel of [simdKernel, scalarKernel]) {
        const found = kernelAt(kernel, system, model, state.phases);
        expect(furthest(found.velocities, rates)).toBeLessThan(1e-12);
      }
    });
  });

  it("is what both kernels compute with delays, after a past that turned as the state does", () => {
    forAll(cases(), 100, ({ dynamics, state }) => {
      const { network } = dynamics;
      const delays = network.weights.values.map((_, k) => (k % 3 === 1 ? 0 : 1.5 + Math.sin(k)));
      const delayed = new (modelOf(method))(checkSystem({ ...dynamics.system, delays }));
      const rates = delayed.imbalance(state).map((rate) => rate + state.collectiveFrequency);
      const system = { ...delayed.system, startFrequency: state.collectiveFrequency };
      for (const kernel of ["simd", "scalar"]) {
        const { velocities } = createSimulator(system, { start: state.phases, model, kernel });
        expect(furthest(velocities, rates)).toBeLessThan(1e-12);
      }
    });
  });

  it("has the slopes that finite differences of its imbalance give", () => {
    forAll(cases(), 200, ({ dynamics, state, direction }) => {
      const { coupling, lags } = dynamics.system;
      const along = (values, step) => values.map((value, i) => value + step * direction[i]);
      const byPhase = centralDifference((step) =>
        dynamics.imbalance({ ...state, phases: along(state.phases, step) }),
      );
      const product = sparseProduct(dynamics.laplacian(state), direction);
      expect(
        furthest(
          byPhase,
          product.map((value) => -coupling * value),
        ),
      ).toBeLessThan(1e-7);

      const byLag = centralDifference((step) =>
        dynamics.with({ lags: along(lags, step) }).imbalance(state),
      );
      const gains = dynamics.gains(state).map((gain, i) => -coupling * gain * direction[i]);
      expect(furthest(byLag, gains)).toBeLessThan(1e-7);

      const { slope, curvature } = dynamics.interaction;
      const bent = centralDifference((step) => direction.map((x) => slope(x + step)));
      expect(furthest(bent, direction.map(curvature))).toBeLessThan(1e-9);
    });
  });

  const evaluate = (x) => Math.sin(x + 0.3) - 0.4 * Math.cos(3 * x);
  it.each([{}, ...(method === "exact" ? [{ interaction: { name: "two", evaluate } }] : [])])(
    "solves with the all-to-all Laplacian without storing it: %j",
    (terms) => {
      forAll(cases(fc.constant(true)), 100, ({ dynamics: plain, state, direction }) => {
        const damping = direction.map((x) => 1.5 + x);
        const dynamics = plain.with(checkSystem({ ...plain.system, ...terms, damping }));
        const { coupling, network } = dynamics.system;
        const [pull, factors] = [coupling * network.allToAllWeight, dynamics.slopeFactors(state)];
        const miss = (x, extra) => {
          const made = sparseProduct(dynamics.laplacian(state), x).map(
            (y, i) => coupling * y + extra(i),
          );
          return furthest(made, direction) / Math.max(1, furthest(x, 0));
        };
        const { x, constant } = meanFieldSolution(pull, factors, direction, dynamics.damping);
        expect(miss(x, (i) => constant * damping[i])).toBeLessThan(1e-10);
        const shifted = direction.slice();
        meanFieldInverse(
          pull,
          factors,
          direction.map(() => 7),
        )(shifted);
        expect(miss(shifted, (i) => 7 * shifted[i])).toBeLessThan(1e-12);
      });
    },
  );

  it("restricts itself to some nodes, in their given order", () => {
    forAll(cases(), 100, ({ W, dynamics, state }) => {
      const nodes = [...W.keys()].filter((i) => i !== 1).reverse();
      const part = (values) => nodes.map((i) => values[i]);
      const { frequencies, lags, coupling } = dynamics.system;
      const phases = Float64Array.from(part(state.phases));
      const rest = { frequencies: part(frequencies), lags: part(lags), coupling, target: phases };
      const found = dynamics.restrict(nodes).imbalance({ phases, collectiveFrequency: 0 });
      expect(furthest(found, velocities(part(W).map(part), rest, MODELS[model]))).toBeLessThan(
        1e-12,
      );
    });
  });
});
