import { complete, grid, ring } from "@ks/graph";
import { wrapPhase } from "@ks/tuning";
import { expect, test } from "vitest";
import { drawingOf } from "../playground/motion/drawing.js";
import { Motion } from "../playground/motion/motion.js";

const run = (motion, frames) => Array.from({ length: frames }, () => motion.advance(1 / 60)).at(-1);

/** Two nodes whose frequencies differ by 1 lock where sin(φ₀ − φ₁) = 1 / (2K). */
const pair = (coupling, centre = 0) => ({
  frequencies: Float64Array.of(centre + 0.5, centre - 0.5),
  lags: 0,
  delays: 0,
  coupling,
  target: Float64Array.of(1 + Math.PI / 6, 1),
});

test.each([0, 314])("a disturbed lock returns and lies on its target, turning at %d", (centre) => {
  const motion = new Motion(complete(2), pair(1, centre));
  motion.disturb(1);
  expect(motion.advance(0).distance).toBeGreaterThan(0.05);
  const { phases, distance, resting } = run(motion, 300);
  expect(distance).toBeLessThan(1e-4);
  expect(resting).toBe(true);
  expect(phases[1]).toBeCloseTo(1, 4);
});

test("a new coupling takes over from the present phases", () => {
  const motion = new Motion(complete(2), pair(1));
  const before = run(motion, 10).phases;
  motion.steer(pair(5));
  expect(motion.advance(0).phases[0]).toBeCloseTo(before[0], 9);
  const { phases } = run(motion, 300);
  expect(wrapPhase(phases[0] - phases[1])).toBeCloseTo(Math.asin(0.1), 4);
  motion.steer(pair(0.3));
  expect(run(motion, 300).resting).toBe(false);
});

test("a delay takes hold of the running oscillators, and lets go of them", () => {
  // They turn at Ω = 1 with the gap φ if sin φ = 0.5 / (K cos Ωτ), and ω = Ω + K sin Ωτ cos φ.
  const gap = Math.asin(0.5 / Math.cos(0.5));
  const drive = pair(1, 1 + Math.sin(0.5) * Math.cos(gap));
  const motion = new Motion(complete(2), drive);
  for (const [delays, expected] of [
    [0.5, gap],
    [0, Math.PI / 6],
  ]) {
    motion.steer({ ...drive, delays });
    motion.disturb(0.2);
    const { phases, resting } = run(motion, 400);
    expect(wrapPhase(phases[0] - phases[1])).toBeCloseTo(expected, 4);
    expect(resting).toBe(true);
  }
});

test("a drawing counts all edges, and draws no more than can be seen", () => {
  expect(drawingOf(ring(5))).toMatchObject({ edgeCount: 5, edges: { length: 5 } });
  expect(drawingOf(complete(1000))).toMatchObject({ edgeCount: 499_500, edges: [] });
  const { y } = drawingOf(grid(8, 9));
  expect(y.filter((value) => value > -1e-9 && value < 1 + 1e-9)).toHaveLength(72);
});
