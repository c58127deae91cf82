import { inspect } from "node:util";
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
import type { Experiment, NumberRange, Settings, Swept } from "./types.js";

/** Where an experiment came from, for messages. */
export interface Source {
  readonly name: string;
  readonly lines: ReadonlyMap<string, number>;
}

type Refuse = (code: string, key: string, message: string) => InputError;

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

function show(value: unknown): string {
  if (value === null) return "empty";
  if (typeof value === "string") return JSON.stringify(value.slice(0, 60));
  return inspect(value, { depth: 1, maxArrayLength: 6, maxStringLength: 40, breakLength: 1e3 });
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
  if (strange && (typed === "coupling" || typed === "noise")) {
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
  const isSwept = ["coupling", "noise", "tuning", "model"].includes(typed);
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
  return ["frequencies", "target", "lags", "start"].includes(typed)
    ? "For a value per node, name a file or leave out the brackets: a list is for sweeping."
    : undefined;
}

function settle(experiment: Experiment, refuse: Refuse): Settings {
  const { version: _, lags = 0, start = "random", ...rest } = experiment;
  const distinct = <T>(key: string, swept: Swept<T>): T[] => {
    const values = [swept].flat() as T[];
    const seen = new Set<T>();
    for (const value of values) {
      if (seen.has(value)) {
        throw refuse("bad-value", key, `${key} holds ${show(value)} twice. Give each value once.`);
      }
      seen.add(value);
    }
    return values;
  };
  const numbers = (key: string, given: Swept<number> | NumberRange) => {
    const isRange = typeof given === "object" && "from" in given;
    const values = isRange ? spread(given, (why) => refuse("bad-value", key, why)) : given;
    // −0 would not survive JSON.
    return distinct<number>(key, values).map((value) => value + 0);
  };
  const settings: Settings = {
    ...rest,
    network: distinct("network", rest.network),
    frequencies: distinct<string | number>("frequencies", rest.frequencies ?? 0).map(String),
    coupling: numbers("coupling", rest.coupling ?? 1),
    tuning: distinct("tuning", rest.tuning ?? "none"),
    model: distinct("model", rest.model ?? "nonlinear"),
    target: distinct("target", rest.target ?? "sync"),
    cost: distinct("cost", rest.cost ?? "l1"),
    noise: numbers("noise", rest.noise ?? 0),
    realisations: rest.realisations ?? 1,
    duration: rest.duration ?? 100,
    seed: (rest.seed ?? 1) + 0,
    lags: String(lags),
    start: String(start),
  };
  // Neither the order of keys nor a default that is written out makes another experiment.
  const isDefault = (key: string, value: unknown) =>
    (value === false && key !== "directed") ||
    (key === "integrator" && value === "auto") ||
    (key === "normalize" && value === "none");
  const entries = Object.keys(KEYS).map((key) => [key, settings[key as keyof Settings]] as const);
  return Object.fromEntries(
    entries.filter(([key, value]) => value !== undefined && !isDefault(key, value)),
  ) as Settings;
}

/** The values of a range, rounded to 14 digits so that a table shows 0.15 and not 0.15000000000000002. */
function spread(range: NumberRange, refuse: (why: string) => InputError): number[] {
  const { from, to, count, scale } = range;
  if (count === 1 && from !== to) {
    throw refuse(`one value cannot reach from ${from} to ${to}. Give a count of 2 or more.`);
  }
  if (scale === "log" && !(from > 0 && to > 0)) {
    throw refuse(`a log scale cannot reach from ${from} to ${to}. Give positive ends.`);
  }
  const last = count - 1;
  return Array.from({ length: count }, (_, k) => {
    if (k === 0 || k === last) return k === 0 ? from : to;
    const share = k / last;
    if (scale === "log") return Number((from * (to / from) ** share).toPrecision(14));
    const value = from * (1 - share) + to * share;
    // Digits count from the larger end, since near a change of sign the others are rounding errors.
    const lost = Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to)) / Math.abs(value)));
    return lost >= 14 ? 0 : Number(value.toPrecision(14 - Math.max(0, lost)));
  });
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
