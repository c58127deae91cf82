import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { Krylov } from "../src/delay/krylov.js";
import { seededRandom, sparseFromTriplets } from "../src/index.js";
import { rightmostRoot } from "../src/internal.js";

/** From j into i. */
type Arc = [i: number, j: number, slope: number, delay: number];
type Pair = [real: number, imaginary: number];

function rowSums(size: number, arcs: Arc[]): Float64Array {
  const sums = new Float64Array(size);
  for (const [i, , slope] of arcs) sums[i] += slope;
  return sums;
}

/** Without `decays`, they are the row sums and rotation is left out. */
function find(size: number, arcs: Arc[], decays?: Float64Array) {
  const [rows, columns] = [0, 1].map((k) => arcs.map((arc) => arc[k]));
  const order = sparseFromTriplets({ size, rows, columns, values: arcs.map((_, k) => k + 1) });
  const [values, delays] = [2, 3].map((part) => order.values.map((k) => arcs[k - 1][part]));
  const equation = { decays: decays ?? rowSums(size, arcs), matrix: { ...order, values }, delays };
  return rightmostRoot(equation, !decays);
}

function rootOf(size: number, arcs: Arc[], decays?: Float64Array) {
  const found = find(size, arcs, decays);
  if (!found?.isRightmost) throw new Error("The rightmost root was not found.");
  return found.root;
}

/** The W with W + log W = x + i y, which is Lambert's W of e^{x + i y} on the branch that y names. */
function lambert(x: number, y: number): Pair {
  let [u, v] = x < 0 && Math.abs(y) < 2 ? [0.1, Math.sign(y) * 0.1] : [Math.max(x, 0.5), y];
  for (let step = 0; step < 400; step++) {
    const square = u * u + v * v;
    const [f, g] = [u + Math.log(square) / 2 - x, v + Math.atan2(v, u) - y];
    const [c, d] = [1 + u / square, -v / square];
    u -= (f * c + g * d) / (c * c + d * d) / 4;
    v -= (g * c - f * d) / (c * c + d * d) / 4;
  }
  return [u, v];
}

/** The root of λ + a = r e^{i angle} e^{−λτ}. */
function scalarRoot(a: number, r: number, angle: number, delay: number): Pair {
  const [u, v] = lambert(Math.log(r * delay) + a * delay, angle);
  return [u / delay - a, Math.abs(v) / delay];
}

function expectRoot(root: { real: number; imaginary: number }, [real, imaginary]: Pair) {
  expect(root.real / real).toBeCloseTo(1, 7);
  expect(Math.abs(root.imaginary - imaginary)).toBeLessThan(1e-8 * Math.hypot(real, imaginary));
}

const ring = (size: number, step: number, slope: number, delay: number) =>
  Array.from({ length: size }, (_, i): Arc => [i, (i + step) % size, slope, delay]);

describe("closed forms", () => {
  test.each([1, 3, 40, 1000])("a pair with the delay %d, however stiff", (delay) => {
    expectRoot(rootOf(2, ring(2, 1, 1, delay)), scalarRoot(1, 1, Math.PI, delay));
  });

  test.each([1e-9, 1e9])("the unit of time does not matter: %d", (unit) => {
    expectRoot(rootOf(2, ring(2, 1, unit, 2 / unit)), scalarRoot(unit, unit, Math.PI, 2 / unit));
  });

  test("a tiny delay gives the undelayed rate", () => {
    expectRoot(rootOf(2, ring(2, 1, 1, 1e-12)), [-2, 0]);
  });

  test.each([
    [5, 0.5],
    [60, 1],
    [200, 10],
  ])("a directed ring of %d with the delay %d", (size, delay) => {
    expectRoot(
      rootOf(size, ring(size, 1, 1, delay)),
      scalarRoot(1, 1, (2 * Math.PI) / size, delay),
    );
  });

  test("an undirected ring, whose roots are double", () => {
    const arcs = [...ring(12, 1, 1, 0.7), ...ring(12, 11, 1, 0.7)];
    expectRoot(rootOf(12, arcs), scalarRoot(2, 2 * Math.cos(Math.PI / 6), 0, 0.7));
  });

  test("only the sum of the delays round a cycle counts, so some may be zero", () => {
    const arcs = ring(4, 1, 1, 0).with(2, [2, 3, 1, 6]);
    expectRoot(rootOf(4, arcs), scalarRoot(1, 1, Math.PI / 2, 1.5));
  });

  test.each([0.01, 1, 30])("a lone loop with the delay %d has roots besides rotation", (delay) => {
    expectRoot(rootOf(1, [[0, 0, 1, delay]]), scalarRoot(1, 1, 2 * Math.PI, delay));
  });

  test("a chain that drifts one way", () => {
    const arcs = [...ring(80, 1, 1, 0.5).slice(0, -1), ...ring(80, 79, 0.1, 0.5).slice(1)];
    const pull = 2 * Math.sqrt(0.1) * Math.cos(Math.PI / 81);
    expectRoot(rootOf(80, arcs, new Float64Array(80).fill(1.1)), scalarRoot(1.1, pull, 0, 0.5));
  });

  test.each([0, 1e-60])("a short chain that drifts hard, with %d on all other arcs", (rest) => {
    const slopes = new Map([
      [1, 1],
      [-1, 1e-3],
    ]);
    const arcs = Array.from({ length: 14 ** 2 }, (_, k): Arc => {
      const [i, j] = [Math.floor(k / 14), k % 14];
      return [i, j, slopes.get(j - i) ?? rest, 1e-12];
    }).filter((arc) => arc[2] !== 0);
    expectRoot(rootOf(14, arcs), [2 * Math.sqrt(1e-3) * Math.cos(Math.PI / 14) - 1.001, 0]);
  });

  test("x' = −x(t − τ) has a defective root at τ = 1/e, and turns unstable at π/2", () => {
    const at = (delay: number) => rootOf(1, [[0, 0, -1, delay]], new Float64Array(1));
    expect(at(1 / Math.E).real).toBeCloseTo(-Math.E, 6);
    const { real, imaginary, error } = at(Math.PI / 2);
    expect(Math.abs(real)).toBeLessThanOrEqual(error);
    expect(error).toBeLessThan(1e-7);
    expect(imaginary).toBeCloseTo(1, 12);
  });

  test.each([-1e-9, 0, 1e-9])("a second root %d from rotation keeps its digits", (gap) => {
    // λ = (1 + gap)(1 − e^{−λ}) has the roots 0 and about 2 gap.
    const { real, error } = rootOf(1, [[0, 0, -1 - gap, 1]]);
    expect(Math.abs(real - 2 * gap)).toBeLessThan(Math.min(error, 1e-14));
  });

  test("a fast unstable root is found behind thirty slow stable ones", () => {
    const arcs: Arc[] = [...ring(30, 1, 1e-3, 1), [0, 0, -60, 0.03]];
    const decays = new Float64Array(30).fill(2e-3).with(0, 0);
    expectRoot(rootOf(30, arcs, decays), scalarRoot(0, 60, Math.PI, 0.03));
  });
});

/** The rightmost eigenvalue of the generator, collocated on Chebyshev points. */
function collocated(size: number, arcs: Arc[], degree: number): Pair {
  const span = Math.max(...arcs.map((arc) => arc[3]));
  const times = Array.from(
    { length: degree + 1 },
    (_, p) => (span * (Math.cos((Math.PI * p) / degree) - 1)) / 2,
  );
  const weights = times.map((_, p) => (-1) ** p / (p % degree ? 1 : 2));
  const generator = Matrix.zeros(size * times.length, size * times.length);
  const link = (row: number, column: number, own: number, value: number) => {
    generator.set(row, column, generator.get(row, column) + value);
    generator.set(row, own, generator.get(row, own) - value);
  };
  for (let row = size; row < generator.rows; row++) {
    const p = Math.floor(row / size);
    times.forEach((time, q) => {
      if (q !== p)
        link(row, q * size + (row % size), row, weights[q] / weights[p] / (times[p] - time));
    });
  }
  for (const [i, j, slope, delay] of arcs) {
    const hit = times.indexOf(0 - delay);
    const terms = times.map((time, q) => (hit < 0 ? weights[q] / (-delay - time) : +(q === hit)));
    const total = terms.reduce((a, b) => a + b);
    for (const [q, term] of terms.entries()) link(i, q * size + j, i, (slope * term) / total);
  }
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(generator);
  return realEigenvalues
    .map((real, k): Pair => [real, Math.abs(imaginaryEigenvalues[k])])
    .sort((a, b) => Math.hypot(...a) - Math.hypot(...b))
    .slice(1)
    .reduce((a, b) => (b[0] > a[0] ? b : a));
}

function randomArcs(size: number, random: () => number): Arc[] {
  const arcs: Arc[] = [];
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const isOnRing = j === (i + 1) % size;
      if (!isOnRing && random() < 0.5) continue;
      arcs.push([i, j, 2 * random() - 0.6, isOnRing || random() < 0.7 ? 1.5 * random() : 0]);
    }
  }
  return arcs;
}

test("random networks with loops and slopes of both signs agree with dense collocation", () => {
  const random = seededRandom(1);
  const seen = { stable: 0, unstable: 0, turning: 0 };
  for (let count = 0; count < 40; count++) {
    const size = 2 + (count % 4);
    const arcs = randomArcs(size, random);
    const root = rootOf(size, arcs);
    expectRoot(root, collocated(size, arcs, 16));
    seen[root.real < 0 ? "stable" : "unstable"]++;
    if (root.imaginary > 0) seen.turning++;
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThanOrEqual(5);
});

test.each([3, 4, 5, 6, 20])(
  "the derivatives by the links of %d nodes are those of differences",
  (size) => {
    // Rows of unlike size make the large equation one that is balanced.
    const arcs = randomArcs(size, seededRandom(size)).map(
      ([i, j, slope, delay]): Arc => [i, j, (slope * 4 ** (i % 4)) / size ** 2, delay],
    );
    const { byLink } = rootOf(size, arcs);
    arcs.slice(0, 12).forEach(([i, j, slope, delay], k) => {
      const [up, down] = [1e-6, -1e-6].map(
        (step) => rootOf(size, arcs.with(k, [i, j, slope + step, delay])).real,
      );
      expect(byLink(i, j, delay)).toBeCloseTo((up - down) / 2e-6, 6);
    });
  },
);

test("where the past is too long to resolve, a root gives only the sign", () => {
  const random = seededRandom(1);
  const arcs = [1, 2, 3].flatMap((step) => ring(4, step, 1, 0));
  for (const arc of arcs) arc[3] = 3000 * random();
  const stable = find(4, arcs);
  expect(stable?.isRightmost).toBe(false);
  expect(stable?.root.real).toBeLessThan(0);
  // The slow roots are all stable, and the unstable one turns thousands of times in the longest delay.
  const fast = find(2, [[0, 0, -2, 1], ...ring(2, 1, 1e-3, 1e4)], Float64Array.of(0, 1));
  expect(fast?.root.real ?? 1).toBeGreaterThan(0);
});

test("a region is not cleared while it hides a root that Arnoldi's method has yet to see", () => {
  const krylovOf = (last: number) => {
    const roots = new Float64Array(300).map((_, k) => (k ? -0.1 - k / 30 : last));
    const apply = (x: Float64Array, out: Float64Array) =>
      out.set(x.map((value, k) => value / (20 - roots[k])));
    return new Krylov({ size: 300, work: 0, apply }, 20, null);
  };
  const [hiding, empty] = [krylovOf(0.01), krylovOf(-0.1)];
  expect(hiding.advance(8)[0].real).toBeLessThan(0);
  expect(hiding.clears(0, 5)).toBe(false);
  expect(hiding.advance(120)[0].real).toBeCloseTo(0.01, 10);
  empty.advance(120);
  expect(empty.clears(0, 5)).toBe(true);
});
