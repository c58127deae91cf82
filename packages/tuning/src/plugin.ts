import { InputError, KsError } from "@ks/linalg";

/** A user's cost, target or interaction, with the means to blame it by name. */
export interface Plugin {
  /** An error that names the plugin. `cause` continues the sentence. */
  fault(cause: string, thrown?: unknown): InputError;
  /** Calls the plugin's code, and turns whatever it throws into a fault. */
  call<T>(action: () => T): T;
}

/** Checks the shape that every plugin has: a name, and the function `member`. */
export function checkPlugin(
  kind: "cost" | "target" | "interaction",
  plugin: unknown,
  member: string,
): Plugin {
  const fields = (plugin ?? {}) as Record<string, unknown>;
  const { name } = fields;
  if (typeof name !== "string" || typeof fields[member] !== "function") {
    throw new InputError(
      "bad-plugin",
      `The ${kind}${typeof name === "string" && name ? ` "${name}"` : ""} is not an object with ` +
        `a name and the function ${member}. Write it as { name: "mine", ${member}(…) { … } }.`,
    );
  }
  const fault = (cause: string, thrown?: unknown) =>
    new InputError(
      "bad-plugin",
      `The ${kind} "${name}" ${cause}`,
      { plugin: name },
      { cause: thrown },
    );
  return {
    fault,
    call(action) {
      try {
        return action();
      } catch (thrown) {
        if (thrown instanceof KsError) throw thrown;
        const reason = thrown instanceof Error ? thrown.message : String(thrown);
        throw fault(
          `threw an error: ${reason.replace(/\.$/, "")}. Mend it, or use another.`,
          thrown,
        );
      }
    },
  };
}

/** What a plugin returned, in words. */
export function describeValue(value: unknown): string {
  if (value instanceof Promise) {
    // Nobody awaits it, and its rejection would end the process.
    value.catch(() => {});
    return "a promise (it must not be async)";
  }
  if (typeof value === "string") return `the text "${value}"`;
  return typeof value === "object" && value !== null ? "an object" : String(value);
}
