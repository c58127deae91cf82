import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { COMMANDS } from "../src/program.js";
import { BIN, near, workspace } from "./ks.js";

const { folder, ks, json, read } = workspace({
  "odd.csv": 'source,target\n=1+1,<script>alert(1)</script>\n"a,\u001b[2Jb",=1+1\n__proto__,=1+1\n',
  "cost.mjs": `setInterval(() => {}, 1000);
    console.log("loading");
    export default { name: "mine", evaluate: (lags) => lags.reduce((sum, lag) => sum + lag * lag, 0) };`,
  "node_modules/wave/package.json":
    '{ "name": "wave", "type": "module", "exports": { "import": "./index.js" } }',
  "node_modules/wave/index.js":
    'export default { name: "wave", generate: ({ network }) => network.labels.map((_, i) => i / 100) };',
});
const KARATE = "karate --frequencies uniform:-0.5,0.5";

describe("help", () => {
  const commands = COMMANDS.map((define) => define());

  it.each(commands.map(({ name }) => name))("of %s shows examples", (name) => {
    expect(ks(`${name} --help`)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`\n  ks ${name} `),
    });
  });

  it.each(commands)("of $name fits 50 lines with -h, and is whole with --help", (command) => {
    const [brief, whole] = ["-h", "--help"].map((flag) => ks([command.name, flag]).stdout);
    const rows = brief
      .trimEnd()
      .split("\n")
      .map(({ length }) => Math.ceil(length / 80) || 1);
    expect(rows.reduce((a, b) => a + b)).toBeLessThanOrEqual(50);
    expect(brief).toContain(`\n  ks ${command.examples[0]}`);
    expect(brief).toContain(`ks ${command.name} --help has every option`);
    const flags = Object.values(command.groups).flat();
    for (const name of command.common.match(/\w+/g) ?? []) {
      expect(brief).toContain(`  ${flags.find((flag) => flag.attributeName() === name).flags}`);
    }
    for (const flag of flags) expect(whole.includes(`  ${flag.flags}`)).toBe(!flag.hidden);
  });

  const onNetworks = commands.filter(({ argument }) => argument?.name === "NETWORK");
  it.each(onNetworks.flatMap(({ examples }) => examples))(
    "has an example that runs: ks %s",
    (line) => {
      const { status, stderr } = ks(line);
      expect(status, stderr).toBe(0);
    },
  );
});

describe("ks info", () => {
  it("reads standard input", () => {
    const { stdout } = ks("info - --directed --json", "a b 2\nb c 3\nc c 1\n");
    expect(JSON.parse(stdout)).toMatchObject({
      format: "ks.info/1",
      ...{ nodes: 3, arcs: 3, weightSum: 6, directed: true, selfLoops: 1, components: 1 },
      labels: ["a", "b", "c"],
      strengths: [0, 2, 4],
    });
  });

  it("stops quietly when its reader leaves", () => {
    const line = `"${process.execPath}" "${BIN}" info ring:200000 --json | head -c 1`;
    expect(spawnSync("sh", ["-c", line], { encoding: "utf8" })).toMatchObject({
      stdout: "{",
      stderr: "",
    });
  });
});

describe("ks tune", () => {
  it("gives the same bytes for the same seed, and others for another", () => {
    const run = (seed) =>
      ks(`tune ws:30,4,0.2 --frequencies normal:0,0.1 --target random:0.3 --seed ${seed} --json`)
        .stdout;
    expect(run(7)).toBe(run(7));
    expect(run(7)).not.toBe(run(8));
  });

  it.each(["exact", "linear"])(
    "writes lags from which the %s model is predicted to reach the target",
    (method) => {
      const { target, collectiveFrequency } = json(
        `tune ${KARATE} --target random:0.4 --method ${method} --out ${method}.csv --out ${method}.json --out ${method}.graphml`,
      );
      for (const file of ["csv", "json", "graphml"].map((format) => `${method}.${format}`)) {
        expect(
          json(`predict karate --frequencies ${file} --lags ${file} --method ${method}`),
        ).toMatchObject({
          phases: near(target, 1e-9),
          collectiveFrequency: near(collectiveFrequency, 1e-9),
        });
      }
    },
  );

  it("takes negative values without an equals sign", () => {
    const { lags, frequencies } = json(
      "tune paper7 --control 1 --control-lag -0.1 --frequencies -3",
    );
    expect([lags[1], frequencies[0]]).toEqual([-0.1, -3]);
  });

  it("runs a cost from a file, which may log and leave a timer, and a target from a package", () => {
    const result = json(`tune ${KARATE} --cost cost.mjs --target plugin:wave`);
    const builtIn = json(`tune ${KARATE} --cost l2 --target plugin:wave`);
    expect(result.cost).toEqual({
      name: "mine",
      value: near(builtIn.cost.value, 1e-9),
      optimality: "searched",
      provenOver: null,
    });
    expect(result.target[33]).toBe(0.33);
  });

  it("warns where the linear method misses, and names the exact one", () => {
    const { verification, notes } = json(`tune ${KARATE} --target random:0.8 --method linear`);
    expect(verification.maxError).toBeGreaterThan(0.01);
    expect(notes.join()).toContain("--method exact");
  });

  it("leaves what was not computed null", () => {
    expect(json("tune ring:300 --no-verify")).toMatchObject({
      stability: { verdict: "stable", growthRate: null },
      verification: null,
      mismatch: null,
    });
  });

  it("says when the simulation runs out of budget, and exits with 3", () => {
    const { verification } = json("tune ring:300 --budget 50", 3);
    expect(verification).toMatchObject({ locked: false, outcome: "out-of-budget" });
  });

  it("shows the symmetry classes with the symmetric target", () => {
    expect(json("tune paper7 --target symmetric:0.1").symmetryClasses).toEqual([
      ["0"],
      ["1", "2"],
      ["3", "6"],
      ["4", "5"],
    ]);
  });

  it("keeps labels as text in the terminal, the table and the report", () => {
    const line = "tune odd.csv --frequencies uniform:0,0.5";
    const { stdout } = ks(`${line} --out odd-lags.csv --report odd.html`);
    expect(stdout).toContain("[2Jb");
    expect(stdout).not.toContain("\u001b");
    expect(read("odd.html")).not.toContain("<script");
    expect(read("odd-lags.csv")).not.toMatch(/^=/m);
    expect(json(`${line} --lags odd-lags.csv`).cost.value).toBeLessThan(1e-12);
  });

  it("writes a report that leads with the answer and ends with its command, and a PNG", () => {
    ks(["tune", "paper7", "--cost", "expr:lag^2", "--report", "page.html", "--plot", "figure.png"]);
    expect(read("page.html")).toMatch(
      /Target reached.*<svg.*<table.*ks tune paper7 --cost .*expr:lag\^2/s,
    );
    expect(readFileSync(join(folder, "figure.png")).subarray(1, 4).toString()).toBe("PNG");
  });
});

describe("ks simulate", () => {
  it("follows the closed form of two oscillators, on the SIMD kernel", () => {
    // Their difference obeys tan(Δ/2) = tan(Δ₀/2) e^(−2Kt), around a mean that turns at ω.
    const half = Math.atan(Math.tan(1) * Math.exp(-0.6));
    const result = json(
      "simulate star:2 --start -1,1 --frequencies 2 --coupling 0.3 --duration 1 --trajectory run.csv --samples 3",
    );
    expect(result).toMatchObject({
      kernel: "simd",
      phases: near([2 - half, 2 + half], 1e-7),
      order: near(Math.cos(half)),
    });
    const rows = read("run.csv").trim().split("\n");
    expect(rows[0]).toBe("time,order,phase 0,phase 1");
    expect(rows[3].split(",").map(Number)).toEqual(
      near([1, result.order, ...result.phases], 1e-12),
    );
  });

  it("takes a disconnected network and a coupling of 0", () => {
    const { meanFrequencies } = json("simulate er:3,0 --coupling 0 --frequencies 1,2,314");
    expect(meanFrequencies).toEqual(near([1, 2, 314], 1e-9));
  });
});

describe("steering", () => {
  it("stiffens a ring to a least decay rate", () => {
    const { cost, stability } = json("tune ring:6 --adjust weights --min-decay 2");
    expect(cost).toMatchObject({ value: expect.closeTo(6, 4), optimality: "proven" });
    expect(stability.growthRate).toBeLessThanOrEqual(-2);
  });

  it("saves changed weights as a network that holds the target", () => {
    json(`predict ${KARATE} --out state.csv`);
    const { target, weights } = json(
      `tune ${KARATE} --target state.csv#phase --coupling 1.2 --adjust weights --out new.csv --out new.gexf`,
    );
    expect(weights).toHaveLength(78);
    for (const file of ["new.csv", "new.gexf"]) {
      expect(json(`predict ${file} --frequencies state.csv --coupling 1.2`).phases).toEqual(
        near(target, 1e-8),
      );
    }
  });

  it("moves only the named nodes, and simulates the mismatch that it reports", () => {
    const { lags, mismatch, verification, basin } = json(
      `tune ${KARATE} --lags 0.01 --nodes 0,11 --nodes 33 --basin 5`,
    );
    expect([...lags.keys()].filter((i) => lags[i] !== 0.01)).toEqual([0, 11, 33]);
    expect(verification.mismatch).toEqual(near(mismatch, 1e-8));
    expect(basin).toMatchObject({ runs: 5, interval: [expect.any(Number), expect.any(Number)] });
  });

  it("keeps the remaining nodes' part of the pattern when one fails, and measures the drift", () => {
    const goal = `${KARATE} --target random:0.3`;
    const before = json(`tune ${goal} --out before.csv`);
    const repair = json(`tune ${goal} --lags before.csv --without 33`);
    expect(repair.target).toEqual(before.target.slice(0, 33));
    const change = repair.lags.reduce((sum, lag, i) => sum + Math.abs(lag - before.lags[i]), 0);
    expect(repair.cost.value).toEqual(near(change, 1e-12));

    const { phases } = json(`predict ${KARATE} --lags before.csv --without 33`);
    const moves = phases.map((phase, i) => phase - before.target[i]);
    const mean = (list) => list.reduce((sum, value) => sum + value) / list.length;
    const drift = Math.sqrt(mean(moves.map((move) => (move - mean(moves)) ** 2)));
    expect(repair.failure.drift).toEqual(near(drift, 1e-9));
    const { scores, outcomes } = json(`rank ${goal} --lags before.csv --by removal`);
    expect([scores[33], scores[0], outcomes[0]]).toEqual([near(drift, 1e-8), null, "splits"]);
  });

  it("tunes what remains from files that lack the removed node, and says that the drift is unknown", () => {
    json(`tune ${KARATE} --without 33 --out rest.csv`);
    const again = json(
      "tune karate --without 33 --frequencies rest.csv --lags rest.csv --target rest.csv",
    );
    expect(again).toMatchObject({ cost: { value: near(0, 1e-12) }, failure: null });
    expect(again.notes.join()).toContain("drift was not computed");
  });
});
