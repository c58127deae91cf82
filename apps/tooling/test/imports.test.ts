import { join } from "node:path";
import { build } from "esbuild";
import { describe, expect, it } from "vitest";
import { importFaults } from "../imports.js";
import { LAYERS } from "../layers.js";

const manifest = { dependencies: { "@ks/linalg": "*", "@ks/graph": "*", "@ks/tuning": "*" } };

describe("the check of imports", () => {
  it.each([
    ["graph", 'import { tuneLinear } from "@ks/tuning";', /against the direction/],
    ["graph", 'import type { Tuning } from "@ks/tuning/internal";', /against the direction/],
    ["graph", 'await import("@ks/tuning");', /against the direction/],
    ["graph", 'export * from "../../tuning/src/index.js";', /outside its package/],
    ["graph", 'import "node:fs";', /not in a browser/],
    ["graph", 'import "mathjs";', /not among/],
    ["plot", 'import { ring } from "@ks/graph";', /only types/],
  ])("refuses in %s: %s", (name, text, fault) => {
    expect(importFaults(`${name}/src/a.ts`, text, manifest)).toEqual([
      expect.stringMatching(fault),
    ]);
  });

  it("lets only a bundled module import a development dependency", () => {
    const faults = (path) =>
      importFaults(path, 'import "mathjs";', { devDependencies: { mathjs: "*" } });
    expect(faults("cost/src/bundled/a.ts")).toEqual([]);
    expect(faults("cost/src/a.ts")).toEqual([expect.stringMatching(/not among/)]);
  });

  it("passes what the layers allow", () => {
    const text = 'import type { Network } from "@ks/graph"; import "./b.js";';
    expect(importFaults("plot/src/a.ts", text, manifest)).toEqual([]);
  });
});

describe("a browser that imports one package", () => {
  const light = Object.keys(LAYERS).filter((name) => !["sweep", "paper", "plot"].includes(name));
  it.each(light)("loads no heavy library with @ks/%s", async (name) => {
    const { metafile } = await build({
      entryPoints: [join(import.meta.dirname, `../../../packages/${name}/src/index.ts`)],
      ...{ bundle: true, write: false, metafile: true, format: "esm" },
      conditions: ["@ks/source"],
      // What is imported dynamically loads only when it is used.
      plugins: [
        {
          name: "static imports only",
          setup: (bundler) =>
            bundler.onResolve({ filter: /./ }, ({ kind }) =>
              kind === "dynamic-import" ? { external: true } : undefined,
            ),
        },
      ],
    });
    const loaded = Object.keys(metafile.inputs);
    expect(loaded.length).toBeGreaterThan(3);
    expect(
      loaded.filter((path) => /mathjs|fourier|highs|ml-matrix|observablehq|zip\.js/.test(path)),
    ).toEqual([]);
  });
});
