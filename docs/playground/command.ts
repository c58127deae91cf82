import { type Reading, type Scene, type Source, wordOf } from "./scene.js";

/** The line for a POSIX shell that repeats a scene. `target` stands in for dragged phases. */
export function commandLine(scene: Scene, target: Source): string {
  const { network, reading, frequencies, coupling, cost, method, seed } = scene;
  const tuned = method !== "none";
  const words = [
    ...["ks", tuned ? "tune" : "simulate", wordOf(network)],
    ...readingFlags(reading),
    ...["--frequencies", wordOf(frequencies), "--coupling", String(coupling)],
    ...(seed === 1 ? [] : ["--seed", String(seed)]),
    ...(tuned ? ["--method", method, "--cost", cost, "--target", wordOf(target)] : []),
  ];
  return words.map(shellWord).join(" ");
}

function readingFlags({ directed, ...others }: Reading): string[] {
  const flags = directed === undefined ? [] : [directed ? "--directed" : "--undirected"];
  for (const [name, value] of Object.entries(others)) {
    const flag = `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
    if (value === true) flags.push(flag);
    else if (value) flags.push(flag, value);
  }
  return flags;
}

/** The options that the page has a field for. It labels them with their flags. */
const FIELDS =
  /^(?:directed|symmetrize|transpose|format|variable|weight|dropSelfLoops|largestComponent|normalize|frequencies|target|cost|coupling|method|seed)$/;
/** A user's text in double quotes, or an option in backticks, with or without a value. */
const QUOTED_OR_OPTION = /"(?:[^"\\]|\\.)*"|`(\w+)(?:: "?([^`"]+)"?)?`/g;

/** A library's message, with `weight: "none"` spelt as --weight none. */
export function spellFlags(message: string): string {
  return message.replace(QUOTED_OR_OPTION, (whole, name = "", value = "true") => {
    if (!FIELDS.test(name)) return whole;
    const setting = value === "true" || value === "false" ? value === "true" : value;
    return readingFlags({ [name]: setting }).join(" ") || whole;
  });
}

export function shellWord(word: string): string {
  return /^[\w+:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
