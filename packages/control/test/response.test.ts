import { complete, fromMatrix, grid, karate, ring } from "@ks/graph";
import { predictExact, tuneExact } from "@ks/nonlinear";
import { alignment, predictLinear, splay, tuneLinear } from "@ks/tuning";
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { lagSensitivity, rankByFunctionability, tuneNodes } from "../src/index.js";
import cases from "./karate.json";
import {
  centred,
  denseRows,
  farthest,
  KINDS,
  minus,
  randomSystem,
  refusal,
  total,
} from "./systems.js";

test("karate-analysis", () => {
  const club = { network: karate(), frequencies: cases.frequencies };
  expect(farthest(predictLinear(club).phases, cases.phases)).toBeLessThan(1e-9);
  expect(alignment(club)).toBeCloseTo(cases.alignment, 9);
  for (const subject of [club, club.network]) {
    expect(farthest(rankByFunctionability(subject).scores, cases.functionability)).toBeLessThan(
      1e-9,
    );
  }
});

describe.each(KINDS)("on %s networks", (kind) => {
  const { system, target } = randomSystem(8, 10, { kind, wide: 0.5 });
  const { network } = system;

  test("functionability is the spread that a small lag causes in the sine model", () => {
    const lag = 1e-4;
    const { scores } = rankByFunctionability(network);
    expect(scores).toHaveLength(10);
    scores.forEach((score, node) => {
      const lags = target.map((_, i) => (i === node ? lag : 0));
      const phases = [...predictExact({ network, lags }, { randomStarts: 0 }).phases];
      const pairs = phases.flatMap((a) => phases.map((b) => Math.sin((a - b) / 2) ** 2));
      expect(total(pairs) / pairs.length / lag ** 2 / score).toBeCloseTo(1, 3);
    });
  });

  test.each([
    ["linear", () => tuneLinear(system, { target }), predictLinear],
    ["exact", () => tuneExact(system, { target }), predictExact],
    ["partial", () => tuneNodes(system, { target, nodes: ["2", "7"] }), predictExact],
  ])("the sensitivity of %s tuning matches finite differences", (_name, tune, predict) => {
    const tuning = tune();
    const step = 1e-5;
    const moved = (i, change) => {
      const lags = tuning.lags.with(i, tuning.lags[i] + change);
      return predict({ ...system, lags }, { start: tuning.phases ?? target, randomStarts: 0 })
        .phases;
    };
    const columns = target.map((_, i) => centred(minus(moved(i, step), moved(i, -step))));
    const slopes = new Matrix(columns).div(2 * step);
    const { worst, typical, typicalError } = lagSensitivity(system, tuning);
    expect(worst).toBeCloseTo(new SingularValueDecomposition(slopes).norm2, 6);
    expect(typical).toBeCloseTo(slopes.norm("frobenius") / Math.sqrt(10), 6);
    expect(typicalError).toBe(0);
  });
});

test("the sensitivity of a long ring, estimated, matches its Fourier modes", () => {
  const size = 5000;
  const system = { network: ring(size) };
  const gains = Array.from(
    { length: size - 1 },
    (_, k) => 0.5 / Math.sin((Math.PI * (k + 1)) / size) ** 2,
  );
  const { worst, typical, typicalError, notes } = lagSensitivity(system, tuneExact(system));
  expect(worst / gains[0]).toBeCloseTo(1, 7);
  const expected = Math.sqrt(total(gains.map((gain) => gain * gain)) / size);
  expect(Math.abs(typical - expected)).toBeLessThan(3 * typicalError);
  expect(typicalError).toBeLessThan(0.08 * expected);
  expect(notes.join()).toMatch(/estimate/);
});

test("an unstable tuning has no sensitivity", () => {
  const system = { network: fromMatrix(denseRows(ring(4)).map((row) => row.map((w) => -w))) };
  const tuning = tuneLinear(system, { target: splay });
  expect(refusal(() => lagSensitivity(system, tuning)).code).toBe("not-stable");
  expect(rankByFunctionability(system).notes.join()).toMatch(/not known to be stable/);
});

test("probes estimate functionability within their stated error", () => {
  const { scores, relativeError } = rankByFunctionability(karate(), { probes: 800 });
  const errors = scores.map((score, i) => score / cases.functionability[i] - 1);
  expect(relativeError).toBe(0.05);
  expect(farthest(errors, Array(34).fill(0))).toBeLessThan(4 * relativeError);
});

test("all-to-all networks take a closed form, and other huge ones are refused with a remedy", () => {
  const size = 100_000;
  const expected = ((size - 1) / size) ** 3 / (2 * size);
  expect(rankByFunctionability(complete(size)).scores[7] / expected).toBeCloseTo(1, 9);
  const network = grid(250, 250);
  expect(refusal(() => rankByFunctionability(network))).toMatchObject({
    code: "too-large",
    message: expect.stringContaining("probes"),
  });
  const { scores } = rankByFunctionability(network, { nodes: ["0", "249"] });
  expect(scores[0] / scores[1]).toBeCloseTo(1, 7);
});
