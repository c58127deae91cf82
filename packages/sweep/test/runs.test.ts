import { describe, expect, it } from "vitest";
import { runExperiment } from "../src/index.js";
import { plotSweep } from "../src/plot.js";
import { lockedShare } from "../src/run/perform.js";
import { refusal, SMALL, scratch } from "./helpers.js";

const run = (experiment, files) =>
  runExperiment(experiment, { workers: 1, directory: scratch(files) });

describe("the paper's study of order against coupling", () => {
  const study = { network: "regular:100,4", frequencies: "uniform:-1,1", duration: 200 };

  // Means over four graphs, computed independently. They scatter by 0.15 near the transition.
  const couplings = [0.1, 0.2, 0.3, 0.6];
  const table = [
    ["nonlinear", "none", [0.12, 0.17, 0.24, 0.87]],
    ["nonlinear", "type2", [0.13, 0.68, 1, 1]],
    ["nonlinear", "linear", [0.13, 0.5, 0.995, 1]],
    ["linear", "type2", [0.79, 0.93, 0.996, 1]],
    ["linear", "linear", [1, 1, 1, 1]],
  ];

  it.each(table)("gives the known order: %s model, tuning %s", async (model, tuning, orders) => {
    const { summary } = await runExperiment({
      ...{ ...study, model, tuning, coupling: couplings },
      realisations: model === "linear" ? 10 : 60,
      tolerance: 1e-5,
    });
    for (const [k, known] of orders.entries()) {
      const scatter = known > 0.99 ? 0.005 : model === "nonlinear" && known > 0.3 ? 0.15 : 0.04;
      expect(Math.abs(summary[k].orderMean - known), `K = ${couplings[k]}`).toBeLessThan(scatter);
    }
  });

  it("agrees with NumPy at the transition, where four graphs say little", async () => {
    // RK4 on 100 graphs of NetworkX: 0.558, with a deviation of 0.172. The two means have a joint
    // standard error of 0.024.
    const experiment = { ...study, coupling: 0.2, tuning: "type2", tolerance: 1e-5 };
    const [point] = (await runExperiment({ ...experiment, realisations: 100 })).summary;
    expect(Math.abs(point.orderMean - 0.558)).toBeLessThan(3 * 0.024);
    expect(Math.abs(point.orderSd - 0.172)).toBeLessThan(0.04);
  });
});

describe("a run", () => {
  it("measures two oscillators as the closed forms say", async () => {
    // They lock at sin Δ = Δω / 2K, and the lags ±asin(ω / K) bring them into phase.
    const { rows } = await run({
      network: "complete:2",
      frequencies: "-0.25,0.25",
      coupling: [0.1, 0.5],
      tuning: ["none", "type2", "linear", "exact"],
    });
    const [slipping, locked, , type2, , linear, infeasible, exact] = rows;
    expect(slipping).toMatchObject({ status: "ok", locked: 0.5, cost: 0 });
    expect(locked.locked).toBe(1);
    expect(locked.order).toBeCloseTo(Math.cos(Math.PI / 12), 7);
    expect(locked.distance).toBeCloseTo(Math.PI / 12, 7);
    expect(type2.cost).toBeCloseTo(Math.PI / 3, 12);
    expect(linear.cost).toBeCloseTo(1, 12);
    expect(infeasible).toMatchObject({ status: "infeasible", order: null, cost: null });
    expect(infeasible.message).toContain("0.25");
    expect(exact).toMatchObject({ status: "ok", stability: "stable", locked: 1 });
    expect(exact.cost).toBeCloseTo(Math.PI / 3, 8);
    expect(exact.distance).toBeLessThan(1e-7);
  });

  it("feels noise as a linear pair must", async () => {
    // Their difference is Ornstein-Uhlenbeck with variance σ² / 2K, so ⟨r⟩ = exp(−σ² / 16K).
    const pair = { network: "complete:2", model: "linear", noise: [0, 0.5], duration: 400 };
    const { summary } = await run({ ...pair, realisations: 20 });
    expect(summary[0].orderMean).toBeCloseTo(1, 9);
    expect((1 - summary[1].orderMean) / (1 - Math.exp(-0.25 / 16))).toBeCloseTo(1, 1);
  });

  it("shares network, frequencies and start within a realisation only", async () => {
    // At a vanishing coupling the order depends on the start and the frequencies alone.
    const free = await run({ ...SMALL, coupling: [0, 1e-12], tuning: ["none", "type2"] });
    const orders = free.rows.map((row) => row.order.toFixed(6));
    for (let k = 0; k < 16; k += 4) expect(new Set(orders.slice(k, k + 4)).size).toBe(1);
    expect(new Set(orders).size).toBe(4);
    // The cost of a symmetric target depends on the network alone.
    const drawn = { network: "ba:12,2", target: "symmetric:0.1", tuning: "linear", duration: 1 };
    const { rows } = await run({ ...drawn, model: ["linear", "nonlinear"], realisations: 3 });
    expect(new Set(rows.map((row) => row.cost)).size).toBe(3);
    expect(new Set(rows.map((row) => `${row.realisation} ${row.cost}`)).size).toBe(3);
  });

  it("does not depend on the rest of the grid, or on the workers", async () => {
    const noisy = { ...SMALL, noise: 0.1, target: "random:0.3" };
    const whole = await runExperiment(noisy, { workers: 3 });
    const part = await run({ ...noisy, coupling: 0.6, tuning: "exact", realisations: 2 });
    const same = (row) => row.coupling === 0.6 && row.tuning === "exact" && row.realisation <= 2;
    expect(part.rows.map((row) => row.status)).toEqual(["ok", "ok"]);
    expect(part.rows).toEqual(whole.rows.filter(same));
  });

  it("is simulated, and marked, where its tuning is unstable", async () => {
    const { rows } = await run(
      {
        ...{ network: "net.txt", frequencies: "0.4,-0.2,-0.1,-0.2", target: "0,0.2,-2,-1.2" },
        ...{ tuning: "exact", allowUnstable: true, coupling: [1, 0] },
      },
      { "net.txt": "0 2\n0 3\n1 2\n2 3\n" },
    );
    expect(rows[0]).toMatchObject({ status: "unstable", stability: "unstable" });
    expect(rows[0].cost).toBeCloseTo(4.7202963334, 8);
    expect(rows[0].distance).toBeGreaterThan(0.01);
    expect(rows[1].status).toBe("infeasible");
  });

  it("has a status where the drawn network is disconnected, and the means say so", async () => {
    const sparse = { network: "er:8,0.3", tuning: ["none", "linear"], realisations: 20 };
    const { rows, summary, notes } = await run({ ...sparse, duration: 5 });
    const apart = rows.filter((row) => row.status === "disconnected");
    expect(apart.length).toBeGreaterThan(2);
    const untuned = rows.filter((row) => row.tuning === "none" && /components/.test(row.message));
    expect(apart.map((row) => row.realisation)).toEqual(untuned.map((row) => row.realisation));
    expect(summary[1]).toMatchObject({ ok: 20 - apart.length, disconnected: apart.length });
    const orders = rows.filter((row) => row.stability).map((row) => row.order);
    const mean = orders.reduce((a, b) => a + b) / orders.length;
    const squares = orders.reduce((sum, order) => sum + (order - mean) ** 2, 0);
    expect(summary[1].orderMean).toBeCloseTo(mean, 13);
    expect(summary[1].orderSd).toBeCloseTo(Math.sqrt(squares / (orders.length - 1)), 13);
    expect(notes.join()).toContain("only some realisations");
    expect(plotSweep(summary)).toContain("simulated runs only");
    const kept = await run({ ...sparse, duration: 5, largestComponent: true });
    expect(kept.summary[1].ok).toBe(20);
  });

  it.each([
    ["throws", 'throw new Error("too weak")', "too weak"],
    ["ends its thread", "process.exit(7)", "ended its thread"],
  ])("fails alone where a plugin %s", async (_, action, words) => {
    const plugin = `export default { name: "picky", generate({ network, coupling }) {
      if (coupling === 7) ${action};
      return new Float64Array(network.size);
    } };`;
    const coupling = { from: 1, to: 30, count: 30 };
    const { rows, notes } = await run(
      { network: "ring:4", coupling, target: "picky.mjs", duration: 1 },
      { "picky.mjs": plugin },
    );
    expect(rows.filter((row) => row.status !== "ok")).toMatchObject([
      { coupling: 7, status: "failed" },
    ]);
    expect(notes.join()).toContain(words);
  });

  it("sweeps costs, with plugins and files beside the experiment", async () => {
    const { rows } = await run(
      {
        ...{ network: "data/pair.csv", frequencies: "data/omega.csv", normalize: "max" },
        ...{ tuning: "linear", duration: 1, cost: ["l1", "l2", "expr:lag^4", "./twice.mjs"] },
      },
      {
        "data/pair.csv": "source,target,weight\na,b,5\n",
        "data/omega.csv": "label,frequency\nb,1\na,-1\n",
        "twice.mjs": `export default { name: "twice",
          evaluate: (lags) => 2 * lags.reduce((sum, lag) => sum + lag * lag, 0) };`,
      },
    );
    for (const [k, cost] of [2, 2, 2, 4].entries()) expect(rows[k].cost).toBeCloseTo(cost, 8);
  });

  it("stops with the signal's reason", async () => {
    const stop = new AbortController();
    const onProgress = ({ done }) => done > 0 && stop.abort("enough");
    const long = runExperiment(
      { ...SMALL, realisations: 1e5 },
      { onProgress, signal: stop.signal },
    );
    expect(await refusal(long)).toBe("enough");
  });
});

describe("before any work", () => {
  const files = {
    "apart.txt": "0 1\n2 3\n4 5\n",
    "syntax.mjs": "export default {",
    "nan.mjs": 'export default { name: "nan", evaluate: () => NaN };',
    "short.mjs": 'export default { name: "short", generate: () => [0] };',
    "dice.mjs": `export default { name: "dice",
      generate: ({ network }) => network.labels.map(Math.random) };`,
  };

  it.each([
    [{ network: ["karate", "absent.csv"] }, "missing-file"],
    [{ network: "-" }, "cannot-read"],
    [{ network: "apart.txt" }, "disconnected"],
    [{ frequencies: ["uniform:0,1", "uniform:1"] }, "bad-option"],
    [{ target: ["sync", "splay", "short.mjs"] }, "bad-plugin"],
    [{ target: "dice.mjs" }, "bad-plugin"],
    [{ cost: ["l1", "syntax.mjs"] }, "bad-plugin"],
    [{ cost: "nan.mjs" }, "bad-plugin"],
    [{ cost: "l3" }, "bad-cost"],
    [{ noise: [0, 0.1], integrator: "dop853" }, "bad-integrator"],
    [{ duration: 1e30 }, "too-long"],
  ])("refuses %j", async (change, code) => {
    const onProgress = () => expect.unreachable("Work began.");
    const options = { directory: scratch(files), onProgress };
    expect((await refusal(runExperiment({ ...SMALL, ...change }, options))).code).toBe(code);
  });
});

describe("the measures", () => {
  it("give the least distance over all rotations, however wide the errors are", async () => {
    // Without coupling or frequencies the phases stay at their start, so the errors are known.
    const start = [0.3, -7, 2, 3, 11, 0.5];
    const targets = [
      [0.2, -7.1, 2.1, 3 + 2 * Math.PI, 11, 0.4],
      ...Array.from({ length: 30 }, (_, k) =>
        start.map((_, i) => 3 * Math.sin((k + 1) * (i + 1) ** 2)),
      ),
    ];
    const { rows } = await run({
      network: "ring:6",
      coupling: 0,
      start: start.join(),
      target: targets.map((target) => target.join()),
      duration: 1,
    });
    expect(rows).toHaveLength(targets.length);
    for (const [k, target] of targets.entries()) {
      let least = Infinity;
      for (let turn = 0; turn < 2 * Math.PI; turn += 1e-4) {
        const errors = start.map((phase, i) => phase - target[i] - turn);
        const arcs = errors.map((error) => Math.atan2(Math.sin(error), Math.cos(error)));
        least = Math.min(least, Math.hypot(...arcs) / Math.sqrt(start.length));
      }
      expect(rows[k].distance).toBeCloseTo(least, 6);
    }
  });

  it("find the largest locked group, wherever its frequency lies", () => {
    const slip = (2 * Math.PI) / 100;
    const frequencies = Float64Array.of(5, 0, 5.001, 0, 4.999, 5 + slip, -9, 1);
    expect(lockedShare(frequencies, 100)).toBe(3 / 8);
  });
});

describe("the figure", () => {
  const brief = { network: "ring:4", frequencies: "uniform:-1,1", duration: 1 };
  const words = async (experiment) => {
    const svg = plotSweep((await run({ ...brief, ...experiment })).summary);
    expect(svg).not.toContain("NaN");
    return [...svg.matchAll(/>([^<]+)<\/t(?:ext|span)>/g)].map((match) => match[1]);
  };

  it("has a panel for each model and a curve for each tuning", async () => {
    const drawn = await words({ ...SMALL, model: ["linear", "nonlinear"] });
    for (const word of ["Linear model", "Nonlinear model", "type II", "exact", "Coupling K"]) {
      expect(drawn).toContain(word);
    }
  });

  it("runs along the noise if that is what is swept", async () => {
    const drawn = await words({ noise: [0, 0.1, 0.2], target: ["sync", "splay"] });
    expect(drawn).toEqual(expect.arrayContaining(["Noise σ", "target splay"]));
  });

  it("is drawn for one run that found nothing", async () => {
    expect(await words({ coupling: 1e-3, tuning: "exact" })).toContain("exact");
  });

  it("says when it leaves panels out", async () => {
    const range = { from: 0.1, to: 1, count: 13 };
    expect((await words({ coupling: range, noise: range })).join()).toContain("12 of 13 panels");
  });
});
