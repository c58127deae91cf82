// Runs after tsc in a package. Each module of src/bundled exports parts of a library, and its
// output is replaced by the code of those parts, with the licence notices beside it.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { thirdPartyNotices } from "./notices.js";

const NOTICES = "THIRD-PARTY-NOTICES.txt";
const { name } = JSON.parse(readFileSync("package.json", "utf8"));

const { metafile } = await build({
  entryPoints: readdirSync("src/bundled").map((file) => `src/bundled/${file}`),
  outdir: "dist/bundled",
  bundle: true,
  format: "esm",
  platform: "browser",
  target: "es2023",
  minify: true,
  banner: { js: `/*! Code of others. Its licences are in ${name}/dist/${NOTICES}. */` },
  metafile: true,
  logLevel: "warning",
});
writeFileSync(`dist/${NOTICES}`, thirdPartyNotices(name, metafile.outputs, process.cwd()));
