// `stable` and `unstable` are promises. The oracles are exact: whole numbers, or states built to be marginal.
import { complete, fromEdges, fromMatrix, ring, sourceComponents } from "@ks/graph";
import { seededRandom } from "@ks/linalg";
import { describe, expect, test } from "vitest";
import { exactStability, predictExact, tuneExact } from "../src/index.js";

const range = (size, of) => Array.from({ length: size }, (_, i) => of(i));
const splay = (size) => range(size, (i) => (2 * Math.PI * i) / size);
const inPhase = (network) => exactStability({ network }, { phases: range(network.size, () => 0) });
const triangles = (weight) =>
  [0, 3].flatMap((a) => range(3, (i) => [a + i, a + ((i + 1) % 3), weight]));

/** Routh and Hurwitz on the characteristic polynomial of whole weights, less its root at 0. */
function isHurwitz(W) {
  const size = W.length;
  const J = W.map((row, i) =>
    row.map((w, j) => BigInt(w) - (i === j ? row.reduce((a, b) => a + BigInt(b), 0n) : 0n)),
  );
  const coefficients = [1n];
  let M = J.map((row) => row.map(() => 0n));
  for (let k = 1; k < size; k++) {
    const shifted = M.map((row, i) => row.map((m, j) => (i === j ? m + coefficients[k - 1] : m)));
    M = J.map((row) => row.map((_, j) => row.reduce((sum, a, l) => sum + a * shifted[l][j], 0n)));
    coefficients.push(-M.reduce((sum, row, i) => sum + row[i], 0n) / BigInt(k));
  }
  let [upper, lower] = [0, 1].map((parity) => coefficients.filter((_, k) => k % 2 === parity));
  while (lower.length > 0) {
    if (lower[0] <= 0n) return false;
    [upper, lower] = [
      lower,
      upper.slice(1).map((a, k) => a * lower[0] - upper[0] * (lower[k + 1] ?? 0n)),
    ];
  }
  return true;
}

test.each([false, true])(
  "verdicts on weights over 18 decades are exact (directed: %s)",
  (directed) => {
    const counts = { stable: 0, unstable: 0, marginal: 0, slow: 0 };
    for (let seed = 1; seed <= 600; seed++) {
      const random = seededRandom(seed, "graded");
      const size = 4 + (seed % 4);
      const W = range(size, () => range(size, () => 0));
      const weight = () => Math.ceil(10 ** ((6 + 4 * ((seed % 5) % 4)) * random()));
      const join = (i, j, w) => {
        W[i][j] = w;
        if (!directed) W[j][i] = w;
      };
      for (let i = 1; i < size; i++) join(i, Math.floor(i * random()), weight());
      join(0, size - 1, weight());
      join(1, 3, -weight());
      const { verdict, growthRate } = inPhase(fromMatrix(W));
      counts[verdict]++;
      const share = Math.abs(growthRate) / Math.max(...W.flat().map(Math.abs));
      if (verdict === "marginal") expect(share).toBeLessThan(1e-12);
      else expect(verdict).toBe(isHurwitz(W) ? "stable" : "unstable");
      if (verdict !== "marginal" && share < 1e-7) counts.slow++;
    }
    expect(Math.min(counts.stable, counts.unstable, counts.slow)).toBeGreaterThan(30);
  },
);

test.each([1e-6, 1e-9, 1e-12])("a bridge of %d is judged by its own slope", (weight) => {
  const network = fromEdges([...triangles(1), [0, 1, -1.1], [2, 3, weight]]);
  const at = (angle) => exactStability({ network }, { phases: [0, 0, 0, angle, angle, angle] });
  expect([0.5, Math.PI / 2, 2.6].map((angle) => at(angle).verdict)).toEqual([
    "stable",
    "marginal",
    "unstable",
  ]);
});

test("a long ring with one edge that repels is stable, however slowly", () => {
  // Stable while the edge's 1/|w| exceeds the resistance of the other 7,999 in series.
  const closedBy = (w) => fromEdges(range(8000, (i) => [i, (i + 1) % 8000, i ? 1 : w / 7999]));
  expect([-0.9, -1, -1.1].map((w) => inPhase(closedBy(w)).verdict)).toEqual([
    "stable",
    "marginal",
    "unstable",
  ]);
});

describe("a state stays marginal", () => {
  test.each([ring(4), complete(5), complete(12), complete(250)])("on the splay", (network) => {
    const lags = network.size === 4 ? 0 : Math.PI;
    expect(exactStability({ network, lags }, { phases: splay(network.size) }).verdict).toBe(
      "marginal",
    );
  });

  test.each([1e-9, 1, 1e9])("where a part hangs by a zero slope of weight %d", (weight) => {
    const network = fromEdges([...triangles(1), [2, 3, weight]], { directed: true });
    for (const angle of [-1e-8, 0, 1e-8].map((error) => Math.PI / 2 + error)) {
      const phases = [0, 0, 0, angle, angle, angle];
      expect(exactStability({ network }, { phases }).verdict).toBe("marginal");
    }
  });

  test.each([1, 1e-3, 1e-6, 1e-9])("at the fold of a bridge of %d, found by Newton", (weight) => {
    const network = fromEdges([...triangles(10), [0, 1, -11], [2, 3, weight]]);
    const frequencies = range(6, (i) => ((i < 3 ? -1 : 1) * weight) / 3);
    expect(predictExact({ network, frequencies }).stability.verdict).toBe("marginal");
  });

  test("at the fold of a light bridge, though every slope is positive", () => {
    // The pull is within 5e-19 of its peak, far below the rounding of the heavy edges' pulls.
    const network = fromEdges([...triangles(1), [2, 3, 1e-10]]);
    const phases = range(6, (i) => (i < 3 ? 0 : Math.PI / 2 - 1e-4));
    expect(exactStability({ network }, { phases }).verdict).toBe("marginal");
  });

  test.each([0, 314])("at the least coupling of a tree, at a frequency of %d", (common) => {
    for (let seed = 1; seed <= 40; seed++) {
      const random = seededRandom(seed, "least");
      // The two leaves limit the coupling, and both then hang by a zero slope.
      const network = fromEdges([
        [0, 1, 10 ** (-6 * random())],
        [1, 2, 1e3],
        [2, 3, 10 ** (-6 * random())],
      ]);
      const system = {
        network,
        frequencies: [-random(), 0, 0, random()].map((omega) => omega + common),
      };
      const options = { target: range(4, random), allowUnstable: true };
      const { minimumCoupling } = tuneExact({ ...system, coupling: 1e9 }, options);
      expect(tuneExact({ ...system, coupling: minimumCoupling }, options).stability.verdict).toBe(
        "marginal",
      );
    }
  });

  test.each([2, 3, 4])("where %d modes form a Jordan block at zero", (order) => {
    const verdicts = [];
    for (let seed = 1; seed <= 100; seed++) {
      // Row operations in whole numbers hide the block. Node 0 drives the rest, and takes up the row sums.
      const random = seededRandom(seed, "jordan");
      const J = range(5, (i) =>
        range(5, (j) => (i >= order ? -(i === j) : +(j === i + 1 && j < order))),
      );
      for (let step = 0; step < 12; step++) {
        const a = step % 5;
        const b = (a + 1 + Math.floor(4 * random())) % 5;
        const sign = random() < 0.5 ? -1 : 1;
        for (let k = 0; k < 5; k++) J[a][k] += sign * J[b][k];
        for (let k = 0; k < 5; k++) J[k][b] -= sign * J[k][a];
      }
      const rows = J.map((row, i) => [-row.reduce((a, b) => a + b), ...row.with(i, 0)]);
      const network = fromMatrix([range(6, () => 0), ...rows]);
      if (sourceComponents(network).length === 1) verdicts.push(inPhase(network).verdict);
    }
    expect([...new Set(verdicts)]).toEqual(["marginal"]);
  });

  test("where a less certain mode lies left of a slow one", () => {
    // Nodes 0 and 1 are at a fold to within 2e-8 rad. Node 2 is surely stable, and slower still.
    const network = fromEdges([
      [0, 1],
      [1, 2, 1e-11],
    ]);
    const phases = [0, Math.PI / 2 - 2e-8, Math.PI / 2];
    expect(exactStability({ network }, { phases }).verdict).toBe("marginal");
  });
});
