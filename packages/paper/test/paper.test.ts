import { fromEdges, paper8, randomRegular } from "@ks/graph";
import { simulate } from "@ks/nonlinear";
import { symmetricLags, syncCost, tuneLinear, typeTwoLags } from "@ks/tuning";
import { describe, expect, it, vi } from "vitest";
import { check } from "../src/check.js";
import { reproducePaper } from "../src/index.js";

// A sweep that costs nothing, and a closed form that can be spoilt.
const fault = vi.hoisted(() => ({ factor: 1 }));
vi.mock("@ks/tuning", async (original) => {
  const tuning = await original();
  return { ...tuning, symmetricCost: (...given) => fault.factor * tuning.symmetricCost(...given) };
});
vi.mock("@ks/tuning/reference", async (original) => {
  const reference = await original();
  const denseMatrices = (...given) => {
    const matrices = reference.denseMatrices(...given);
    if (fault.matrix) matrices[fault.matrix][0][0] += 1e-6;
    return matrices;
  };
  return { ...reference, denseMatrices };
});
vi.mock("@ks/sweep", () => ({
  runExperiment: async () => ({
    summary: ["linear", "type2"].map((tuning) => ({
      model: "linear",
      tuning,
      orderMean: 1,
      failed: 0,
    })),
    notes: [],
  }),
}));

async function mismatches(spoilt) {
  Object.assign(fault, { factor: 1, matrix: null }, spoilt);
  const { reproduced, answer, checks } = await reproducePaper();
  const failed = checks.filter(({ status }) => status === "mismatch");
  expect([reproduced, answer.status]).toEqual(failed.length > 0 ? [false, "bad"] : [true, "good"]);
  return failed.map(({ quantity }) => quantity);
}

it.each([
  [{}, []],
  [{ factor: 1 + 1e-6 }, ["Cost/αh for sC = 1, 2, 6"]],
  [{ matrix: "laplacian" }, ["L, by rows"]],
  [{ matrix: "centring" }, ["M, by rows"]],
  [{ matrix: "product" }, ["−M Ds, by rows", "Constant term over α1"]],
  [{ matrix: "reducedLaplacian" }, ["Reduced L, by rows"]],
  [{ matrix: "reducedProduct" }, ["Reduced −M Ds, by rows"]],
])("names what fails when the library is off by a millionth in %j", async (spoilt, failed) => {
  expect(await mismatches(spoilt)).toEqual(failed);
});

it.each([
  ["10/3 -0.5", [10 / 3, -0.5], undefined, "match"],
  ["0.25", [0.2501], undefined, "mismatch"],
  ["~2.17", [13 / 6], undefined, "match"],
  ["~2.17", [2.164], undefined, "mismatch"],
  ["1..2", [2], undefined, "match"],
  ["1..2", [2.1], undefined, "mismatch"],
  ["1 5", [1], undefined, "mismatch"],
  ["1", [1, 5], undefined, "mismatch"],
  ["1", [Number.NaN], undefined, "mismatch"],
  ["1", [-1], "-1", "misprint"],
  ["1", [7], "-1", "mismatch"],
  ["1", [1], "-1", "mismatch"],
])(
  "judges the printed %s against %j, corrected to %s, as a %s",
  (printed, computed, corrected, status) => {
    const misprint = corrected && { number: 1, corrected };
    expect(check({ section: "", quantity: "", printed, computed, misprint }).status).toBe(status);
  },
);

describe("the evidence for the misprints that have no printed number", () => {
  it("4: the node that the printed median rule picks is dearer", () => {
    const network = fromEdges(["01", "02", "12", "23"].map((ends) => [...ends]));
    const system = { network, frequencies: [0, 0.2, 0.3, 0.1] };
    expect(syncCost(system, { control: { node: "1" } })).toBeCloseTo(7 / 30, 12);
    expect(tuneLinear(system)).toMatchObject({
      controlNodes: ["3"],
      cost: { value: expect.closeTo(1 / 6, 12) },
    });
  });

  it("5: type II with the printed sign gives less order than no tuning", () => {
    const frequencies = Array.from({ length: 100 }, (_, i) => i / 49.5 - 1);
    const system = { network: randomRegular(100, 4), frequencies, coupling: 0.4 };
    const [printed, untuned, corrected] = [-1, 0, 1].map((sign) => {
      const lags = typeTwoLags(system).map((lag) => sign * lag);
      return simulate({ ...system, lags }, { duration: 200 }).meanOrder;
    });
    expect(printed).toBeLessThan(untuned);
    expect(corrected).toBeGreaterThan(0.99);
  });

  it("6: another control lag names the cheapest lags too", () => {
    const lags = (control) => [...symmetricLags(paper8(), { commonLag: 0.1, control })];
    const cheapest = lags({ node: "2" }).map((lag) => expect.closeTo(lag, 12));
    expect(lags({ node: "0", lag: -0.1 })).toEqual(cheapest);
  });
});
