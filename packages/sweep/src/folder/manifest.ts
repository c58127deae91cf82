import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "@ks/inputs/node";
import { InputError } from "@ks/linalg";
import { checkExperiment } from "../experiment/check.js";
import type { Settings } from "../experiment/types.js";
import type { Digests } from "../run/watched-host.js";
import { namesIn, onDisk } from "./disk.js";

const MANIFEST = "sweep.json";
const KIND = "ks.sweep-folder";

/** Raise it when a record, the numbering of runs or what a seed draws changes. */
const VERSION = 1;

/** What makes two sweeps the same. It holds no absolute path of its own, so a folder can move. */
export interface Identity {
  readonly settings: Settings;
  readonly inputs: Digests;
}

interface Manifest extends Identity {
  /** False if ks 0.1.0 began the sweep, whose distances were not the least over all rotations. */
  readonly leastDistances: boolean;
}

/** A file that is being written, as `writeAtomically` names it too. */
export const DRAFT = /^\.ks-.*\.tmp$/;

/** What an empty folder may hold: our locks, and what file managers and file systems leave. */
const HARMLESS =
  /^(?:\.ks-lock@.*|\.nfs.*|\.DS_Store|Thumbs\.db|desktop\.ini|lost\+found|\.gitkeep)$/;

/** The sweep in a folder, or `null` if the folder is empty or not there. Any other is refused. */
export function readManifest(folder: string): Manifest | null {
  const names = onDisk(folder, () => namesIn(folder));
  const path = join(folder, MANIFEST);
  const place = JSON.stringify(folder);
  const foreign = (name: string) =>
    new InputError(
      "foreign-folder",
      `The folder ${place} holds ${JSON.stringify(name)} and is not a sweep's. ` +
        "Name a new or empty folder.",
      { folder },
    );
  if (!existsSync(path)) {
    const stranger = names.find((name) => !HARMLESS.test(name) && !DRAFT.test(name));
    if (stranger === undefined) return null;
    throw foreign(stranger);
  }
  const text = onDisk(folder, () => readFileSync(path, "utf8"));
  const version = new RegExp(`"format": *"${KIND}/(\\d+)"`).exec(text)?.[1];
  if (version === undefined) throw foreign(MANIFEST);
  if (Number(version) > VERSION) {
    throw new InputError(
      "newer-format",
      `The folder ${place} has version ${version}, and this ks reads ${VERSION}. Update ks.`,
      { folder, version: Number(version) },
    );
  }
  try {
    const { experiment, inputs, leastDistances = false } = JSON.parse(text);
    return { settings: checkExperiment(experiment), inputs: { ...inputs }, leastDistances };
  } catch (cause) {
    throw new InputError(
      "damaged-folder",
      `${MANIFEST} in ${place} is damaged. Restore it, or start again in another folder.`,
      { folder },
      { cause },
    );
  }
}

export function writeManifest(folder: string, { settings, inputs }: Identity): void {
  const manifest = {
    format: `${KIND}/${VERSION}`,
    experiment: settings,
    inputs,
    leastDistances: true,
  };
  const text = `${JSON.stringify(manifest, null, 2)}\n`;
  onDisk(folder, () => writeAtomically(join(folder, MANIFEST), text));
}

/** The manifest, if the folder already holds this sweep. One that holds anything else is refused. */
export function holds(folder: string, wanted: Identity): Manifest | null {
  const found = readManifest(folder);
  if (!found) return null;
  const [key] = differences(found.settings, wanted.settings);
  const [input] = differences(found.inputs, wanted.inputs);
  if (key === undefined && input === undefined) return found;
  const show = ({ settings }: Identity) => {
    const text = JSON.stringify(settings[key as keyof Settings]) ?? "left out";
    return text.length > 80 ? `${text.slice(0, 77)}...` : text;
  };
  const cause = key
    ? `${key} was ${show(found)} and is now ${show(wanted)}`
    : `${input} has changed since`;
  throw new InputError(
    "different-experiment",
    `The folder ${JSON.stringify(folder)} holds a different experiment: ${cause}. ` +
      "Undo the change to go on, or name another folder.",
    { folder, changed: key ?? input },
  );
}

function differences(a: object, b: object): string[] {
  const [left, right] = [a, b].map((fields) => new Map(Object.entries(fields)));
  return [...new Set([...left.keys(), ...right.keys()])].filter(
    (key) => JSON.stringify(left.get(key)) !== JSON.stringify(right.get(key)),
  );
}
