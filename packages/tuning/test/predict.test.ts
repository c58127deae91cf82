import { complete, fromMatrix, grid, karate, ring, toEdges } from "@ks/graph";
import { seededRandom } from "@ks/linalg";
import fc from "fast-check";
import { Matrix, pseudoInverse, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { largestGap as distance } from "../../linalg/test/gaps.js";
import { alignment, predictLinear, randomTarget, tuneLinear } from "../src/index.js";

const KARATE = {
  frequencies: [
    -0.359, -0.418, -0.279, 0.217, 0.236, 0.24, -0.362, 0.41, -0.149, -0.345, -0.41, -0.369, 0.319,
    0.126, -0.077, -0.037, -0.031, 0.024, -0.455, 0.167, 0.019, -0.424, -0.467, 0.237, 0.045,
    -0.374, -0.131, 0.139, -0.191, 0.003, -0.297, 0.135, 0.187, -0.278,
  ],
  phases: [
    0.0, -0.020392587, -0.0109846463, 0.1223627843, 0.0868490712, 0.0820154799, -0.0107213622,
    0.1469302113, -0.0479586536, -0.1593866128, -0.0514667183, -0.2822647059, 0.2640490392,
    0.0508393943, -0.0338883246, -0.0138883246, 0.0635147059, 0.0451713536, -0.2228883246,
    0.0612729446, 0.0141116754, -0.1788286464, -0.2288883246, 0.0527822334, 0.0532134007,
    -0.0552924415, -0.0443069618, 0.0678056021, -0.0497938261, 0.0051746556, -0.0890319724,
    0.0153917473, -0.0279880698, -0.0495238734,
  ],
  alignment: 0.0118389265,
};

/** A path with random chords and loops. If directed, node 0 may be a leader without inputs. */
const systems = fc
  .record({
    size: fc.integer({ min: 2, max: 14 }),
    seed: fc.nat(),
    directed: fc.boolean(),
    signed: fc.boolean(),
  })
  .map(({ size, seed, directed, signed }) => {
    const random = seededRandom(seed);
    const draw = () => Array.from({ length: size }, () => random() - 0.5);
    const rows = Matrix.zeros(size, size).to2DArray();
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        if (j !== i - 1 && random() > 0.2) continue;
        rows[i][j] = (0.5 + random()) * (signed && random() < 0.2 ? -1 : 1);
        if (!directed) rows[j][i] = rows[i][j];
      }
    }
    const weights = new Matrix(rows);
    const strengths = weights.sum("row");
    const network = fromMatrix(rows);
    const system = { network, frequencies: draw(), lags: draw(), coupling: 0.5 + random() };
    return { system, strengths, laplacian: Matrix.diag(strengths).sub(weights) };
  });

describe("predictLinear", () => {
  test("gives the phases that NumPy finds for the karate club", () => {
    const prediction = predictLinear({ network: karate(), frequencies: KARATE.frequencies });
    expect(distance(prediction.phases, KARATE.phases)).toBeLessThan(1e-9);
    expect(prediction).toMatchObject({
      method: "linear",
      stability: { verdict: "stable" },
      notes: [],
    });
  });

  test("agrees with a dense solve on directed, signed and looped networks", () => {
    fc.assert(
      fc.property(systems, ({ system, strengths, laplacian }) => {
        const { frequencies, coupling, lags } = system;
        // With φ_0 = 0, the first column is free to hold Ω.
        const matrix = Matrix.mul(laplacian, coupling).setColumn(
          0,
          lags.map(() => 1),
        );
        const drive = frequencies.map((omega, i) => omega - coupling * lags[i] * strengths[i]);
        const expected = solve(matrix, Matrix.columnVector(drive));
        const { phases, collectiveFrequency } = predictLinear(system);
        const found = [collectiveFrequency, ...phases.slice(1)];
        expect(distance(found, expected.to1DArray()) / expected.norm()).toBeLessThan(1e-9);
      }),
      { seed: 1 },
    );
  });

  test("returns the target from tuned lags", () => {
    fc.assert(
      fc.property(systems, ({ system }) => {
        const tuning = tuneLinear(system, { target: randomTarget(1.5), reference: "1" });
        const prediction = predictLinear({ ...system, lags: tuning.lags }, { reference: "1" });
        expect(distance(prediction.phases, tuning.target)).toBeLessThan(1e-8);
        expect(prediction.collectiveFrequency).toBeCloseTo(tuning.collectiveFrequency, 8);
      }),
      { seed: 2 },
    );
  });

  test("loses no digits to frequencies near 314", () => {
    const network = grid(30, 30);
    const frequencies = network.strengths.map((_, i) => ((i * 37) % 64) / 1024);
    const slow = predictLinear({ network, frequencies });
    const fast = predictLinear({ network, frequencies: frequencies.map((omega) => omega + 314) });
    expect(distance(fast.phases, slow.phases)).toBeLessThan(1e-14);
    expect(fast.collectiveFrequency - slow.collectiveFrequency).toBeCloseTo(314, 12);
  });

  test("treats an all-to-all network like its stored twin, at any size", () => {
    const setting = {
      frequencies: [3, -1, 0.5, 0, 2],
      lags: [-0.9, 0.1, 0, 0.2, 0.3],
      coupling: 2,
    };
    const twin = fromMatrix(Matrix.ones(5, 5).sub(Matrix.eye(5)).to2DArray());
    const [found, expected] = [complete(5), twin].map((network) =>
      predictLinear({ network, ...setting }),
    );
    expect(distance(found.phases, expected.phases)).toBeLessThan(1e-14);
    expect(found.collectiveFrequency).toBeCloseTo(expected.collectiveFrequency, 13);
    expect(found.notes).toEqual(expected.notes);
    expect(found.notes[0]).toMatch(/takes sin x for x/);

    const network = complete(100_000);
    const large = predictLinear({ network, frequencies: network.strengths.map((_, i) => i % 2) });
    expect(large.phases[1]).toBeCloseTo(1e-5, 15);
  });

  test("names the widest angle on an edge once it passes half a radian", () => {
    const network = karate();
    const lags = network.strengths.map((_, i) => 0.01 * Math.sin(i));
    const noted = [2, 0.8, 0.4, 0.1].map((coupling) => {
      const { frequencies } = KARATE;
      const { phases, notes } = predictLinear({ network, frequencies, lags, coupling });
      const angles = toEdges(network).flatMap(([i, j]) => [
        phases[j] - phases[i] - lags[i],
        phases[i] - phases[j] - lags[j],
      ]);
      const widest = Math.max(...angles.map(Math.abs));
      const note = expect.stringContaining(`reaches ${widest.toPrecision(3)} rad`);
      expect(notes).toEqual(widest > 0.5 ? [note] : []);
      return notes.length;
    });
    expect(noted).toEqual([0, 0, 1, 1]);
  });

  test("says when the steady state repels", () => {
    const { stability, notes } = predictLinear({
      network: fromMatrix([
        [0, -1],
        [-1, 0],
      ]),
    });
    expect(stability.verdict).toBe("unstable");
    expect(notes[0]).toMatch(/unstable/);
  });

  test.each([
    [
      "singular",
      {
        network: fromMatrix([
          [0, 1, -0.5],
          [1, 0, 1],
          [-0.5, 1, 0],
        ]),
      },
    ],
    [
      "disconnected",
      {
        network: fromMatrix([
          [0, 1, 0],
          [1, 0, 0],
          [0, 0, 0],
        ]),
      },
    ],
    ["bad-coupling", { network: ring(3), frequencies: [1e100, 0, 0], coupling: 1e-300 }],
  ])("refuses with the code %s", (code, system) => {
    expect(() => predictLinear(system)).toThrow(expect.objectContaining({ code }));
  });
});

describe("alignment", () => {
  test("refuses a value beyond floating-point numbers", () => {
    const network = fromMatrix([
      [0, 1e-90],
      [1e-90, 0],
    ]);
    expect(() => alignment({ network, frequencies: [1e100, 0] })).toThrow(
      expect.objectContaining({ code: "overflow" }),
    );
  });

  const system = { network: karate(), frequencies: KARATE.frequencies, coupling: 20 };

  test("is what NumPy finds for the karate club, and gives the order at strong coupling", () => {
    expect(alignment(system)).toBeCloseTo(KARATE.alignment, 9);
    expect(predictLinear(system).order).toBeCloseTo(1 - KARATE.alignment / 800, 8);
  });

  test("uses the Moore-Penrose inverse on directed and signed networks", () => {
    fc.assert(
      fc.property(systems, ({ system, laplacian }) => {
        const image = pseudoInverse(laplacian, 1e-10).mmul(Matrix.columnVector(system.frequencies));
        expect(alignment(system) / (image.norm() ** 2 / image.rows)).toBeCloseTo(1, 8);
      }),
      { seed: 3 },
    );
  });
});
