import type { Option } from "commander";
import { shellLine } from "./text.js";

/** A user's text in double quotes, or an option in backticks, with or without a value. */
const QUOTED_OR_OPTION = /"(?:[^"\\]|\\.)*"|`(\w+)(?:: ("(?:[^"\\]|\\.)*"|[^`"]+))?`/g;

/** A library's message, with those options that are among `flags` spelt as flags. */
export function spellFlags(message: string, flags: readonly Option[]): string {
  return message.replace(QUOTED_OR_OPTION, (whole, name?: string, value = "true") => {
    const named = flags.filter((flag) => flag.attributeName() === name);
    if (value === "false") {
      const opposite = flags.find(({ long }) => name && long === `--un${name}`);
      return (named.find(({ negate }) => negate) ?? opposite)?.long ?? whole;
    }
    const long = named.find(({ negate }) => !negate)?.long;
    if (!long) return whole;
    if (value === "true") return long;
    const isText = value.startsWith('"');
    return `${long} ${isText ? shellLine([value.slice(1, -1).replace(/\\(["\\])/g, "$1")]) : value}`;
  });
}
