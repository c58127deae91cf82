// The pinned releases, as tests read them.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export const RELEASES = readdirSync(import.meta.dirname)
  .filter((name) => /^\d+\.\d+\.\d+$/.test(name))
  .map((version) => {
    const path = (name) => join(import.meta.dirname, version, name);
    const read = (name) => readFileSync(path(name), "utf8");
    return { version, path, read, json: (name) => JSON.parse(read(name)) };
  });

if (RELEASES.length === 0)
  throw new Error("No release is pinned, so its tests would check nothing.");
