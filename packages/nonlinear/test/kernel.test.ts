import {
  barabasiAlbert,
  complete,
  fromEdgeArrays,
  fromMatrix,
  normalize,
  star,
  toEdges,
} from "@ks/graph";
import { seededRandom } from "@ks/linalg";
import { checkSystem } from "@ks/tuning/internal";
import fc from "fast-check";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { forAll, furthest, systems, velocities } from "../../tuning/test/random-systems.js";
import { chooseLayout } from "../src/kernel/layout.js";
import { slotOrder } from "../src/kernel/ordering.js";
import { scalarKernel } from "../src/kernel/scalar.js";
import { simdKernel } from "../src/kernel/simd.js";
import { scalesOf } from "../src/simulation/scales.js";
import { kernelAt, MODELS, orderOf, uniform } from "./oracles.js";

function randomNetwork(size, seed, share, weight) {
  const random = seededRandom(seed);
  const row = () => Array.from({ length: size }, () => (random() < share ? weight(random) : 0));
  return fromMatrix(Array.from({ length: size }, row));
}

const signed = (random) => 2 * random() - 0.7;
const NETWORKS = {
  unweighted: (size, seed) =>
    normalize(
      randomNetwork(size, seed, 0.2, () => 3),
      "max",
    ),
  sparse: (size, seed) => randomNetwork(size, seed, 0.2, signed),
  dense: (size, seed) => randomNetwork(size, seed, 0.97, signed),
  allToAll: (size) => normalize(complete(size), "size"),
};

const systemOn = (network, seed) => ({
  network,
  frequencies: uniform(network.size, 2, seed + 1),
  lags: uniform(network.size, 3, seed + 2),
  coupling: seed % 2 ? 0.7 : -0.7,
});

describe.each(Object.entries(NETWORKS))("the %s kernel", (kind, create) => {
  const draws = fc.record({ size: fc.integer({ min: 2, max: 45 }), seed: fc.nat() });

  it("is the one chosen for its kind of network", () => {
    expect(chooseLayout(create(39, 1), 40).kind).toBe(kind);
  });

  it.each(Object.keys(MODELS))("and its twin give the %s equation as it is written", (model) => {
    forAll(draws, 40, ({ size, seed }) => {
      const system = systemOn(create(size, seed), seed);
      const target = uniform(size, 4, seed + 3);
      const { rowStarts, columns, values } = system.network.weights;
      const W = target.map((_, i) => {
        const row = new Array(size).fill(0);
        for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) row[columns[k]] = values[k];
        return row;
      });
      const expected = velocities(W, { ...system, target }, MODELS[model]);
      for (const kernel of [simdKernel, scalarKernel]) {
        const found = kernelAt(kernel, system, model, target);
        expect(furthest(found.velocities, expected)).toBeLessThan(1e-12);
        expect(found.order).toBeCloseTo(orderOf(target), 14);
      }
    });
  });

  it.each([1e3, 4e5, 1e6, 1e15, 1e99])("agrees with its twin at phases up to %d", (width) => {
    forAll(draws, 15, ({ size, seed }) => {
      const given = [systemOn(create(size, seed), seed), "nonlinear", uniform(size, width, seed)];
      const [fast, plain] = [simdKernel, scalarKernel].map((kernel) => kernelAt(kernel, ...given));
      expect(furthest(fast.velocities, plain.velocities)).toBeLessThan(1e-12);
    });
  });
});

it("bounds the Jacobian's eigenvalues at any phases, as the Chebyshev method needs", () => {
  forAll(systems(), 100, ({ W, system, target, draw }) => {
    const lags = draw(0.5);
    const J = W.map((row, i) =>
      row.map((weight, j) => weight * Math.cos(target[j] - target[i] - lags[i])),
    );
    for (const [i, row] of J.entries()) row[i] -= row.reduce((sum, entry) => sum + entry);
    const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(new Matrix(J));
    const largest = Math.max(
      ...realEigenvalues.map((real, k) => Math.hypot(real, imaginaryEigenvalues[k])),
    );
    expect(system.coupling * largest).toBeLessThan(scalesOf(checkSystem(system)).radius + 1e-12);
  });
  // A star's Laplacian has the eigenvalue N.
  expect(scalesOf(checkSystem({ network: star(50) })).radius).toBeCloseTo(50, 12);
});

it("has a sine that is right to rounding all around the circle", () => {
  const size = 20_001;
  const targets = Array.from({ length: size - 1 }, (_, k) => k + 1);
  const network = fromEdgeArrays({ size, sources: targets.map(() => 0), targets, directed: true });
  const phases = [0, ...uniform(size - 1, 100)];
  const found = kernelAt(simdKernel, { network }, "nonlinear", phases).velocities;
  expect(
    furthest(
      found,
      phases.map((phase) => -Math.sin(phase)),
    ),
  ).toBeLessThan(3e-16);
});

describe("a network too large for the cache", () => {
  const size = 40_001;

  it("agrees with the twin after reordering", () => {
    const network = normalize(barabasiAlbert(size, 2), "strength");
    const given = [systemOn(network, 1), "nonlinear", uniform(size, 4)];
    const [fast, plain] = [simdKernel, scalarKernel].map((kernel) => kernelAt(kernel, ...given));
    expect(fast.velocities.every((v, i) => Math.abs(v - plain.velocities[i]) < 1e-12)).toBe(true);
  });

  it("gets neighbours close together, however they were numbered", () => {
    const sources = Array.from({ length: size }, (_, k) => (k * 15_013) % size);
    const ring = fromEdgeArrays({
      size,
      sources,
      targets: sources.map((_, k) => sources[(k + 1) % size]),
    });
    const slots = [];
    for (const [slot, node] of slotOrder(ring.weights).entries()) slots[node] = slot;
    expect(toEdges(ring).every(([a, b]) => Math.abs(slots[a] - slots[b]) <= 2)).toBe(true);
  });
});

it("adds vectors in SIMD as the plain twin does, and does not lose a NaN", () => {
  forAll(fc.integer({ min: 2, max: 40 }), 30, (size) => {
    const [fast, plain] = [simdKernel, scalarKernel].map((create) => {
      const { vectors } = create(checkSystem({ network: complete(size) }), "nonlinear");
      const [out, base, ...terms] = [1, 2, 3, 4, 5].map((seed) => {
        const vector = vectors.allocate();
        vector.set(uniform(size + 1, 1, seed));
        return vector;
      });
      vectors.combine(out, base, 0.3, [2, 0, -1], terms);
      vectors.combine(out, null, 2, [1, 0.5], [out, base]);
      base[size - 1] = Number.NaN;
      return [...out, vectors.largest(out), vectors.largest(base)];
    });
    expect(fast).toEqual(plain);
    expect(fast.at(-1)).toBeNaN();
  });
});
