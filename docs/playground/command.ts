import { ignoresDelay, type Reading, type Scene, type Source, wordOf } from "./scene.js";

/** Where lags that ignore the delay wait for the simulation that has it. */
const UNDELAYED_LAGS = "undelayed-lags.csv";

/**
 * The line for a POSIX shell that repeats a scene. `target` stands in for dragged phases. Lags that
 * ignore the delay are only tuned by it: {@link delayedRun} is the second half.
 */
export function commandLine(scene: Scene, target: Source): string {
  const { cost, method, delay } = scene;
  const tuned = method !== "none";
  const delayed = delay ? ["--delays", String(delay)] : [];
  return lineOf(tuned ? "tune" : "simulate", scene, [
    ...(tuned ? ["--method", method, "--cost", cost, "--target", wordOf(target)] : []),
    ...(ignoresDelay(scene) ? ["--no-verify", "--out", UNDELAYED_LAGS] : delayed),
  ]);
}

/** The line that runs lags which ignore the delay, from the state that they were meant to hold. */
export function delayedRun(scene: Scene, collectiveFrequency: number, duration: number): string {
  return lineOf("simulate", scene, [
    ...["--delays", String(scene.delay), "--lags", UNDELAYED_LAGS],
    ...["--start", `${UNDELAYED_LAGS}#target`, "--start-frequency", String(collectiveFrequency)],
    ...["--duration", String(Math.ceil(duration))],
  ]);
}

function lineOf(command: string, scene: Scene, flags: readonly string[]): string {
  const { network, reading, frequencies, coupling, seed } = scene;
  const words = [
    ...["ks", command, wordOf(network)],
    ...readingFlags(reading),
    ...["--frequencies", wordOf(frequencies), "--coupling", String(coupling)],
    ...(seed === 1 ? [] : ["--seed", String(seed)]),
    ...flags,
  ];
  return words.map(shellWord).join(" ");
}

function readingFlags({ directed, ...others }: Reading): string[] {
  const flags = directed === undefined ? [] : [directed ? "--directed" : "--undirected"];
  for (const [name, value] of Object.entries(others)) {
    const flag = `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
    if (value === true) flags.push(flag);
    else if (value) flags.push(flag, String(value));
  }
  return flags;
}

/** The options that the page has a field for, or leaves to the command. It names them by their flags. */
const FIELDS =
  /^(?:directed|symmetrize|transpose|format|variable|weight|ends|missing|slice|labels|dropSelfLoops|largestComponent|normalize|frequencies|target|cost|coupling|method|seed|delays|lengths|speed|roots|grid)$/;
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
