import { lstatSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { beforeAll, describe, expect, inject, test } from "vitest";
import { publicPackages, ROOT } from "../workspace.js";
import { COMMAND_FIXTURES, testCommand } from "./command.js";
import { createProject } from "./project.js";

const tarballs = inject("tarballs");

/** Compiles strictly, the libraries' declarations included, and runs the result. */
async function compileAndRun({ run }, name) {
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const flags = [
    "--strict",
    "--skipLibCheck",
    "false",
    "--module",
    "nodenext",
    "--target",
    "es2022",
  ];
  await run("node", tsc, ...flags, `${name}.ts`);
  return run("node", `${name}.js`);
}

function testEntryPoints(project, names) {
  test("compiles and loads every public entry point", async () => {
    const entries = publicPackages()
      .filter(({ manifest }) => names.includes(manifest.name))
      .flatMap(({ manifest: { name, exports = {} } }) =>
        Object.keys(exports)
          .filter((subpath) => !["./internal", "./package.json"].includes(subpath))
          .map((subpath) => name + subpath.slice(1)),
      );
    const counts = entries.map((entry) => `Object.keys(await import("${entry}")).length`);
    project.write("entries.ts", `console.log(JSON.stringify([${counts.join(",\n")}]));`);
    const loaded = JSON.parse(await compileAndRun(project, "entries"));
    expect(entries.filter((_, k) => loaded[k] > 0)).toEqual(entries);
  });
}

/** Bundles a fixture for a browser into bundle.js. Returns the files that went in. */
async function bundle({ folder }, entry) {
  const { metafile } = await build({
    absWorkingDir: folder,
    entryPoints: [entry],
    outfile: "bundle.js",
    bundle: true,
    format: "esm",
    platform: "browser",
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

describe("ks installed from its tarball alone", () => {
  const project = createProject("from tarball", COMMAND_FIXTURES);
  beforeAll(async () => {
    await project.install(tarballs["@ks/cli"]);
  });
  testCommand(project, "node_modules/@ks/cli");
});

describe("a project with only @ks/tuning and its dependencies", () => {
  const project = createProject("tuning only", ["own-cost.ts"]);
  const names = ["cost", "graph", "linalg", "tuning"];
  beforeAll(async () => {
    await project.install(...names.map((name) => tarballs[`@ks/${name}`]));
  });

  // Changes of the pair's lags differ by 0.6, so a⁴ + b⁴ is least at ∓0.3.
  function expectQuarticOptimum(printed) {
    const { lags, cost } = JSON.parse(printed);
    expect(lags[0]).toBeCloseTo(-0.3, 6);
    expect(lags[1]).toBeCloseTo(0.3, 6);
    expect(cost).toMatchObject({ name: "quartic", optimality: "searched" });
    expect(cost.value).toBeCloseTo(2 * 0.3 ** 4, 9);
  }

  test("compiles and runs with its own cost", async () => {
    expect(readdirSync(join(project.folder, "node_modules/@ks")).sort()).toEqual(names);
    expectQuarticOptimum(await compileAndRun(project, "own-cost"));
  });

  test("bundles for a browser without mathjs, HiGHS or plotting code", async () => {
    const inputs = await bundle(project, "own-cost.ts");
    expect(inputs).toContain("node_modules/@ks/tuning/dist/index.js");
    const heavy = /mathjs|ml-matrix|highs|plot|resvg|linkedom|\/d3/;
    expect(inputs.filter((path) => heavy.test(path))).toEqual([]);
    expectQuarticOptimum(await project.run("node", "bundle.js"));
  });
});

describe("a project with only the six core packages", () => {
  const project = createProject("core only", ["light-parts.ts", "weights.js"]);
  const names = ["cost", "graph", "integrators", "linalg", "nonlinear", "tuning"].map(
    (name) => `@ks/${name}`,
  );
  beforeAll(async () => {
    await project.install(...names.map((name) => tarballs[name]));
  });

  test("installs under 12 MB, in bytes and on a disk with blocks of 4 KiB", () => {
    const folder = join(project.folder, "node_modules");
    const sizes = readdirSync(folder, { recursive: true }).map((name) => {
      const entry = lstatSync(join(folder, name));
      return entry.isDirectory() ? 1 : entry.size;
    });
    const onDisk = sizes.reduce((sum, size) => sum + 4096 * Math.ceil(size / 4096), 0);
    expect(sizes.length).toBeGreaterThan(100);
    expect(onDisk).toBeLessThan(12e6);
  });

  testEntryPoints(project, names);

  test("has formulas, the dense route and graphology, in Node and bundled", async () => {
    const inNode = await compileAndRun(project, "light-parts");
    const { isGraph, edges, cost, dense } = JSON.parse(inNode);
    expect([isGraph, edges]).toEqual([true, 1]);
    expect(cost).toBeCloseTo(2 * Math.asin(0.3) ** 1.5, 9);
    expect(dense).toEqual([0, expect.closeTo(0.6, 12)]);
    await bundle(project, "light-parts.ts");
    expect(await project.run("node", "bundle.js")).toBe(inNode);
  });

  test("adjusts weights", async () => {
    expect(Number(await project.run("node", "weights.js"))).toBeCloseTo(0.3 / Math.sin(0.2), 9);
  });

  test.each([
    ["cost", /mathjs \d.*Apache License/s],
    ["tuning", /ml-matrix \d.*Permission is hereby granted/s],
  ])("has the notices of what @ks/%s bundles", (name, words) => {
    expect(project.read(`node_modules/@ks/${name}/dist/THIRD-PARTY-NOTICES.txt`)).toMatch(words);
  });
});

describe("a project with all the tarballs", () => {
  const project = createProject("all tarballs", ["two-clusters.ts", "heavy-parts.js"]);
  beforeAll(async () => {
    await project.install(...Object.values(tarballs));
  });

  test("tunes two clusters on a graphology graph", async () => {
    const { lags, verdict, maxError } = JSON.parse(await compileAndRun(project, "two-clusters"));
    expect(lags).toHaveLength(6);
    expect(verdict).toBe("stable");
    expect(maxError).toBeLessThan(1e-6);
  });

  testEntryPoints(project, Object.keys(tarballs));

  test("finds the workers, the solver of weights and the rasteriser without the command", async () => {
    const { statuses, weight, png, reproduced } = JSON.parse(
      await project.run("node", "heavy-parts.js"),
    );
    expect(statuses).toEqual(["ok", "ok"]);
    expect(weight).toBeCloseTo(0.3 / Math.sin(0.2), 9);
    expect(png).toBe("PNG");
    expect(reproduced).toBe(true);
  });
});
