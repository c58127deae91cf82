// Random systems with delays, and their equation as it is written. It shares no code with the product.
import { randomSystem } from "../../tuning/test/random-systems.js";

export function delayedSystem(
  seed,
  { longest = 1.5, spread = 1, size = 3 + (seed % 4), ...kind } = {},
) {
  const flags = {
    directed: seed % 3 === 0,
    weighted: true,
    signed: seed % 7 === 0,
    loops: seed % 4 === 1,
  };
  const { W, system, target, draw } = randomSystem({ seed, size, spread, ...flags, ...kind });
  // One delay in five is zero.
  const delays = W.map(() =>
    draw(longest).map((delay, j) => ((seed + j) % 5 ? Math.abs(delay) : 0)),
  );
  const frequencies = system.frequencies.map((own) => own + 3);
  return {
    W,
    system: { ...system, frequencies, delays, lags: draw(seed % 2 ? 0 : 1) },
    target,
    draw,
  };
}

/** dθ/dt − Ω on a state that has turned at Ω for ever. */
export const imbalances = (
  W,
  { frequencies, coupling, lags, delays },
  phases,
  common,
  pull = Math.sin,
) =>
  W.map((row, i) =>
    row.reduce(
      (sum, w, j) =>
        sum + coupling * w * pull(phases[j] - phases[i] - common * delays[i][j] - lags[i]),
      frequencies[i] - common,
    ),
  );

/** Each node's amplitude R and both of its lags, at one Ω. The lags are NaN where it cannot keep up. */
export const rootsAt = (W, { frequencies, coupling, delays }, target, common) =>
  W.map((row, i) => {
    const [x, y] = [Math.cos, Math.sin].map((wave) =>
      row.reduce((sum, w, j) => sum + w * wave(target[j] - target[i] - common * delays[i][j]), 0),
    );
    const turn = Math.asin((common - frequencies[i]) / (coupling * Math.hypot(x, y)));
    return {
      amplitude: Math.hypot(x, y),
      lags: [Math.atan2(y, x) - turn, Math.atan2(y, x) - Math.PI + turn],
    };
  });

export const grid = (low, high, count) =>
  Array.from({ length: count + 1 }, (_, k) => low + ((high - low) * k) / count);
