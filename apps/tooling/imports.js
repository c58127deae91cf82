// Holds the import directions between packages. Run as a script, it checks the repository.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix } from "node:path";
import ts from "typescript";
import { LAYERS, NODE_ONLY, TYPES_ONLY } from "./layers.js";

/** What is wrong with the imports of one file, such as `graph/src/index.ts`. */
export function importFaults(path, text, manifest) {
  const [own] = path.split("/");
  const importsOf = (code) =>
    ts.preProcessFile(code, true, true).importedFiles.map(({ fileName }) => fileName);
  const compiled = () =>
    ts.transpile(text, { module: ts.ModuleKind.ESNext, verbatimModuleSyntax: true });
  // bundle-libraries.js copies in what these modules import, so users do not install it.
  const declared = path.startsWith(`${own}/src/bundled/`)
    ? { ...manifest.devDependencies }
    : { ...manifest.dependencies, ...manifest.peerDependencies };
  const faultOf = (name) => {
    if (name.startsWith("#")) return null;
    if (name.startsWith(".")) {
      const inside = posix.join(path, "..", name).startsWith(`${own}/src/`);
      return inside ? null : "lies outside its package's source";
    }
    if (isBuiltin(name)) {
      return NODE_ONLY.some((folder) => path.startsWith(folder)) ? null : "is not in a browser";
    }
    const [, library, sibling] = /^(@ks\/([^/]+)|@[^/]+\/[^/]+|[^/]+)/.exec(name);
    if (sibling && !LAYERS[own]?.includes(sibling)) return "goes against the direction of imports";
    if (sibling && TYPES_ONLY.includes(own) && importsOf(compiled()).includes(name)) {
      return "may give this package only types";
    }
    return library in declared ? null : "is not among the package's dependencies";
  };
  return importsOf(text).flatMap((name) => {
    const fault = faultOf(name);
    return fault ? [`${path} imports ${name}, which ${fault}.`] : [];
  });
}

function checkRepository() {
  const root = join(import.meta.dirname, "../../packages");
  const read = (...path) => readFileSync(join(root, ...path), "utf8");
  const faults = [];
  let files = 0;
  for (const name of readdirSync(root).filter((name) => existsSync(join(root, name, "src")))) {
    const manifest = JSON.parse(read(name, "package.json"));
    if (!manifest.name.startsWith("@ks/")) continue;
    for (const file of readdirSync(join(root, name, "src"), { recursive: true })) {
      if (!file.endsWith(".ts") || file.startsWith("generated")) continue;
      const path = `${name}/src/${file.replaceAll("\\", "/")}`;
      faults.push(...importFaults(path, read(path), manifest));
      files++;
    }
  }
  console.log([...faults, `${files} files checked, ${faults.length} bad imports.`].join("\n"));
  process.exitCode = faults.length > 0 ? 1 : 0;
}

if (process.argv[1] === import.meta.filename) checkRepository();
