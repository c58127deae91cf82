import fc from "fast-check";
import { expect, test } from "vitest";
import { searchRightmost } from "../src/eigen/edge-search.js";
import {
  eigenvalues,
  rightmostEigenvalue,
  seededRandom,
  sparseFromTriplets,
} from "../src/index.js";
import { denseRows, gridPairs, laplacianOf, negated, randomPairs, weigh } from "./matrices.js";

const jacobianOf = (size, arcs) => negated(laplacianOf(size, arcs));

function denseRightmost(matrix) {
  const { real, imaginary } = eigenvalues(denseRows(matrix).flat(), matrix.size);
  const values = Array.from(real, (re, i) => ({ real: re, imaginary: Math.abs(imaginary[i]) }));
  values.sort((a, b) => Math.hypot(a.real, a.imaginary) - Math.hypot(b.real, b.imaginary));
  return values.slice(1).sort((a, b) => b.real - a.real)[0];
}

function expectRightmost(matrix, expected = denseRightmost(matrix)) {
  const found = rightmostEigenvalue(matrix, { zeroRowSums: true });
  const size = matrix.values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  expect(Math.abs(found.real - expected.real) / size).toBeLessThan(1e-9);
  expect(Math.abs(found.imaginary - expected.imaginary) / size).toBeLessThan(1e-9);
}

/** Without the dense route, which small matrices take. */
const byArnoldi = (matrix) =>
  searchRightmost(matrix, {
    excluded: [new Float64Array(matrix.size).fill(matrix.size ** -0.5)],
    budget: 1e9,
  });

test("agrees with dense eigenvalues on directed, signed networks", () => {
  const options = fc.record({
    seed: fc.nat(),
    skew: fc.constantFrom(0, 0.3, 2),
    negative: fc.constantFrom(0, 0.05, 0.3),
  });
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 160 }), options, (size, weights) => {
      const matrix = jacobianOf(size, weigh(randomPairs(size, size, weights.seed), weights));
      const expected = denseRightmost(matrix);
      expectRightmost(matrix, expected);
      const found = byArnoldi(matrix);
      expect(found.real).toBeCloseTo(expected.real, 8);
      expect(found.imaginary).toBeCloseTo(expected.imaginary, 8);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("finds the double eigenvalue of a lattice", () => {
  const real = 2 * Math.cos(Math.PI / 40) - 2;
  expectRightmost(jacobianOf(1600, weigh(gridPairs(40, 40))), { real, imaginary: 0 });
});

test.each([
  ["ring", randomPairs(300, 0, 1)],
  ["ring with few chords", randomPairs(300, 6, 1)],
  ["lattice", gridPairs(10, 30)],
])("Arnoldi agrees with dense eigenvalues on a %s with uneven weights", (_, pairs) => {
  for (const weights of [
    { skew: 0.3 },
    { skew: 1.2 },
    { negative: 0.02 },
    { decades: 6, skew: 0.2 },
  ]) {
    const matrix = jacobianOf(300, weigh(pairs, weights));
    const largest = Math.max(...matrix.values.map(Math.abs));
    matrix.values.set(matrix.values.map((value) => value / largest));
    expect(byArnoldi(matrix).real).toBeCloseTo(denseRightmost(matrix).real, 11);
  }
});

test("resolves a gap of 10⁻⁷ on a long ring", () => {
  const matrix = jacobianOf(20_000, weigh(randomPairs(20_000, 0, 1)));
  const { real } = rightmostEigenvalue(matrix, { zeroRowSums: true });
  expect(real / (-4 * Math.sin(Math.PI / 20_000) ** 2)).toBeCloseTo(1, 7);
});

test.each([0, 0.5, -0.5])("finds the complex pair of a ring that pulls back with %d", (back) => {
  const size = 5000;
  const arcs = randomPairs(size, 0, 1).flatMap(([i, j]) => [
    [i, j, 1],
    [j, i, back],
  ]);
  const found = rightmostEigenvalue(jacobianOf(size, arcs), { zeroRowSums: true });
  expect(found.real / (-2 * (1 + back) * Math.sin(Math.PI / size) ** 2)).toBeCloseTo(1, 6);
  expect(found.imaginary).toBeCloseTo((1 - back) * Math.sin((2 * Math.PI) / size), 12);
});

test.each([1, 0.03, 0.001])(
  "sees a barely unstable pair at ±%d i behind a crowd near 0",
  (imaginary) => {
    // A block of two, and beside it a long path with eigenvalues from −10⁻⁶ down.
    const size = 3000;
    const entries = [
      ...gridPairs(1, size).flatMap(([i, j]) => [
        [i, j, 1],
        [j, i, 1],
      ]),
      ...Array.from({ length: size }, (_, i) => [i, i, -2]),
      [size, size, 1e-6],
      [size + 1, size + 1, 1e-6],
      [size, size + 1, imaginary],
      [size + 1, size, -imaginary],
    ];
    const [rows, columns, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
    const found = rightmostEigenvalue(
      sparseFromTriplets({ size: size + 2, rows, columns, values }),
    );
    expect(found.real).toBeCloseTo(1e-6, 11);
    expect(found.imaginary).toBeCloseTo(imaginary, 11);
  },
);

test.each([50, 200, 2000])(
  "is not misled by rounding on a chain of %i that pulls harder one way",
  (size) => {
    for (const back of [1e-6, 0.3, -0.2]) {
      const arcs = gridPairs(1, size).flatMap(([i, j]) => [
        [i, j, 1],
        [j, i, back],
      ]);
      const swing = 2 * Math.sqrt(Math.abs(back)) * Math.cos(Math.PI / size);
      const { real } = rightmostEigenvalue(jacobianOf(size, arcs), { zeroRowSums: true });
      expect(real).toBeCloseTo(-1 - back + (back > 0 ? swing : 0), 11);
    }
  },
);

test("gives an uneven one-sided chain the rate of its symmetric twin", () => {
  const random = seededRandom(1);
  const arcs = gridPairs(1, 300).flatMap(([i, j]) => [
    [i, j, 1 + random()],
    [j, i, 0.3],
  ]);
  const matrix = jacobianOf(300, arcs);
  const rows = denseRows(matrix);
  const twin = rows.map((row, i) =>
    row.map((value, j) => (i === j ? value : Math.sqrt(value * rows[j][i]))),
  );
  const real = eigenvalues(twin.flat(), 300).real.toSorted().at(-2);
  expectRightmost(matrix, { real, imaginary: 0 });
});

test("gives null, and no guess, when the budget runs out", () => {
  const matrix = jacobianOf(5000, weigh(randomPairs(5000, 0, 1)));
  const shares = [];
  const onProgress = (share) => shares.push(share);
  expect(rightmostEigenvalue(matrix, { zeroRowSums: true, budget: 3e7, onProgress })).toBeNull();
  expect(shares.at(-1)).toBe(1);
});

test("refuses entries that are not finite", () => {
  const matrix = sparseFromTriplets({ size: 2, rows: [0], columns: [1], values: [Infinity] });
  expect(() => rightmostEigenvalue(matrix)).toThrow(/finite/);
});
