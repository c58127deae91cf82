import { inspect } from "node:util";
import type { TermWords } from "@ks/inputs";
import type { InputError } from "@ks/linalg";
import { amountOf, UNITS, wordOf } from "./amounts.js";
import { KEYS } from "./definition.js";
import type { ExperimentInput, NumberRange, Settings, Swept } from "./types.js";

/** Makes the error for a key, with its place in the experiment's file. */
export type Refuse = (code: string, key: string, message: string) => InputError;

export function show(value: unknown): string {
  if (value === null) return "empty";
  if (typeof value === "string") return JSON.stringify(value.slice(0, 60));
  return inspect(value, { depth: 1, maxArrayLength: 6, maxStringLength: 40, breakLength: 1e3 });
}

/** Brings an experiment whose values have the right types into its one spelling. */
export function settle(experiment: ExperimentInput, refuse: Refuse): Settings {
  const { version: _, lags = 0, start, ...rest } = experiment;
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
  const words = (key: string, given: Swept<number | string> | NumberRange) => {
    const all =
      typeof given === "object" && "from" in given
        ? numbers(key, given)
        : distinct(key, given).map((word) => (typeof word === "number" ? word + 0 : word));
    return all.length > 1 ? all : String(all[0]);
  };
  const term = (key: keyof TermWords) =>
    rest[key] === undefined ? undefined : words(key, rest[key]);
  const settings: Settings = {
    ...rest,
    network: distinct("network", rest.network),
    frequencies: distinct<string | number>(
      "frequencies",
      rest.frequencies ?? (rest.grid ? "attr:injection" : 0),
    ).map(String),
    coupling: numbers("coupling", rest.coupling ?? 1),
    tuning: distinct("tuning", rest.tuning ?? "none"),
    model: distinct("model", rest.model ?? "nonlinear"),
    target: distinct("target", rest.target ?? "sync"),
    cost: distinct("cost", rest.cost ?? "l1"),
    noise: numbers("noise", rest.noise ?? 0),
    realisations: rest.realisations ?? 1,
    duration: rest.duration ?? 100,
    seed: (rest.seed ?? 1) + 0,
    lags: words("lags", lags),
    shifts: term("shifts"),
    inertia: term("inertia"),
    damping: term("damping"),
    interaction: term("interaction") as Settings["interaction"],
    start: String(start ?? (rest.grid ? "attr:angle" : "random")),
    speed: amounts("speed", rest.speed, refuse),
    delays: amounts("delays", rest.delays, refuse),
    lengths: rest.lengths?.toString(),
    sampling: rest.sampling?.toString(),
    band: rest.band?.toString().replaceAll(" ", ""),
    ends: rest.ends?.toString(),
    startFrequency: rest.startFrequency?.toString(),
  };
  // Neither the order of keys nor a default that is written out makes another experiment.
  const isDefault = (key: string, value: unknown) =>
    (value === false && key !== "directed") ||
    (key === "delays" && settings.delays?.every((word) => amountOf(word)?.value === 0)) ||
    (key === "hertz" && value === 60) ||
    (key === "shifts" && value === "0") ||
    (key === "interaction" && value === "sine") ||
    // Machines bring inertia and damping of their own.
    (rest.grid !== "machines" && value === { inertia: "0", damping: "1" }[key]) ||
    (key === "integrator" && value === "auto") ||
    (key === "normalize" && value === "none");
  const entries = Object.keys(KEYS).map((key) => [key, settings[key as keyof Settings]] as const);
  return Object.fromEntries(
    entries.filter(([key, value]) => value !== undefined && !isDefault(key, value)),
  ) as Settings;
}

/** The values of a key with a unit. Delays may also be named, by a file or an attribute. */
function amounts(
  key: keyof typeof UNITS,
  given: ExperimentInput[typeof key],
  refuse: Refuse,
): (number | string)[] | undefined {
  if (given === undefined) return undefined;
  const refusal = (why: string) => refuse("bad-value", key, why);
  const checked = (word: number | string) => {
    const amount = amountOf(word);
    const fits = amount
      ? ["", UNITS[key]].includes(amount.unit) &&
        (key === "speed" ? amount.value > 0 : amount.value >= 0)
      : key === "delays";
    if (fits) return amount;
    throw refusal(`${key} holds ${show(word)}. Give ${KEYS[key].wanted}.`);
  };
  if (typeof given === "object" && "from" in given) {
    const [from, to] = [given.from, given.to].map(checked);
    // A bare 0 is 0 in any unit.
    if (!from || !to || (from.unit !== to.unit && from.value !== 0 && to.value !== 0)) {
      throw refusal(
        `a range cannot reach from ${show(given.from)} to ${show(given.to)}. ` +
          `Give two numbers, both bare or both in ${UNITS[key]}.`,
      );
    }
    const values = spread({ ...given, from: from.written, to: to.written }, refusal);
    return amounts(
      key,
      values.map((value) => wordOf(value, from.unit || to.unit)),
      refuse,
    );
  }
  const seen = new Set<number | string>();
  return [given].flat().map((word) => {
    const amount = checked(word);
    if (seen.has(amount?.value ?? word)) {
      throw refusal(`${key} holds ${show(word)} twice. Give each value once.`);
    }
    seen.add(amount?.value ?? word);
    return amount ? wordOf(amount.written, amount.unit) : word;
  });
}

/** The values of a range, rounded to 14 digits so that a table shows 0.15 and not 0.15000000000000002. */
function spread(range: NumberRange, refuse: (why: string) => InputError): number[] {
  const { from, to, count, scale } = range;
  if (typeof from !== "number" || typeof to !== "number") {
    throw refuse(`a range cannot reach from ${show(from)} to ${show(to)}. Give two numbers.`);
  }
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
