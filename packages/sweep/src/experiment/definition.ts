import { INTEGRATORS } from "@ks/integrators";
import { NETWORK_FORMATS } from "@ks/io";
import * as z from "zod/mini";
import type { Experiment } from "./types.js";

export const EXPERIMENT_VERSION = 1;

/** A summary has a row for each point, and is held in memory. */
export const MOST_POINTS = 100_000;
export const MOST_RUNS = 10_000_000;

/** What a key takes. The checks and the published JSON Schema are both made from this. */
export interface Key {
  readonly schema: z.ZodMiniType;
  readonly meaning: string;
  /** Ends the sentence "Give …". */
  readonly wanted: string;
  /** How to read a number that was saved as text. */
  readonly numeral?: "number" | "angle";
  readonly choices?: readonly string[];
}

const word = z.string().check(z.minLength(1));
const positive = z.number().check(z.gt(0));
const nonNegative = z.number().check(z.gte(0));
const count = (most: number) => z.int().check(z.gte(1), z.lte(most));
const list = (item: z.ZodMiniType) => z.array(item).check(z.minLength(1));
const swept = (item: z.ZodMiniType) => z.union([item, list(item)]);

export const RANGE_KEYS = ["from", "to", "count", "scale"];

function sweptNumbers(
  meaning: string,
  item: z.ZodMiniType,
  wanted: string,
  [few, many] = ["0.1", "1"],
): Key {
  const range = z.strictObject({
    from: item,
    to: item,
    count: count(MOST_POINTS),
    scale: z.optional(z.enum(["linear", "log"])),
  });
  return {
    meaning,
    schema: z.union([item, list(item), range]),
    wanted:
      `${wanted}, a list such as [${few}, ${many}], or a range such as { from: ${few}, to: ${many}, count: 10 } ` +
      `with a count of up to ${MOST_POINTS} and, if you like, scale: log`,
    numeral: "number",
  };
}

function sweptWords(meaning: string, wanted: string): Key {
  return { meaning, schema: swept(word), wanted: `${wanted}, or a list of these` };
}

function choice(meaning: string, choices: readonly string[]): Key {
  return { meaning, schema: z.enum(choices), wanted: `one of ${choices.join(", ")}`, choices };
}

function sweptChoice(meaning: string, choices: readonly string[]): Key {
  const { schema, wanted } = choice(meaning, choices);
  return { meaning, schema: swept(schema), wanted: `${wanted}, or a list of these`, choices };
}

function number(meaning: string, schema: z.ZodMiniType, wanted: string): Key {
  return { meaning, schema, wanted, numeral: "number" };
}

function nodeValues(meaning: string, wanted: string): Key {
  return { meaning, schema: z.union([z.number(), word]), wanted };
}

const flag = (meaning: string): Key => ({ meaning, schema: z.boolean(), wanted: "true or false" });
const name = (meaning: string): Key => ({ meaning, schema: word, wanted: "a name" });

const EDGE_VALUES = "a number, a file with a matrix or a list of edges, or attr:NAME";
const NODE_VALUES = "a number, a file, or a distribution such as uniform:-1,1";
const NOT_NEGATIVE = "a number of 0 or more, a file, or a distribution such as uniform:1,2";

export const KEYS: Readonly<Record<keyof Experiment, Key>> = {
  version: number("The version of this format.", z.literal(EXPERIMENT_VERSION), "1"),
  network: sweptWords(
    "The network. A generator is drawn anew for each realisation.",
    "a file or a generator such as regular:100,4",
  ),
  frequencies: {
    meaning: "The natural frequencies. 0 by default.",
    schema: z.union([z.number(), word, list(word)]),
    wanted: `${NODE_VALUES}, or a list of files and distributions`,
  },
  coupling: sweptNumbers("The coupling K. 1 by default.", z.number(), "a number"),
  tuning: sweptChoice("How the lags are set. none by default.", [
    "none",
    "type2",
    "linear",
    "exact",
  ]),
  model: sweptChoice("The equations to simulate. nonlinear by default.", ["linear", "nonlinear"]),
  target: sweptWords(
    "The wanted pattern. sync by default.",
    "a target such as sync, random:0.5, clusters:FILE, signals:FILE, a file or a plugin",
  ),
  cost: sweptWords(
    "How a change of lags is priced. l1 by default.",
    "l1, l2, max, weighted:FILE, expr:FORMULA or a plugin",
  ),
  noise: sweptNumbers(
    "The strength of additive noise. 0 by default.",
    nonNegative,
    "a number of 0 or more",
  ),
  realisations: number(
    "How often everything random is drawn. 1 by default.",
    count(MOST_RUNS),
    `a whole number from 1 to ${MOST_RUNS}`,
  ),
  duration: number("The simulated time of a run. 100 by default.", positive, "a positive number"),
  seed: number("Seeds everything random. 1 by default.", z.int(), "a whole number"),
  lags: {
    ...sweptNumbers(
      "The lags before tuning, in radians. A number is the common lag of all nodes. 0 by default.",
      z.union([z.number(), word]),
      NODE_VALUES,
    ),
    numeral: "angle",
  },
  delays: sweptNumbers(
    "The delay of each arc. 0 by default.",
    z.union([nonNegative, word]),
    "a number of 0 or more, a time such as 5ms, a file or attr:NAME",
    ["0ms", "20ms"],
  ),
  lengths: nodeValues("The length of each arc. Its delay is length / speed.", EDGE_VALUES),
  speed: sweptNumbers(
    "The speed of conduction. Alone, it takes the lengths in the network's file.",
    z.union([positive, z.string().check(z.regex(/[mM]\/[sS]\s*$/))]),
    "a positive number or a speed such as 10m/s",
    ["5m/s", "20m/s"],
  ),
  shifts: {
    ...sweptNumbers(
      "The shift of each arc, in radians. 0 by default.",
      z.union([z.number(), word]),
      EDGE_VALUES,
    ),
    numeral: "angle",
  },
  inertia: sweptNumbers(
    "The inertia of each node. 0 by default.",
    z.union([nonNegative, word]),
    NOT_NEGATIVE,
  ),
  damping: sweptNumbers(
    "The damping of each node. 1 by default.",
    z.union([nonNegative, word]),
    NOT_NEGATIVE,
  ),
  interaction: sweptWords(
    "The function through which an arc pulls. sine by default.",
    "sine, expr:FORMULA in x or a plugin",
  ),
  startFrequency: nodeValues(
    "The rate at which all nodes turn before the start. By default the sum of the frequencies over that of the damping.",
    "a number, or a frequency such as 10Hz",
  ),
  start: nodeValues(
    "The first phases, in radians. random by default, and on a grid its power flow.",
    `random, ${NODE_VALUES}`,
  ),
  integrator: choice("The integrator. auto by default.", INTEGRATORS),
  step: number("The time step of rk4 and heun.", positive, "a positive number"),
  tolerance: number("The absolute error allowed in a step.", positive, "a positive number"),
  clusterPhases: {
    meaning: "The phases of the groups of each clusters: target.",
    schema: list(z.number()),
    wanted: "a list of angles in radians",
    numeral: "angle",
  },
  sampling: {
    meaning: "The samples per unit of time of each signals:FILE.",
    schema: z.union([positive, word]),
    wanted: "a rate such as 250 or 1/0.72",
  },
  band: {
    meaning: "The band of the rhythm in each signals:FILE, in cycles per unit of time.",
    schema: z.union([word, z.array(z.union([positive, word])).check(z.length(2))]),
    wanted: "its low and high edge, such as [8, 12]",
  },
  maxLag: {
    meaning: "A bound on the size of every lag of linear and exact.",
    schema: positive,
    wanted: "a positive angle in radians",
    numeral: "angle",
  },
  minDecay: number(
    "The least rate at which exact makes disturbances decay.",
    nonNegative,
    "a number of 0 or more",
  ),
  allowUnstable: flag("Lets exact take the cheapest lags even where they are unstable."),
  roots: choice("The roots that exact may take. By default all only where restoring ones fail.", [
    "restoring",
    "all",
  ]),
  directed: flag("Overrides what the network's file says of its direction."),
  symmetrize: choice("Makes the network undirected.", ["mean", "max", "sum"]),
  transpose: flag("Reverses every edge."),
  dropSelfLoops: flag("Removes self-loops."),
  largestComponent: flag("Keeps only the largest strongly connected component."),
  normalize: choice("Scales the weights. none by default.", ["none", "size", "strength", "max"]),
  format: choice("The format of the network's file.", NETWORK_FORMATS),
  variable: name("The variable, sheet or member to read from a file that holds several."),
  weight: name("The column or edge attribute that holds the weights, 1/NAME, or none."),
  ends: {
    meaning: "The columns of an edge's ends, by name or counted from 1.",
    schema: z.union([word, z.array(z.union([word, z.int()])).check(z.length(2))]),
    wanted: "two columns, such as [bus0, bus1] or [2, 3]",
  },
  missing: choice("Drops nodes without data, or reads missing cells as no edge.", ["drop", "zero"]),
  slice: number(
    "One matrix of a stack, counted from 1, or their mean.",
    z.union([z.int().check(z.gte(1)), z.literal("mean")]),
    "a whole number from 1, or mean",
  ),
  labels: name("A file with a name for each node, or attr:NAME."),
  grid: choice("Takes weights, shifts and frequencies from a MATPOWER case.", [
    "dc",
    "ac",
    "machines",
  ]),
  machines: name("For grid: machines, a file with rows of bus,reactance,H,D."),
  hertz: number(
    "The frequency of the machines' grid. 60 by default.",
    positive,
    "a positive number",
  ),
};

/** The same keys on the other side of the Atlantic. */
export const SPELLINGS: ReadonlyMap<string, keyof Experiment> = new Map([
  ["realizations", "realisations"],
  ["normalise", "normalize"],
  ["symmetrise", "symmetrize"],
]);

/** The JSON Schema of an experiment, with which editors complete and check the file. */
export function experimentSchema(): Record<string, unknown> {
  const metadata = z.registry<{ description: string }>();
  const shape: Record<string, z.ZodMiniType> = { $schema: z.optional(z.string()) };
  const spelt = [...SPELLINGS].map(([other, key]) => [other, KEYS[key]] as const);
  for (const [key, { schema, meaning, wanted }] of [...Object.entries(KEYS), ...spelt]) {
    shape[key] = key === "network" ? schema : z.optional(schema);
    metadata.add(shape[key], { description: `${meaning} Give ${wanted}.` });
  }
  const whole = z.strictObject(shape);
  return { title: "ks experiment", ...z.toJSONSchema(whole, { metadata, target: "draft-7" }) };
}
