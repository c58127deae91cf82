// Finds what a release's API report lists and today's source no longer offers.
import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "../workspace.js";
import { typeComparison } from "./compare-types.js";

/** Its node_modules has the libraries whose types our signatures name. */
const BESIDE_LIBRARIES = join(ROOT, "packages/graph");

const OPTIONS = {
  module: ts.ModuleKind.NodeNext,
  lib: ["lib.es2023.d.ts", "lib.dom.d.ts", "lib.dom.iterable.d.ts"],
  types: [],
  strict: true,
  customConditions: ["@ks/source"],
};

/** A page of the report as the `name` of its entry point and the `code` that declares it. */
export function entryOf(page) {
  return { name: /^# (.*)/.exec(page)[1], code: /^```ts\r?\n(.*)^```/ms.exec(page)[1] };
}

/** Each entry point's name with the path of its source. */
export function sourcesOf(packages) {
  return new Map(
    packages.flatMap(({ folder, manifest }) =>
      Object.entries(manifest.exports ?? {})
        .filter(([, targets]) => targets["@ks/source"])
        .map(([subpath, targets]) => [
          manifest.name + subpath.slice(1),
          join(folder, targets["@ks/source"]),
        ]),
    ),
  );
}

/** How the `sources` would break a program that was written against the released `entries`. */
export function lostExports(entries, sources) {
  const fileOf = (name) => `released${name.replace(/\W/g, "-")}`;
  const pathOf = (name) => join(BESIDE_LIBRARIES, `${fileOf(name)}.d.ts`).replaceAll("\\", "/");
  const released = new Map(
    entries.map(({ name, code }) => [
      pathOf(name),
      // The last line keeps what the report does not export from counting as exported.
      `${code.replace(/from '(@ks\/.*)'/g, (_, from) => `from './${fileOf(from)}.js'`)}\nexport {};`,
    ]),
  );
  const host = ts.createCompilerHost(OPTIONS);
  host.fileExists = (path) => released.has(path) || ts.sys.fileExists(path);
  host.readFile = (path) => released.get(path) ?? ts.sys.readFile(path);
  const program = ts.createProgram([...released.keys(), ...sources.values()], OPTIONS, host);
  const checker = program.getTypeChecker();
  const compare = typeComparison(checker, ({ fileName }) => released.has(fileName));

  const exportsOf = (path) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(path));
    const resolved = (symbol) =>
      symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    return new Map(checker.getExportsOfModule(module).map((each) => [each.name, resolved(each)]));
  };
  const faults = entries.flatMap(({ name: entry }) => {
    if (!sources.has(entry)) return [`${entry} is gone.`];
    const today = exportsOf(sources.get(entry));
    return [...exportsOf(pathOf(entry))].flatMap(([name, old]) => {
      const now = today.get(name);
      const meanings = [
        [ts.SymbolFlags.Value, checker.getTypeOfSymbol, "out"],
        // Whether a type goes in or comes out shows in the functions that use it.
        [ts.SymbolFlags.Type, checker.getDeclaredTypeOfSymbol, "either"],
      ];
      return meanings.flatMap(([meaning, typeOf, way]) => {
        if (!(old.flags & meaning)) return [];
        if (!(now?.flags & meaning)) return [`${entry} no longer exports ${name}.`];
        return compare(typeOf(old), typeOf(now), way, name);
      });
    });
  });
  return [...new Set(faults)];
}

/** The same for two pages of commands, as `commandsPage` writes them. */
export function lostFlags(releasedPage, page) {
  const today = commandsIn(page);
  return [...commandsIn(releasedPage)].flatMap(([usage, oldFlags]) => {
    const flags = today.get(usage);
    if (!flags) return [`${usage} is gone.`];
    const lost = [...oldFlags].flatMap(([name, old]) => {
      const now = flags.get(name);
      if (!now) return [`${name} is gone`];
      const refused =
        now.choices &&
        (old.choices ?? ["any value"]).filter((choice) => !now.choices.includes(choice));
      const rivals = now.rivals.filter((flag) => oldFlags.has(flag) && !old.rivals.includes(flag));
      return [
        old.takesValue !== now.takesValue && `${name} differs in whether it takes a value`,
        old.usual && old.usual !== now.usual && `${name} no longer has the ${old.usual}`,
        refused?.length > 0 && `${name} no longer takes ${refused.join(", ")}`,
        rivals.length > 0 && `${name} no longer goes with ${rivals.join(", ")}`,
      ].filter(Boolean);
    });
    const required = [...flags]
      .filter(([name, { required }]) => required && !oldFlags.get(name)?.required)
      .map(([name]) => `${name} has become required`);
    return [...lost, ...required].map((fault) => `${usage}: ${fault}.`);
  });
}

function commandsIn(page) {
  const sections = page.matchAll(/^## ([^\n]*)\n\n```text\n(.*?)\n```/gms);
  return new Map(
    [...sections].map(([, usage, lines]) => [usage, new Map(lines.split("\n").flatMap(flagsIn))]),
  );
}

/** Each spelling of the flag on a line, with its facts. */
function flagsIn(line) {
  const [, names, value, rest] = /^((?:-[\w-]+, )*-[\w-]+)( <.*?>)? *(.*)$/.exec(line);
  const facts = rest.split("; ");
  const flag = {
    takesValue: value !== undefined,
    required: facts.includes("required"),
    usual: facts.find((fact) => fact.startsWith("default ")),
    choices: facts.find((fact) => fact.includes(" | "))?.split(" | "),
    rivals: facts.find((fact) => fact.startsWith("not with "))?.match(/--[\w-]+/g) ?? [],
  };
  return names.split(", ").map((name) => [name, flag]);
}
