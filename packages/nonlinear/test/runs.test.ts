import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { karate, randomRegular, ring } from "@ks/graph";
import { afterEach, describe, expect, it, vi } from "vitest";
import { thrownBy } from "../../tuning/test/random-systems.js";
import { basin, basinAsync, simulate, simulateAsync, verify, verifyAsync } from "../src/index.js";
import { furthestAngle, uniform } from "./oracles.js";

const drifting = { network: randomRegular(500, 4), frequencies: uniform(500, 1), coupling: 0.1 };
const chain = { network: ring(500) };
const inPhase = { target: new Array(500).fill(0) };
const explicit = { integrator: "dop853", budget: 1e9 };

afterEach(() => vi.unstubAllGlobals());

describe.each([
  ["simulate", [simulate, simulateAsync], [drifting], { duration: 300 }, { duration: 1e6 }],
  [
    "verify",
    [verify, verifyAsync],
    [chain, inPhase],
    { integrator: "rkc" },
    { step: 1e-4, budget: 1e9 },
  ],
  ["basin", [basin, basinAsync], [chain, inPhase], { runs: 3 }, { ...explicit, runs: 1e5 }],
])("%s", (_name, [now, later], given, short, endless) => {
  it("reports progress that rises to 1", () => {
    const shares = [];
    now(...given, { ...short, onProgress: (share) => shares.push(share) });
    expect(shares.length).toBeGreaterThan(2);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect([shares[0] >= 0, shares[0] < 1, shares.at(-1)]).toEqual([true, true, 1]);
  });

  it("is cancelled from its progress callback", () => {
    const controller = new AbortController();
    const options = {
      ...endless,
      signal: controller.signal,
      onProgress: () => controller.abort("enough"),
    };
    expect(thrownBy(() => now(...given, options))).toBe("enough");
  });

  it("is cancelled by a timer when it runs asynchronously", async () => {
    const options = { ...endless, signal: AbortSignal.timeout(20) };
    await expect(later(...given, options)).rejects.toMatchObject({ name: "TimeoutError" });
  });

  it("gives the same bits whatever ran before it or runs beside it", async () => {
    const alone = now(...given, short);
    simulate({ network: ring(900), frequencies: uniform(900, 50) }, { duration: 1 });
    const together = [later(...given, short), simulateAsync(drifting), later(...given, short)];
    const [first, , second] = await Promise.all(together);
    expect([first, second]).toEqual([alone, alone]);
  });
});

describe("memory", () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const inUse = () => {
    collect();
    collect();
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  };

  it("does not grow with the duration", () => {
    const marks = [];
    const onProgress = (share) =>
      share > (marks.length ? 0.95 : 0.2) && marks.length < 2 && marks.push(inUse());
    // Keeping a number per evaluation would take several megabytes.
    const system = { network: karate(), frequencies: uniform(34, 1), coupling: 0.05 };
    expect(simulate(system, { duration: 3e4, onProgress }).evaluations).toBeGreaterThan(5e5);
    expect(marks[1] - marks[0]).toBeLessThan(3e5);
  });

  it("does not grow with the number of simulations, even abandoned ones", () => {
    const many = () => {
      for (let seed = 0; seed < 300; seed++) {
        simulate(drifting, { duration: 0.1, seed });
        if (seed % 10 === 0) thrownBy(() => simulate(drifting, { step: 1e-15 }));
      }
      return inUse();
    };
    const before = many();
    expect(many() - before).toBeLessThan(1e6);
  });
});

it("falls back on the scalar kernel where there is no WebAssembly, and says so", async () => {
  const expected = simulate(drifting, { duration: 5 });
  vi.resetModules();
  const fresh = await import("../src/simulation/simulate.js");
  vi.stubGlobal("WebAssembly", undefined);
  const run = fresh.simulate(drifting, { duration: 5 });
  expect([expected.kernel, run.kernel]).toEqual(["simd", "scalar"]);
  expect(run.notes.join()).toMatch(/scalar kernel/);
  expect(furthestAngle(run.phases, expected.phases)).toBeLessThan(1e-11);
  expect(thrownBy(() => fresh.simulate(drifting, { kernel: "simd" })).code).toBe(
    "kernel-unavailable",
  );
});
