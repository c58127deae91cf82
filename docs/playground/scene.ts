import type { GridWords, LoadNetworkOptions } from "@ks/inputs";
import type { Method } from "@ks/tuning";

/** A file that the visitor opened, or that a link carried. */
export interface DataFile {
  readonly name: string;
  readonly data: Uint8Array;
}

/** The command's words, such as `ring:12`, or a file. */
export type Source = string | DataFile;

/** The command's flags for reading a network. */
export type Reading = Omit<LoadNetworkOptions, "host" | "seed" | "labels" | keyof GridWords>;

/** All that the visitor has chosen. It is what a link carries and what the command repeats. */
export interface Scene {
  readonly network: Source;
  readonly reading: Reading;
  readonly frequencies: Source;
  /** Dragged phases are in radians, in node order. */
  readonly target: Source | readonly number[];
  readonly coupling: number;
  readonly cost: string;
  readonly method: Method | "none";
  readonly seed: number;
  /** τ on every edge. 0 if it is left out. */
  readonly delay?: number;
  /** Whether the lags are tuned as if there were no delay, and then run with it. */
  readonly ignoreDelay?: boolean;
}

/** Whether a scene's lags are tuned without the delay that they meet. */
export function ignoresDelay({ delay, ignoreDelay, method }: Scene): boolean {
  return Boolean(delay && ignoreDelay) && method !== "none";
}

export const USUAL_FREQUENCIES = "uniform:-0.5,0.5";

export function isFile(source: Scene["target"]): source is DataFile {
  return typeof source === "object" && "data" in source;
}

export function isDragged(target: Scene["target"]): target is readonly number[] {
  return Array.isArray(target);
}

/** How the command names a source. `./` keeps an odd file name from passing for a flag or a word. */
export function wordOf(source: Source): string {
  if (!isFile(source)) return source;
  return /^[a-z_][\w-]*(\.\w+)+$/i.test(source.name) ? source.name : `./${source.name}`;
}

/** The scene on another network. Values that were given node by node do not carry over. */
export function withNetwork(scene: Scene, network: Source): Scene {
  const { frequencies, target } = scene;
  const fitsAny = (source: Scene["target"]) =>
    typeof source === "string" &&
    /^([^,:]+|(uniform|normal|lorentz|random|symmetric):.*)$/.test(source);
  return {
    ...scene,
    network,
    reading: {},
    frequencies: fitsAny(frequencies) ? frequencies : USUAL_FREQUENCIES,
    target: fitsAny(target) ? target : "sync",
  };
}

/** The scene read in another way. Dragged phases do not outlive a change of the nodes. */
export function withReading(scene: Scene, changes: Reading): Scene {
  const changesNodes = ["largestComponent", "variable", "format", "ends", "missing"].some(
    (name) => name in changes,
  );
  const target = changesNodes && isDragged(scene.target) ? "sync" : scene.target;
  return { ...scene, target, reading: { ...scene.reading, ...changes } };
}

const fileNumbers = new WeakMap<DataFile, number>();
let filesSeen = 0;

/** Equal for two scenes only if they have the same network. Two files may share a name. */
export function networkKey({ network, reading, seed }: Scene): string {
  if (!isFile(network)) return JSON.stringify([network, reading, seed]);
  if (!fileNumbers.has(network)) fileNumbers.set(network, filesSeen++);
  return JSON.stringify([fileNumbers.get(network), reading]);
}
