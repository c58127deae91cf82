import { parseAngle, parseMeasure, parseNumber } from "@ks/io";
import { InputError, KsError } from "@ks/linalg";
import { type Host, splitPart } from "./host.js";
import { afterPrefix } from "./words.js";

const SCRIPT = /\.[cm]?[jt]s$/i;

/** `PLUGIN#NAME:A,B`, whose arguments may hold a `#` or a `:` of their own. */
const CALL = /^(plugin:[^#]+|.+?\.[cm]?[jt]s)#([^#:/\\]+):(.*)$/is;

/**
 * The object that a script or `plugin:PACKAGE` exports, by default or as `#NAME`, or that the
 * exported function makes of `#NAME:A,B`. `undefined` if `text` names no plugin. It may be of any
 * kind, so its shape is checked where it is used.
 */
export async function loadPlugin<T>(text: string, host: Host | undefined): Promise<T | undefined> {
  const call = host?.exists(text) ? null : CALL.exec(text);
  const [source, member = "default", written] = call ? call.slice(1) : splitPart(text, host);
  const packageName = afterPrefix(source, "plugin");
  if (packageName === undefined && !SCRIPT.test(source)) return undefined;
  const refuse = (cause: string, thrown?: unknown) =>
    new InputError(
      "bad-plugin",
      `The plugin ${JSON.stringify(source)} ${cause}`,
      { plugin: source },
      { cause: thrown },
    );
  const run = async <Result>(action: () => Result, failure: string, remedy: string) => {
    try {
      return await action();
    } catch (thrown) {
      if (thrown instanceof KsError) throw thrown;
      const [reason] = String(thrown instanceof Error ? thrown.message : thrown).split("\n");
      throw refuse(`${failure}: ${reason.replace(/\.$/, "")}. ${remedy}`, thrown);
    }
  };
  const importModule = host?.importModule?.bind(host);
  if (!importModule) throw refuse("is code, which cannot run here. Use the ks command.");
  if (packageName === undefined && !host?.exists(source)) {
    throw refuse("is not there. Check the path.");
  }
  const exports = await run(
    () => importModule(packageName ?? source, packageName === undefined ? "file" : "package"),
    "did not load",
    "Mend it, or use another.",
  );
  const exported = Object.hasOwn(exports, member) ? exports[member] : undefined;
  const which = member === "default" ? "default export" : `export "${member}"`;
  if (typeof exported === "function") {
    const values = written ? written.split(",").map(argumentOf) : [];
    const given = values.includes(undefined) ? values.indexOf(undefined) : values.length;
    if (given < exported.length) {
      throw refuse(
        `has a function as its ${which}, which takes ${exported.length} and was given ` +
          `${given} arguments. If it makes a plugin, write them as in ${source}#${member}:A,B, ` +
          'or give its parameters defaults. Otherwise export an object { name: "mine", … }.',
      );
    }
    if (values.length > exported.length && takesOnlyItsLength(String(exported))) {
      throw refuse(
        `has a function as its ${which}, which takes ${exported.length} and was given ${values.length} ` +
          "arguments. Commas part the arguments, so write decimals with a point.",
      );
    }
    const shown = `${member}(${values.map((value) => JSON.stringify(value)).join(", ")})`;
    const made = await run(() => exported(...values), `failed in ${shown}`, "Check the arguments.");
    if (isNamed(made)) return made as T;
    throw refuse(`got no object with a name from ${shown}. Return { name: "mine", … }.`);
  }
  if (isNamed(exported)) {
    if (written === undefined) return exported as T;
    throw refuse(
      `has an object as its ${which}, which takes no arguments. Leave out ":${written}", or ` +
        "export a function that returns the object.",
    );
  }
  const others = Object.keys(exports).filter((name) => name !== member && name !== "default");
  throw refuse(
    `has no ${which} that is an object with a name. Write export default { name: "mine", … }` +
      `${others.length > 0 ? `, or pick an export, as in ${source}#${others[0]}` : ""}.`,
  );
}

/** From a function's source: whether its parameters are plain names, without defaults or a rest. */
function takesOnlyItsLength(source: string): boolean {
  const isPlain = /^(?:async\s+)?(?:[\w$]+\s*=>|[\w$\s]*\([\w$\s,]*\))/.test(source);
  return isPlain && !/\barguments\b|\[native code\]/.test(source);
}

function isNamed(value: unknown): boolean {
  return typeof value === "object" && value !== null && "name" in value;
}

/** A number as every flag reads it, `1/2`, `pi/2` and `50Hz` included, or else the text. Quotes keep text, and a gap takes the default. */
function argumentOf(written: string): number | string | undefined {
  const text = written.trim();
  if (text === "") return undefined;
  const [top, bottom, ...rest] = text.split("/").map(parseNumber);
  if (top !== undefined && bottom && rest.length === 0) return top / bottom;
  const quoted = /^(["'])(.*)\1$/s.exec(text);
  return quoted?.[2] ?? parseMeasure(text)?.value ?? parseAngle(text) ?? text;
}
