import { harmonicsOf, type Interaction } from "../interaction.js";
import { checkPlugin } from "../plugin.js";
import { watchPlugin } from "./watch.js";

/**
 * Throws an `InputError` with the code `bad-plugin` and the broken `rule`, unless the interaction
 * gives a finite number for every angle, the same each time, has the `period` 2π, and has the
 * `smoothness` that its harmonics need.
 */
export function assertInteractionContract(interaction: Interaction): void {
  checkPlugin("interaction", interaction, "evaluate");
  const { name } = interaction;
  const { call } = watchPlugin("interaction", name);
  harmonicsOf({ name, evaluate: (x) => call("evaluate", {}, () => interaction.evaluate(x)) });
}
