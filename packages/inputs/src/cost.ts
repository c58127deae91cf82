import { absolute, type CostFunction, largest, squared, weighted } from "@ks/cost";
import { gatherNotes, InputError, type Noted, unknownKeys } from "@ks/linalg";
import { MATCH_KEYS, type MatchOptions } from "./matching.js";
import type { LoadedNetwork } from "./network.js";
import { loadPlugin } from "./plugin.js";
import { listedValues } from "./values.js";
import { afterPrefix } from "./words.js";

/** A cost for the loaded network. */
export interface LoadedCost extends Noted {
  readonly cost: CostFunction;
}

/** The cost that `text` names: `l1`, `l2`, `max`, `weighted:FILE`, `expr:FORMULA` or a plugin. */
export async function loadCost(
  text: string,
  loaded: LoadedNetwork,
  options: MatchOptions = {},
): Promise<LoadedCost> {
  const unknown = unknownKeys("options", options, MATCH_KEYS);
  const weights = afterPrefix(text, "weighted");
  if (weights !== undefined) {
    const remedy = "Give a file with a weight for each node.";
    const read = await listedValues(weights, loaded, { ...options, quantity: "weight" }, remedy);
    return { cost: weighted(read.values), ...gatherNotes(unknown, read) };
  }
  const formula = afterPrefix(text, "expr");
  const cost =
    formula === undefined
      ? ([absolute, squared, largest].find(({ name }) => name === text) ??
        (await loadPlugin<CostFunction>(text, options.host)))
      : (await import("@ks/cost/expression")).expressionCost(formula, {
          labels: loaded.whole.labels,
          attributes: Object.fromEntries(loaded.file?.attributes ?? []),
        });
  if (cost) return { cost, ...unknown };
  throw new InputError(
    "bad-cost",
    `There is no cost ${JSON.stringify(text)}. Give l1, l2, max, weighted:FILE, expr:FORMULA, ` +
      "a .js, .mjs or .ts file, or plugin:PACKAGE.",
  );
}
