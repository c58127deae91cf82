import type { Network } from "@ks/graph";
import { InputError } from "@ks/linalg";

/** The parts of the contract, by the names that errors carry as `rule`. */
export type Rule =
  | "throws"
  | "result"
  | "mutation"
  | "determinism"
  | "marginalPrices"
  | "minimizeOnLines"
  | "evaluateOnLines";

/** A plugin on trial, on one network if it sees any. */
export interface Watch {
  /** The error for a broken rule. `cause` continues the sentence. */
  breach(rule: Rule, cause: string): InputError;
  /** Calls the plugin, which must not throw, draw from `Math.random` or change the `lent` arguments. */
  call<T>(member: string, lent: Readonly<Record<string, unknown>>, action: () => T): T;
}

export function watchPlugin(
  kind: "cost" | "target" | "interaction",
  name: string,
  network?: Network,
): Watch {
  const breach = (rule: Rule, cause: string, thrown?: unknown) =>
    new InputError(
      "bad-plugin",
      `The ${kind} "${name}" breaks its contract${network ? ` on ${networkText(network)}` : ""}: ${cause}`,
      { plugin: name, rule },
      { cause: thrown },
    );
  const call: Watch["call"] = (member, lent, action) => {
    const before = structuredClone(lent);
    const { random } = Math;
    let drew = false;
    let result: ReturnType<typeof action>;
    Math.random = () => {
      drew = true;
      return random();
    };
    try {
      result = action();
    } catch (thrown) {
      const reason = thrown instanceof Error ? thrown.message : String(thrown);
      const remedy = network
        ? "If it is meant for certain networks only, pass those as `networks`, with their `attributes`."
        : "It must take every angle.";
      throw breach("throws", `${member} threw "${reason}". ${remedy}`, thrown);
    } finally {
      Math.random = random;
    }
    if (drew) {
      const remedy = kind === "target" ? "Use context.random." : `The ${kind} must not be random.`;
      throw breach("determinism", `${member} calls Math.random, which no seed repeats. ${remedy}`);
    }
    const changed = Object.keys(lent).find((key) => !isSame(lent[key], before[key]));
    if (changed) throw breach("mutation", `${member} changes ${changed}. Work on a copy.`);
    return result;
  };
  return { breach, call };
}

/** Whether two values hold the same, to any depth. */
export function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return Object.is(a, b);
  const [first, second] = [Object.values(a), Object.values(b)];
  return first.length === second.length && first.every((part, k) => isSame(part, second[k]));
}

/** The start of a list of numbers, for a message. */
export function listText(values: Float64Array): string {
  const shown = Array.from(values.subarray(0, 6), (value) => Number(value.toPrecision(6)));
  return `[${shown.join(", ")}${values.length > shown.length ? ", …" : ""}]`;
}

function networkText({ size, directed, strengths }: Network): string {
  const odd = strengths.find((strength) => strength <= 0);
  const remark = odd === undefined ? "" : `, one with a strength of ${odd}`;
  return `a ${directed ? "directed " : ""}network of ${size} nodes${remark}`;
}
