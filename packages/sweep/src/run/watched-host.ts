import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Host } from "@ks/inputs";
import { nodeHost } from "@ks/inputs/node";
import { InputError } from "@ks/linalg";
import { orNothing } from "../folder/disk.js";

/** The SHA-256 of each input, by the name that the experiment gives it. */
export type Digests = Readonly<Record<string, string>>;

export function digestOf(data: Uint8Array | string): string {
  return createHash("sha256").update(data).digest("hex");
}

/** Files of node values are read for each realisation. A large network is read only once anyway. */
const LARGEST_KEPT = 16 << 20;

/** A host that reports the digest of each file and plugin that it hands out. */
export function watchedHost(folder: string, report: (name: string, digest: string) => void): Host {
  const host = nodeHost({ directory: folder });
  const kept = new Map<string, Uint8Array>();
  const imported = new Map<string, Record<string, unknown>>();
  return {
    exists: (path) => kept.has(path) || imported.has(path) || host.exists(path),
    async read(path) {
      const known = kept.get(path);
      if (known) return known;
      if (path === "-" || !isFile(resolve(folder, path))) {
        throw new InputError(
          "cannot-read",
          `${JSON.stringify(path)} is not a plain file, and a sweep reads its inputs many times. ` +
            "Name a file.",
          { file: path },
        );
      }
      const bytes = await host.read(path);
      report(path, digestOf(bytes));
      if (bytes.length <= LARGEST_KEPT) kept.set(path, bytes);
      return bytes;
    },
    async importModule(name, kind) {
      const known = imported.get(name);
      if (known) return known;
      const locator = nodeHost({ directory: folder });
      const exports = await locator.importModule(name, kind);
      report(kind === "file" ? name : `plugin:${name}`, digestOfScripts(locator.files));
      imported.set(name, exports);
      return exports;
    },
  };
}

function isFile(path: string): boolean {
  return orNothing(() => statSync(path).isFile()) ?? false;
}

/** Whatever looks like a relative import. One too many does no harm. */
const RELATIVE_IMPORT = /\b(?:from|import|require)[\s(]*["'`](\.\.?\/[^"'`\n]+)["'`]/g;

/** One digest for these scripts and all that they import by a relative path. */
function digestOfScripts(entries: Iterable<string>): string {
  const scripts = new Set(entries);
  const digests: string[] = [];
  for (const script of scripts) {
    const source = readFileSync(script);
    digests.push(digestOf(source));
    for (const [, path] of source.toString().matchAll(RELATIVE_IMPORT)) {
      const file = resolve(dirname(script), path);
      const found = /\.[cm]?ts$/i.test(script)
        ? typeScriptCandidates(file).filter(isFile)
        : [file, `${file}.js`, `${file}/index.js`].filter(isFile).slice(0, 1);
      for (const imported of found) scripts.add(imported);
    }
  }
  return digestOf(digests.join());
}

/** TypeScript may leave out the extension of an import, or write `.js` for `.ts`. */
function typeScriptCandidates(file: string): string[] {
  const extensions = ["js", "mjs", "cjs", "ts", "mts", "cts", "json"];
  const completed = extensions.flatMap((end) => [`${file}.${end}`, `${file}/index.${end}`]);
  return [file, file.replace(/(\.[cm]?)js$/, "$1ts"), ...completed];
}
