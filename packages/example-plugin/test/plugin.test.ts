import { absolute, squared } from "@ks/cost";
import { fromEdges, grid, karate } from "@ks/graph";
import { exactFamily, tuneExact, verify } from "@ks/nonlinear";
import { tuneLinear } from "@ks/tuning";
import {
  assertCostContract,
  assertInteractionContract,
  assertTargetContract,
} from "@ks/tuning/testing";
import { describe, expect, it } from "vitest";
import { cost, huber, interaction, stuartLandau, target, wave } from "../src/index.js";

const network = karate();
const system = { network, frequencies: network.strengths.map((_, i) => 0.4 * Math.sin(3 * i)) };

describe("Huber's cost", () => {
  it("keeps the contract", () => {
    expect(() => assertCostContract(cost)).not.toThrow();
  });

  it("is quadratic up to the knee and straight beyond", () => {
    expect(huber(0.5).evaluate(Float64Array.of(0.25, -2), network)).toBe(0.0625 + 1.75);
    expect(() => huber(0)).toThrow(/knee/);
  });

  it("has the optimum of l2 for a wide knee, and that of l1 for a narrow one", () => {
    const optimum = (cost) => tuneLinear(system, { cost }).collectiveFrequency;
    expect(optimum(huber(10))).toBeCloseTo(optimum(squared), 10);
    expect(optimum(huber(1e-9))).toBeCloseTo(optimum(absolute), 7);
  });

  it("is proven least, and a fine scan of the family agrees", () => {
    const tuning = tuneExact(system, { cost, target });
    const { range, lagsAt } = exactFamily(system, target);
    const scan = Array.from({ length: 5001 }, (_, k) =>
      cost.evaluate(lagsAt(range[0] + (k / 5000) * (range[1] - range[0])), network),
    );
    expect(tuning.cost.optimality).toBe("proven");
    expect(tuning.cost.value).toBeLessThanOrEqual(Math.min(...scan));
    expect(tuning.cost.value).toBeCloseTo(Math.min(...scan), 5);
  });
});

describe("the wave", () => {
  it("keeps the contract", () => {
    expect(() => assertTargetContract(target)).not.toThrow();
  });

  it("falls behind by the city-block distance on a grid", () => {
    const tuning = tuneExact(
      { network: grid(3, 4) },
      { target: wave({ source: "0", step: 0.25 }) },
    );
    expect(tuning.target).toHaveLength(12);
    for (const [i, phase] of tuning.target.entries()) {
      expect(phase).toBeCloseTo(-0.25 * (Math.floor(i / 4) + (i % 4)), 12);
    }
  });

  it("is led by the strongest node, and the simulation locks on it", () => {
    const { locked, phases, maxError } = verify(system, tuneExact(system, { cost, target }));
    expect(locked).toBe(true);
    expect(maxError).toBeLessThan(1e-8);
    expect(network.labels[phases.indexOf(Math.max(...phases))]).toBe("33");
  });

  it("names a source that is missing, and a node that it cannot reach", () => {
    expect(() => tuneExact(system, { target: wave({ source: "x" }) })).toThrow(/"wave".*node "x"/);
    const apart = fromEdges([
      ["a", "b"],
      ["c", "d"],
    ]);
    expect(() => target.generate({ network: apart })).toThrow(/reach node "c"/);
  });
});

describe("the Stuart-Landau interaction", () => {
  it("keeps the contract", () => {
    expect(() => assertInteractionContract(interaction)).not.toThrow();
  });

  it("is the sine with the shift atan c, a stronger coupling and a push from each input", () => {
    const shear = 0.7;
    const sine = {
      network,
      frequencies: system.frequencies.map((own, i) => own + shear * network.strengths[i]),
      coupling: Math.hypot(1, shear),
      shifts: Math.atan(shear),
    };
    const [own, other] = [{ ...system, interaction: stuartLandau(shear) }, sine].map((one) =>
      tuneExact(one, { target: target.generate({ network }) }),
    );
    expect(own.cost).toEqual({ ...other.cost, value: expect.closeTo(other.cost.value, 9) });
    expect([...own.lags]).toEqual([...other.lags].map((lag) => expect.closeTo(lag, 9)));
    expect(own.stability.growthRate).toBeCloseTo(other.stability.growthRate, 9);
  });
});
