import { type Choice, choose, type Named } from "../network/choices.js";
import type { Draft } from "../network/types.js";
import { quote } from "../refusals.js";
import { nameKey } from "../text/table.js";
import type { Listing, Quantity, Request } from "./types.js";

const words = ([list]: TemplateStringsArray) => list.split(/\s+/);

/** What columns and variables are called, the likeliest first. */
const NAMES: Record<Quantity | "group" | "label", readonly string[]> = {
  frequency: words`frequency frequencies naturalfrequency freq freqs omega ω injection`,
  lag: words`lag lags phaselag alpha α frustration`,
  target: words`target targets targetphase phase phases phi φ theta θ angle`,
  weight: words`weight weights cost costs price`,
  inertia: words`inertia inertias mass masses`,
  damping: words`damping dampings`,
  group: words`group groups cluster clusters community module modularityclass class`,
  label: words`label labels node nodes nodelabel nodename name names region regions regionlabels roi
    bus vertex oscillator nodeid id`,
};

/** The parts that are named for this kind, the likeliest first. */
export function namedFor<T extends Named>(kind: keyof typeof NAMES, parts: readonly T[]): T[] {
  const keys = parts.map(({ name }) => nameKey(name));
  return NAMES[kind].flatMap((name) => parts[keys.indexOf(name)] ?? []);
}

/** The quantity that a name stands for. */
export function quantityNamed(name: string): keyof typeof NAMES | undefined {
  const key = nameKey(name);
  return (Object.keys(NAMES) as (keyof typeof NAMES)[]).find((kind) => NAMES[kind].includes(key));
}

/** The choice among `parts`: the user's, or else the one that is named for what is sought. */
export function valueChoice(parts: readonly Named[], request: Request): Choice {
  const kind = request.groups ? "group" : request.quantity;
  const fields = parts.map(({ name: path }) => ({ path, name: path.split(".").at(-1) as string }));
  const likeliest =
    (kind && namedFor(kind, fields)[0]) ?? fields.find(({ name }) => nameKey(name) === "value");
  // Fields of several structs, such as rest.omega and task.omega, are for the user to choose from.
  const twice = fields.some(
    ({ name, path }) => name === likeliest?.name && path !== likeliest.path,
  );
  return {
    sought: `list of ${request.groups ? "groups" : "numbers"} for ${request.labels.length} nodes`,
    wanted: request.column ?? (twice ? undefined : likeliest?.path),
    flag: "FILE#NAME",
  };
}

/** The column or variable that holds the values: the user's, one named for them, or the only one. */
export function chooseValues<T extends Named>(
  parts: readonly T[],
  fits: (part: T) => boolean,
  request: Request,
): T {
  const { column, groups, quantity, notes } = request;
  const choice = valueChoice(parts, request);
  const chosen = choose(parts, fits, choice);
  // "Frequency (Hz)" and "Frequency (rad/s)" are both named for the quantity.
  const alike = parts.filter(({ name }) =>
    column === undefined ? nameKey(name) === nameKey(chosen.name) : name === chosen.name,
  );
  if (alike.length > 1 && choice.wanted !== undefined) {
    return choose(alike, () => true, { ...choice, wanted: undefined });
  }
  const kind = quantityNamed(chosen.name);
  const otherQuantity = kind !== undefined && quantity !== undefined && kind !== quantity;
  if (
    column === undefined &&
    (otherQuantity || (choice.wanted === undefined && parts.length > 1))
  ) {
    notes.add(
      "value-field",
      `${quote(chosen.name)} was read as the ${groups ? "group" : (quantity ?? "value")} of each node.`,
    );
  }
  return chosen;
}

/** Whether so many values could be one per node, with or without the nodes that are dropped. */
export function fitsNodes(count: number, { labels, optional = [] }: Request): boolean {
  return count === labels.length || Math.abs(count - labels.length) === optional.length;
}

/** A node attribute of another network file. */
export function attributeListing(
  { labels, attributes = new Map() }: Draft,
  request: Request,
): Listing {
  const parts = [...attributes].map(([name, values]) => ({ name, values }));
  const { values } = chooseValues(parts, ({ name }) => quantityNamed(name) !== "label", request);
  return { labels, values };
}
