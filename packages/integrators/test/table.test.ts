import { describe, expect, it } from "vitest";
import { createDelayStepper } from "../src/index.js";
import { DOP853 } from "../src/methods/dop853-tableau.js";
import { DOPRI5 } from "../src/methods/tableaus.js";
import { checkTable, stabilityLimitOf } from "../src/methods/user-table.js";
import { distance, exact, smooth, solve } from "./problems.js";

const EULER = { order: 1, a: [[]], b: [1] };
const RALSTON = {
  order: 2,
  a: [
    [0, 0],
    [2 / 3, 0],
  ],
  b: [1 / 4, 3 / 4],
  c: [0, 2 / 3],
};
const THREE_EIGHTHS = {
  order: 4,
  a: [[], [1 / 3], [-1 / 3, 1], [1, -1, 1]],
  b: [1 / 8, 3 / 8, 3 / 8, 1 / 8],
};
const FIFTH = [...DOPRI5.rows[6], 0];
const DORMAND_PRINCE = {
  order: 5,
  a: DOPRI5.rows,
  b: FIFTH,
  embedded: FIFTH.map((b, k) => b - DOPRI5.error[k]),
};
const EIGHTH = { order: 8, a: DOP853.rows.slice(0, 12), b: DOP853.rows[12] };
const start = exact(0);

describe("a table of the caller's own", () => {
  it.each([
    [EULER, 0.002, 2],
    [RALSTON, 0.01, 2],
    [THREE_EIGHTHS, 0.02, 2.785],
    [DORMAND_PRINCE, 0.02, 3.307],
    [EIGHTH, 0.2, 6.39],
  ])(
    "converges with its order, and is stable up to its limit: table %#",
    (integrator, step, limit) => {
      const errorAt = (h) =>
        distance(
          solve(smooth, { start: exact(2), time: 2, integrator, step: h }, 3.2).state,
          exact(3.2),
        );
      expect(
        Math.abs(Math.log2(errorAt(step) / errorAt(step / 2)) - integrator.order),
      ).toBeLessThan(0.4);
      expect(Math.abs(stabilityLimitOf(checkTable(integrator)) - limit)).toBeLessThan(0.015);
      expect(() => checkTable({ ...integrator, order: integrator.order + 1 })).toThrow(
        `only the order ${integrator.order}.`,
      );
    },
  );

  it("takes the steps of the built-in method with the same numbers", () => {
    const [own, builtIn] = [DORMAND_PRINCE, "dopri5"].map((integrator) =>
      solve(smooth, { start, integrator }, 5),
    );
    expect([own.integrator, own.evaluations]).toEqual(["custom", builtIn.evaluations]);
    expect(distance(own.state, builtIn.state)).toBeLessThan(1e-12);
  });

  it("estimates the error of a fixed step, and refuses an unstable one", () => {
    const decay = { derivative: (_t, [y], out) => out.fill(-10 * y), autonomous: true };
    const euler = solve(decay, { start: [1], integrator: EULER, step: 1e-3 }, 1e-3);
    expect(euler.error / (Math.exp(-0.01) - euler.state[0])).toBeCloseTo(1, 1);
    const estimate = (step) =>
      solve(decay, { start: [1], integrator: THREE_EIGHTHS, step }, step).error;
    expect(Math.log2(estimate(2e-3) / estimate(1e-3))).toBeCloseTo(4, 1);
    for (const integrator of [EULER, RALSTON]) {
      expect(() => solve(decay, { start: [1], integrator, step: 0.21 }, 21)).toThrow(
        /unstable for the table/,
      );
    }
  });

  it("takes delays up to the order 4", () => {
    const system = {
      delays: [1],
      derivative: (time, _y, past, out) => out.fill(-past.at(time - 1, 0)),
    };
    const stepper = createDelayStepper(system, {
      start: [1],
      integrator: THREE_EIGHTHS,
      step: 0.1,
    });
    while (stepper.time < 3) stepper.step(3);
    expect(stepper.state[0]).toBeCloseTo(-1 / 6, 12);
    expect(() => createDelayStepper(system, { start: [1], integrator: DORMAND_PRINCE })).toThrow(
      /order up to 4/,
    );
  });

  it.each([
    [{ a: undefined }, /needs `a`/],
    [{ a: new Array(26).fill([]) }, /1 to 25 rows/],
    [{ a: [[2 / 3]], b: [1] }, /not explicit: `a\[0\]\[0\]`/],
    [{ a: [[], ["2/3"]] }, /`a\[1\]` to be a list of finite numbers/],
    [{ b: [1] }, /one for each of the 2 rows/],
    [{ b: [0.25, 0.7] }, /do not sum to 1/],
    [{ a: [[], [0.6667]], c: undefined }, /only the order 1.*full precision/],
    [{ c: [0, 0.5] }, /`c\[1\]` = 0.5/],
    [{ order: undefined }, /needs its `order`.*give 2/],
    [{ embedded: [-3 / 4, 3 / 4] }, /not as differences/],
    [{ embedded: RALSTON.b }, /of order 2, beside the order 2/],
    [{ bp: [1, 0] }, /unknown key "bp"/],
  ])("is refused with %j", (change, message) => {
    expect(() =>
      solve(smooth, { start, integrator: { ...RALSTON, ...change }, step: 0.1 }, 1),
    ).toThrow(message);
  });

  it("is refused without a step that it needs, and with noise", () => {
    expect(() => solve(smooth, { start, integrator: RALSTON }, 1)).toThrow(/The step is undefined/);
    expect(() => solve(smooth, { start, integrator: RALSTON, step: 0.1, noise() {} }, 1)).toThrow(
      /cannot take noise/,
    );
  });
});
