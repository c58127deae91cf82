// The equation written out on dense matrices, with nothing from the sources.
import { fromMatrix } from "@ks/graph";
import { seededRandom } from "@ks/linalg";

export const wrap = (x) => x - 2 * Math.PI * Math.round(x / (2 * Math.PI));
export const range = (size) => Array.from({ length: size }, (_, i) => i);

/** A connected model with the terms that `terms` names. */
export function randomModel(seed, size, terms, spread = 0.6) {
  const random = seededRandom(seed, "dense model");
  const between = (low, high) => low + (high - low) * random();
  const perNode = (low, high) => range(size).map(() => between(low, high));
  const perArc = (low, high) => range(size).map(() => perNode(low, high));
  const isNext = (i, j) => (i + 1) % size === j || (j + 1) % size === i;
  const weights = range(size).map((i) =>
    range(size).map((j) => (i !== j && (isNext(i, j) || random() < 0.3) ? between(0.5, 1.5) : 0)),
  );
  const has = (term) => terms.includes(term);
  const damping = has("damping") ? perNode(0.3, 2) : undefined;
  if (has("undamped node")) damping[1] = 0;
  const [second, third, mean] = [between(-0.7, 0.7), between(-0.3, 0.3), between(-0.2, 0.2)];
  const evaluate = (x) =>
    mean + Math.sin(x + 0.2) + second * Math.sin(2 * x + 0.4) + third * Math.cos(3 * x);
  return {
    weights,
    frequencies: perNode(-0.5, 0.5),
    coupling: between(0.8, 1.6),
    lags: has("lags") ? perNode(-0.5, 0.5) : undefined,
    shifts: has("shifts") ? perArc(-0.4, 0.4) : undefined,
    delays: has("delays") ? perArc(0, 0.5) : undefined,
    inertia: has("inertia") || has("undamped node") ? perNode(0.05, 0.4) : undefined,
    damping,
    interaction: has("interaction") ? { name: "three harmonics", evaluate } : undefined,
    target: perNode(-spread, spread),
  };
}

export function systemOf({ weights, target: _, ...rest }) {
  return { network: fromMatrix(weights), ...rest };
}

/** ω_i − d_i Ω + K Σ_j W_ij H(φ_j − φ_i − Ω τ_ij − β_ij − α_i) of one node, at the lag `lag`. */
export function imbalanceOf(model, phases, frequency, i, lag = model.lags?.[i] ?? 0) {
  const pull = model.isLinear ? (x) => x : (model.interaction?.evaluate ?? Math.sin);
  let sum = 0;
  model.weights[i].forEach((weight, j) => {
    const turn = frequency * (model.delays?.[i][j] ?? 0) + (model.shifts?.[i][j] ?? 0);
    if (weight) sum += weight * pull(phases[j] - phases[i] - turn - lag);
  });
  return model.frequencies[i] - (model.damping?.[i] ?? 1) * frequency + model.coupling * sum;
}

export function worstImbalance(model, phases, frequency) {
  return Math.max(
    ...model.weights.map((_, i) => Math.abs(imbalanceOf(model, phases, frequency, i))),
  );
}

/** Every lag that balances node i on the target, by a scan of the circle and bisection. */
export function rootsOf(model, frequency, i, steps = 96) {
  const at = (lag) => imbalanceOf(model, model.target, frequency, i, lag);
  const roots = [];
  let before = at(-Math.PI);
  for (let k = 1; k <= steps; k++) {
    let [low, high] = [k - 1, k].map((n) => Math.PI * ((2 * n) / steps - 1));
    const after = at(high);
    if (before > 0 !== after > 0) {
      for (let n = 0; n < 42; n++) {
        if (at((low + high) / 2) > 0 === before > 0) low = (low + high) / 2;
        else high = (low + high) / 2;
      }
      roots.push({ lag: low, restores: before > 0 });
    }
    before = after;
  }
  return roots;
}

/** The changes to each node's nearest root among those that `admits`, or `null` if some node has none. */
export function nearestChanges(model, frequency, admits) {
  const changes = [];
  for (const i of range(model.weights.length)) {
    const sizes = rootsOf(model, frequency, i)
      .filter(admits)
      .map(({ lag }) => Math.abs(wrap(lag - (model.lags?.[i] ?? 0))));
    if (sizes.length === 0) return null;
    changes.push(Math.min(...sizes));
  }
  return changes;
}

/** The least of `costAt` on a grid from −`reach` to `reach`, refined twice about the best point. */
export function leastOnGrid(costAt, reach, steps = 60) {
  let best = { x: 0, value: Infinity };
  for (let width = reach, round = 0; round < 3; round++, width *= 2 / steps) {
    const centre = best.x;
    for (let k = 0; k <= steps; k++) {
      const x = centre + width * ((2 * k) / steps - 1);
      const value = costAt(x);
      if (value < best.value) best = { x, value };
    }
  }
  return best.value;
}
