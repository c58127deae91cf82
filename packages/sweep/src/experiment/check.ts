import { parseAngle, parseNumber } from "@ks/io";
import { InputError } from "@ks/linalg";
import { nearestWord } from "@ks/linalg/internal";
import { countPoints } from "../grid.js";
import {
  EXPERIMENT_VERSION,
  KEYS,
  type Key,
  MOST_POINTS,
  MOST_RUNS,
  RANGE_KEYS,
  SPELLINGS,
} from "./definition.js";
import { type Refuse, settle, show } from "./settle.js";
import type { Experiment, Settings } from "./types.js";

/** Where an experiment came from, for messages. */
export interface Source {
  readonly name: string;
  readonly lines: ReadonlyMap<string, number>;
}

const RANGED = ["coupling", "noise", "speed", "delays", "lags", "shifts", "inertia", "damping"];

/** Names that other tools and the command's flags use for our keys. */
const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ["k", "coupling"],
  ["omega", "frequencies"],
  ["frequency", "frequencies"],
  ["method", "tuning"],
  ["graph", "network"],
  ["runs", "realisations"],
  ["repeats", "realisations"],
  ["trials", "realisations"],
  ["time", "duration"],
  ["sigma", "noise"],
  ["dt", "step"],
  ["tau", "delays"],
  ["velocity", "speed"],
  ["undirected", "directed: false"],
]);

/** Checks an experiment's keys and values, and brings it into its one spelling. Opens no file. */
export function checkExperiment(given: unknown, source?: Source): Settings {
  const name = source?.name ?? "The experiment";
  const refuse: Refuse = (code, key, message) => {
    const line = source?.lines.get(key);
    const place = line === undefined ? name : `${name}, line ${line}`;
    return new InputError(code, `${place}: ${message}`, line ? { key, line } : { key });
  };
  if (!isMap(given)) {
    throw new InputError(
      "bad-experiment",
      `${name} holds no keys. Write one on each line, starting with "network: karate".`,
    );
  }
  if (Number(given.version) > EXPERIMENT_VERSION) {
    const message = `it has version ${given.version}, and this ks reads ${EXPERIMENT_VERSION}.`;
    throw refuse("newer-format", "version", `${message} Update ks.`);
  }
  const checked: Record<string, unknown> = {};
  for (const [typed, value] of Object.entries(given)) {
    if (typed === "$schema" || value === undefined) continue;
    const key = SPELLINGS.get(typed) ?? typed;
    if (!Object.hasOwn(KEYS, key)) throw refuse("unknown-key", typed, unknownKey(typed));
    if (key in checked) throw refuse("repeated-key", typed, `${key} is given twice. Keep one.`);
    checked[key] = checkValue(typed, value, KEYS[key as keyof Experiment], refuse);
  }
  if (checked.network === undefined) {
    throw refuse("bad-experiment", "network", `there is no network. Give ${KEYS.network.wanted}.`);
  }
  const settings = settle(checked as unknown as Experiment, refuse);
  checkAgreement(settings, refuse);
  checkSize(settings, name);
  return settings;
}

function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function unknownKey(typed: string): string {
  const known = Object.keys(KEYS);
  const meant = SYNONYMS.get(typed.toLowerCase()) ?? nearestWord(typed, known);
  const remedy = meant ? `Did you mean "${meant}"?` : `The keys are ${known.join(", ")}.`;
  return `there is no key ${show(typed)}. ${remedy}`;
}

function checkValue(typed: string, given: unknown, key: Key, refuse: Refuse): unknown {
  const value = readNumerals(given, key);
  if (key.schema.safeParse(value).success) return value;
  const strange = isMap(value) && Object.keys(value).find((name) => !RANGE_KEYS.includes(name));
  if (strange && RANGED.includes(typed)) {
    const meant = nearestWord(strange, RANGE_KEYS);
    const remedy = meant ? `Did you mean "${meant}"?` : "Give from, to and count.";
    throw refuse("unknown-key", typed, `a range has no key ${show(strange)}. ${remedy}`);
  }
  const fits = (item: unknown) => key.schema.safeParse([item]).success;
  const items = Array.isArray(value) && value.some(fits);
  const culprit = items ? value.find((item) => !fits(item)) : value;
  const remedy = hint(typed, value, key) ?? `Give ${key.wanted}.`;
  const found = `${typed} ${items ? "holds" : "is"} ${show(culprit)}.`;
  throw refuse("bad-value", typed, `${found} ${remedy}`);
}

/** Numbers arrive as text when they are quoted, or typed with a typographic minus or as `pi/2`. */
function readNumerals(value: unknown, { numeral }: Key): unknown {
  const parse = numeral === "angle" ? parseAngle : parseNumber;
  const read = (item: unknown) =>
    (numeral && typeof item === "string" ? parse(item) : item) ?? item;
  if (Array.isArray(value) || value instanceof Float64Array) return Array.from(value, read);
  if (!isMap(value)) return read(value);
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, read(item)]));
}

function hint(typed: string, value: unknown, { choices, numeral }: Key): string | undefined {
  const items: unknown[] = Array.isArray(value) ? value : [value];
  const texts = items.filter((item) => typeof item === "string");
  const isSwept = [...RANGED, "tuning", "model"].includes(typed);
  if (numeral && texts.some((text) => /^-?\d+,\d+$/.test(text))) {
    return "Write decimals with a point, and no separator of thousands.";
  }
  if (isSwept && typeof value === "string" && value.includes(",")) {
    return "Put a list in square brackets.";
  }
  if (choices) {
    const wrong = texts.find((text) => !choices.includes(text));
    const meant = wrong && nearestWord(wrong, choices);
    return meant && `Did you mean "${meant}"?`;
  }
  if (numeral || !Array.isArray(value) || !items.some((item) => typeof item === "number")) {
    return undefined;
  }
  if (texts.some((text) => text.includes(":"))) {
    return 'In square brackets a comma ends a value, so put each in quotes, as in ["grid:3,4"].';
  }
  return ["frequencies", "target", "start"].includes(typed)
    ? "For a value per node, name a file or leave out the brackets: a list is for sweeping."
    : undefined;
}

/** A key that would have no effect is a misunderstanding, and must not pass in silence. */
function checkAgreement(settings: Settings, refuse: Refuse): void {
  const { tuning, target, minDecay, allowUnstable } = settings;
  const needs = (key: keyof Settings, met: boolean, what: string) => {
    if (met || settings[key] === undefined) return;
    throw refuse("bad-value", key, `${key} applies only to ${what}. Add one, or leave it out.`);
  };
  const exact = tuning.includes("exact");
  const grouped = target.some((word) => word.startsWith("clusters:"));
  needs("clusterPhases", grouped, "a target clusters:FILE");
  needs("maxLag", exact || tuning.includes("linear"), "the tunings linear and exact");
  for (const key of ["minDecay", "allowUnstable", "roots"] as const)
    needs(key, exact, "an exact tuning");
  const isLinear = tuning.includes("linear") || settings.model.includes("linear");
  if (isLinear && settings.interaction !== undefined) {
    const message =
      "the linear model has H(x) = x, and no place for another interaction. Leave out one of the two.";
    throw refuse("bad-value", "interaction", message);
  }
  needs("lengths", settings.speed !== undefined, "an experiment with a speed");
  if (settings.speed && settings.delays) {
    throw refuse("bad-value", "delays", "speed and delays both give the delays. Keep one.");
  }
  if (minDecay !== undefined && allowUnstable) {
    throw refuse("bad-value", "minDecay", "minDecay and allowUnstable contradict. Keep one.");
  }
}

function checkSize(settings: Settings, name: string): void {
  const points = countPoints(settings);
  const runs = points * settings.realisations;
  if (points <= MOST_POINTS && runs <= MOST_RUNS) return;
  throw new InputError(
    "too-large",
    `${name} asks for ${runs} runs at ${points} points. The limits are ${MOST_RUNS} runs and ` +
      `${MOST_POINTS} points. Sweep fewer values, or split it.`,
    { runs, points },
  );
}
