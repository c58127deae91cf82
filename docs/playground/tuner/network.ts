import { type Host, type LoadedNetwork, loadNetwork } from "@ks/inputs";
import { parseAngle } from "@ks/io";
import { InputError } from "@ks/linalg";
import { counted } from "../format.js";
import { MOST } from "../limits.js";
import { isFile, type Scene, type Source, wordOf } from "../scene.js";

/** A host that knows one source's file, if it has one. It cannot import, so no code runs. */
export function hostOf(source: Source): Host | undefined {
  if (!isFile(source)) return undefined;
  return { exists: (path) => path === wordOf(source), read: async () => source.data };
}

/** The scene's network, if it is small enough to animate. */
export async function networkOf({ network: source, reading, seed }: Scene): Promise<LoadedNetwork> {
  if (!isFile(source)) checkSize(...plannedSize(source));
  const loaded = await loadNetwork(wordOf(source), { ...reading, seed, host: hostOf(source) });
  const { size, arcs, allToAllWeight } = loaded.network;
  checkSize(size, allToAllWeight === null ? arcs : 0);
  return loaded;
}

/** With a delay every arc is stored, also those of an all-to-all network. */
export function checkDelayable({ network }: LoadedNetwork): void {
  if (network.arcs <= MOST.arcs) return;
  throw new InputError(
    "too-large",
    `With a delay the playground takes up to ${counted(MOST.arcs, "arc")}. ` +
      "Set the delay to 0, or use the ks command.",
  );
}

/** What a generator would make, so that a word from a link cannot fill the memory. */
function plannedSize(word: string): [nodes: number, arcs: number] {
  const [name, list = ""] = word.split(":");
  const [first = 0, second = 0] = list.split(",").map(parseAngle);
  if (name === "grid") return [first * second, 0];
  if (name === "er") return [first, first * first * Math.min(second, 1)];
  return [first, first * second];
}

function checkSize(nodes: number, arcs: number): void {
  if (nodes <= MOST.nodes && arcs <= MOST.arcs) return;
  throw new InputError(
    "too-large",
    `The playground takes up to ${counted(MOST.nodes, "node")} and ` +
      `${counted(MOST.arcs, "arc")}. Use the ks command for this network.`,
  );
}
