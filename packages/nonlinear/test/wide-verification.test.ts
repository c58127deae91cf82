import { complete, fromEdges, fromMatrix, karate, normalize, ring } from "@ks/graph";
import { seededRandom } from "@ks/linalg";
import { checkSystem } from "@ks/tuning/internal";
import { describe, expect, it } from "vitest";
import { forAll, furthest } from "../../tuning/test/random-systems.js";
import { modelOf } from "../src/dynamics/models.js";
import { basin, createSimulator, simulate, verify } from "../src/index.js";
import { poseLockTest } from "../src/simulation/lock-test.js";
import { runToEnd } from "../src/simulation/pausable.js";
import { RunToLock } from "../src/simulation/run-to-lock.js";
import { furthestAngle, uniform } from "./oracles.js";
import { forcesOf, wideSystems } from "./wide-systems.js";

const PAIR = fromEdges([[0, 1]]);
const TERMS = ["shifts", "inertia", "damping", "delays"];
const alone = { fromPresent: false };

it.each([
  ["exact", [...TERMS, "interaction"], "nonlinear"],
  ["linear", TERMS, "linear"],
])(
  "both kernels compute the imbalance of the %s dynamics with any of %j",
  (method, terms, model) => {
    forAll(wideSystems(terms), 150, ({ system: given, start, draw }) => {
      // Without inertia, the first velocities show the forces.
      const damping = given.damping.map((own) => own || 0.3);
      const collectiveFrequency = draw(3)[0];
      const system = checkSystem({
        ...given,
        damping,
        inertia: 0,
        startFrequency: given.delays && collectiveFrequency,
      });
      const imbalance = new (modelOf(method))(system).imbalance({
        phases: Float64Array.from(start),
        collectiveFrequency,
      });
      for (const kernel of ["simd", "scalar"]) {
        const { velocities } = createSimulator(system, { start, model, kernel });
        const found = velocities.map((speed, i) => damping[i] * (speed - collectiveFrequency));
        expect(furthest(found, imbalance)).toBeLessThan(1e-11);
      }
    });
  },
);

describe("verification under inertia", () => {
  it("reaches a stable state at its own frequency, with every term", () => {
    let runs = 0;
    forAll(wideSystems([...TERMS, "interaction"]), 24, (problem) => {
      const [common, target] = [1.7, problem.start.map((phase) => 0.1 * phase)];
      const small = (rows) => rows.map((row) => row.map((value) => 0.2 * value));
      const { shifts, delays, lags, damping } = problem.system;
      const gentle = {
        ...problem.system,
        ...(shifts && { shifts: small([shifts])[0] }),
        ...(delays && { delays: small([delays])[0] }),
        lags: small([lags])[0],
      };
      const written = {
        ...problem,
        shifts: small(problem.shifts),
        delays: small(problem.delays),
        system: gentle,
      };
      const forces = forcesOf(written, (j, delay) => target[j] - common * delay);
      const frequencies = gentle.frequencies.map((own, i) => own - forces[i] + damping[i] * common);
      const system = checkSystem({ ...gentle, frequencies });
      const state = { phases: Float64Array.from(target), collectiveFrequency: common };
      if (
        !(new (modelOf())(system).stability(state).growthRate < -0.01) ||
        !system.network.weights.values.every((w) => w > 0)
      )
        return;
      runs++;
      const run = verify(system, { target, collectiveFrequency: common }, alone);
      expect([run.outcome, run.notes]).toEqual(["locked", []]);
      expect(run.maxError).toBeLessThan(3e-9);
      expect(run.collectiveFrequency).toBeCloseTo(common, 7);
    });
    expect(runs).toBeGreaterThan(5);
  });

  it.each([1, 1e-2, 1e-4])("waits for a swing to die out at damping %d", (damping) => {
    const system = { network: PAIR, frequencies: [0.5, -0.5], inertia: [1, 3], damping };
    const run = verify(system, { target: [0, -Math.PI / 6] });
    expect([run.outcome, run.fromPresent.outcome]).toEqual(["locked", "reached"]);
    expect(run.maxError + Math.abs(run.collectiveFrequency)).toBeLessThan(3e-9);
  });

  it("takes no passage through the target for a lock, however slow the swing", () => {
    // Two stiff pairs on a weak link. The speeds carry a node by 1e-11 rad against its partner's pull, and by 1e-7 against the link.
    const network = fromEdges([
      [0, 1, 1e8],
      [1, 2, 1],
      [2, 3, 1e8],
    ]);
    const posed = poseLockTest(
      { network, inertia: 1, damping: 0.1 },
      { target: [0, 0, 0, 0] },
      {},
      1e5,
    );
    const velocities = Float64Array.of(1e-7, 1e-7, -1e-7, -1e-7);
    const run = new RunToLock(
      { ...posed, solver: { ...posed.solver, velocities } },
      new Float64Array(4),
      5,
    );
    expect(runToEnd(run.toEnd(), {})).toBe("locked");
    expect(furthest(run.integration.velocities(), 0)).toBeLessThan(2e-9);
  });

  it("waits for the common speed, which the phase differences do not show", () => {
    const system = { network: PAIR, coupling: 1e3, frequencies: 1, inertia: 1, damping: 0.1 };
    const posed = poseLockTest(system, { target: [0, 0], collectiveFrequency: 3 }, {}, 1e5);
    const run = new RunToLock(posed, new Float64Array(2), 5);
    expect(runToEnd(run.toEnd(), {})).toBe("locked");
    expect(run.integration.state().collectiveFrequency).toBeCloseTo(10, 6);
  });

  it("takes the wild speeds of a vanishing inertia for no lock", () => {
    const system = { network: ring(5), frequencies: [0.1, -0.1, 0, 0.2, -0.2], inertia: 1e-100 };
    expect(verify(system, { target: [0, 0, 0, 0, 0] }, { ...alone, budget: 2e4 }).locked).toBe(
      false,
    );
  });

  it("finds no lock on a ring that inertia unsettles", () => {
    const network = fromMatrix([
      [0, 0, 0, 1],
      [1, 0, 0, 0],
      [0, 1, 0, 0],
      [0, 0, 1, 0],
    ]);
    const options = { ...alone, budget: 30_000 };
    expect(verify({ network }, { target: [0, 0, 0, 0] }, options).locked).toBe(true);
    expect(verify({ network, inertia: 2 }, { target: [0, 0, 0, 0] }, options).locked).toBe(false);
  });

  it("ends promptly without damping, and claims no lock", () => {
    const system = { network: karate(), inertia: 1, damping: 0 };
    const target = new Float64Array(34);
    const run = verify(system, { target });
    expect(run).toMatchObject({ locked: false, outcome: "undamped", noteCodes: ["undamped"] });
    expect(run.fromPresent).toMatchObject({ reached: false, outcome: "undecided", start: "lock" });
    expect(run.evaluations).toBeLessThan(50_000);
    expect(basin(system, { target }, { runs: 5 })).toMatchObject({
      reached: 0,
      elsewhere: 0,
      noteCodes: ["undamped"],
    });
    const torn = { network: PAIR, frequencies: [2, -2], inertia: 1, damping: 0 };
    expect(verify(torn, { target: [0, 0] }, alone).outcome).toBe("slipping");
  });

  it("tells slips that run out from slips that go on", () => {
    const ending = (frequencies) => {
      const posed = poseLockTest(
        { network: PAIR, frequencies, inertia: 1, damping: 0.02 },
        { target: [0, 0] },
        {},
        1e6,
      );
      const velocities = Float64Array.of(5, -5);
      const run = new RunToLock(
        { ...posed, solver: { ...posed.solver, velocities } },
        new Float64Array(2),
        5,
      );
      return [runToEnd(run.toEnd(), {}), run.slip(30) !== null];
    };
    expect(ending(0)).toEqual(["locked", true]);
    // A pendulum with this torque and so little friction has a lock, and also a rotation.
    expect(ending([0.08, -0.08])).toEqual(["slipping", true]);
  });

  it("has the basin that plain simulations show", () => {
    const system = { network: PAIR, frequencies: [0.5, -0.5], inertia: 1, damping: 0.2 };
    const found = basin(system, { target: [0, -Math.PI / 6] }, { runs: 200 });
    const ends = Array.from({ length: 100 }, (_, k) =>
      simulate(system, { start: [0, (Math.PI * (k + 0.5)) / 50], duration: 200, tolerance: 1e-6 }),
    );
    const share =
      ends.filter(({ meanFrequencies }) => Math.abs(meanFrequencies[0]) < 0.1).length / 100;
    expect(Math.abs(share - 0.5)).toBeLessThan(0.4);
    expect(found.reached + found.slipping).toBe(200);
    expect(found.interval[0] < share && share < found.interval[1]).toBe(true);
  });

  it("switches a tuning on at the operating point", () => {
    const splay = Array.from({ length: 8 }, (_, k) => (k * Math.PI) / 4);
    const system = { network: ring(8), inertia: 1 };
    expect(verify(system, { target: splay }).fromPresent.outcome).toBe("elsewhere");
    expect(
      verify({ ...system, operatingPoint: splay }, { target: splay }).fromPresent.outcome,
    ).toBe("reached");
  });

  it("keeps to O(N) under all-to-all coupling", () => {
    const size = 20_000;
    const system = {
      network: normalize(complete(size), "size"),
      inertia: uniform(size, 0.5).map((x) => 1 + x),
      damping: 0.7,
    };
    const run = verify(system, { target: new Float64Array(size) }, alone);
    expect([run.outcome, run.notes]).toEqual(["locked", []]);
    expect(run.evaluations).toBeLessThan(1500);
  });
});

describe("a stiff grid, with weights over five decades", () => {
  const random = seededRandom(5);
  const size = 120;
  const lines = Array.from({ length: size - 1 }, (_, k) => [
    k + 1,
    Math.floor(k * random()),
    10 ** (5 * random()),
  ]);
  const network = fromEdges([...lines, [7, 90, -0.05]], { labels: [...Array(size).keys()] });
  const shifts = network.weights.values.map((weight) => (0.01 * random()) / Math.abs(weight));
  const grid = { network, shifts, frequencies: uniform(size, 0.05) };

  it.each([
    ["a small inertia", { inertia: 1e-5 }],
    [
      "mixed orders",
      { inertia: Array.from({ length: size }, (_, i) => (i % 5 ? 0 : 2)), damping: 0.5 },
    ],
  ])("is simulated and verified in few steps with %s", (_name, terms) => {
    const system = { ...grid, ...terms };
    const options = { start: 0, duration: 0.2 };
    const explicit = simulate(system, { ...options, integrator: "dop853" });
    const chosen = simulate(system, options);
    expect(furthestAngle(chosen.phases, explicit.phases)).toBeLessThan(1e-6);
    expect(chosen.evaluations).toBeLessThan(explicit.evaluations / 5);
    const run = verify(system, { target: new Float64Array(size) }, alone);
    const end = simulate(system, { start: 0, duration: 1e4 }).phases;
    expect([run.outcome, run.integrator]).toEqual(["locked", "rodas4"]);
    expect(
      furthestAngle(
        run.phases,
        end.map((phase) => phase - end[0]),
      ),
    ).toBeLessThan(1e-8);
    expect(run.evaluations).toBeLessThan(30_000);
  });
});
