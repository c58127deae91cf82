import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "@ks/linalg";
import { fileError } from "./system-error.js";

/** Refuses, before any work, a path that cannot be written or that is one of `inputs` by any name. */
export function checkWritable(path: string, inputs: Iterable<string> = []): void {
  let present: Stats | undefined;
  try {
    present = statSync(path, { throwIfNoEntry: false });
    if (present?.isDirectory()) throw Object.assign(new Error(), { code: "EISDIR" });
    accessSync(present ? path : join(dirname(path), "/"), constants.W_OK);
  } catch (thrown) {
    throw fileError("write", path, thrown);
  }
  if (!present?.isFile()) return;
  for (const input of inputs) {
    const other = statSync(input, { throwIfNoEntry: false });
    if (other?.ino !== present.ino || other.dev !== present.dev) continue;
    throw new InputError(
      "overwrites-input",
      `${JSON.stringify(path)} is an input, and would be lost. Write to another file.`,
      { file: path },
    );
  }
}

/** Writes a file whole or not at all: under another name first, which then replaces it. */
export function writeAtomically(path: string, data: Uint8Array | string): void {
  let draft: string | undefined;
  try {
    const present = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe cannot be replaced.
    if (present && !present.isFile()) return void writeFileSync(path, data);
    const file = present ? realpathSync(path) : path;
    draft = join(dirname(file), `.ks-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    writeFileSync(draft, data, { flag: "wx", mode: present?.mode, flush: true });
    // The umask may have taken permissions away.
    if (present) chmodSync(draft, present.mode);
    renameSync(draft, file);
  } catch (thrown) {
    if (draft && existsSync(draft)) rmSync(draft);
    throw fileError("write", path, thrown);
  }
}
