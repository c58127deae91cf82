// Random problems of every kind, as plain matrices that an oracle can read without the product.
import { fromMatrix } from "@ks/graph";
import { seededRandom } from "@ks/linalg";
import fc from "fast-check";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";

export function randomSystem({ seed, size, directed, weighted, signed, loops, spread }) {
  const random = seededRandom(seed);
  const between = (low, high) => low + (high - low) * random();
  const weight = () => (weighted ? between(0.2, 3) : 1) * (signed && random() < 0.2 ? -0.37 : 1);
  const W = Array.from({ length: size }, () => new Array(size).fill(0));
  for (let i = 0; i < size; i++) {
    if (loops && random() < 0.4) W[i][i] = weight();
    for (let j = 0; j < size; j++) {
      // A cycle through all nodes holds the network together.
      if (i === j || (j !== (i + 1) % size && random() > 0.25)) continue;
      W[i][j] = weight();
      if (!directed) W[j][i] = W[i][j];
    }
  }
  const draw = (width) => W.map(() => between(-width, width));
  const system = { network: fromMatrix(W), frequencies: draw(0.3), coupling: between(0.5, 3) };
  return { W, system, target: draw(spread), draw };
}

export const systems = (spread = fc.constantFrom(0.2, 1, 3)) =>
  fc
    .record({
      seed: fc.nat(),
      size: fc.integer({ min: 2, max: 12 }),
      directed: fc.boolean(),
      weighted: fc.boolean(),
      signed: fc.boolean(),
      loops: fc.boolean(),
      spread,
    })
    .map(randomSystem);

/** Runs a seeded property. */
export const forAll = (arbitrary, numRuns, check) =>
  fc.assert(
    fc.property(arbitrary, (value) => void check(value)),
    { seed: 20, numRuns },
  );

/** dθ/dt on the target, straight from the equation. `pull` is sin, or the identity. */
export const velocities = (W, { frequencies, coupling, lags, target }, pull) =>
  W.map((row, i) =>
    row.reduce(
      (sum, weight, j) => sum + coupling * weight * pull(target[j] - target[i] - lags[i]),
      frequencies[i],
    ),
  );

/** The largest real part after the rotation mode is divided out, by ml-matrix. */
export function denseGrowthRate(W, coupling, factor) {
  const J = W.map((row, i) =>
    row.map((weight, j) => (i === j ? 0 : coupling * weight * factor(i, j))),
  );
  J.forEach((row, i) => {
    row[i] = -row.reduce((sum, value) => sum + value);
  });
  const relative = J.slice(1).map((row) => row.slice(1).map((value, j) => value - J[0][j + 1]));
  return Math.max(...new EigenvalueDecomposition(new Matrix(relative)).realEigenvalues);
}

export { largestGap as furthest } from "../../linalg/test/gaps.js";

export const sumOf = (values, term) =>
  Array.from(values, term).reduce((sum, value) => sum + value, 0);

export const thrownBy = (action) => {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown.");
};
