import { readdirSync } from "node:fs";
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
    const { metafile } = await build({
      absWorkingDir: project.folder,
      entryPoints: ["own-cost.ts"],
      outfile: "bundle.js",
      bundle: true,
      format: "esm",
      platform: "browser",
      metafile: true,
    });
    const inputs = Object.keys(metafile.inputs);
    expect(inputs).toContain("node_modules/@ks/tuning/dist/index.js");
    const heavy = /mathjs|highs|plot|resvg|linkedom|\/d3/;
    expect(inputs.filter((path) => heavy.test(path))).toEqual([]);
    expectQuarticOptimum(await project.run("node", "bundle.js"));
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

  test("compiles and loads every public entry point", async () => {
    const entries = publicPackages().flatMap(({ manifest: { name, exports = {} } }) =>
      Object.keys(exports)
        .filter((subpath) => !["./internal", "./package.json"].includes(subpath))
        .map((subpath) => name + subpath.slice(1)),
    );
    const counts = entries.map((entry) => `Object.keys(await import("${entry}")).length`);
    project.write("entries.ts", `console.log(JSON.stringify([${counts.join(",\n")}]));`);
    const loaded = JSON.parse(await compileAndRun(project, "entries"));
    expect(entries.filter((_, k) => loaded[k] > 0)).toEqual(entries);
  });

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
