import { dirname, resolve } from "node:path";
import { nodeHost } from "@ks/inputs/node";
import { decodeText } from "@ks/io";
import { InputError, KsError } from "@ks/linalg";
import { type Document, isMap, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import { checkExperiment } from "./check.js";
import type { Experiment } from "./types.js";

/** A checked experiment, and where its paths start. */
export interface ExperimentFile {
  /** With ranges written out and defaults filled in. If it sweeps `lags`, read it as `ExperimentInput`. */
  readonly experiment: Experiment;
  /** The folder of its file, as an absolute path. */
  readonly directory: string;
}

/** Enough for the longest list that a grid may have. */
const MOST_BYTES = 4 << 20;

/** Reads an experiment in YAML or JSON, and checks its keys and values. `-` is standard input. */
export async function readExperiment(path: string): Promise<ExperimentFile> {
  const host = nodeHost();
  const name = path === "-" ? "standard input" : path;
  if (!host.exists(path)) {
    const message = `There is no file ${JSON.stringify(path)}. Give an experiment in YAML or JSON.`;
    throw new InputError("missing-file", message, { file: path });
  }
  const bytes = await host.read(path);
  return { experiment: parseExperiment(bytes, name), directory: dirname(resolve(path)) };
}

export function parseExperiment(bytes: Uint8Array, name: string): Experiment {
  const refuse = (message: string, line?: number, code = "bad-experiment") =>
    new InputError(code, `${name}${line ? `, line ${line}` : ""}: ${message}`, { line });
  if (bytes.length > MOST_BYTES) {
    throw refuse("it is beyond the 4 MB of an experiment. Give the YAML file, not the network.");
  }
  try {
    const text = plainSpaces(decodeText(bytes));
    const lineCounter = new LineCounter();
    const lineAt = (offset = 0) => lineCounter.linePos(offset).line;
    const document = parseDocument(text, { lineCounter, prettyErrors: false, logLevel: "error" });
    const [fault] = [...document.errors, ...document.warnings];
    if (fault) {
      const line = lineAt(fault.pos[0]);
      const written = text.split("\n")[line - 1].trim().slice(0, 60);
      if (fault.code === "DUPLICATE_KEY") {
        throw refuse(`the key in "${written}" is given twice. Keep one.`, line, "repeated-key");
      }
      const cause =
        fault.code === "MULTIPLE_DOCS" ? "a second document begins" : fault.message.slice(0, 200);
      throw refuse(
        `"${written}" is not valid here (${cause}). Write one "key: value" on each line, with a ` +
          "space after the colon, and close every bracket and quote.",
        line,
      );
    }
    const lines = new Map<string, number>();
    for (const { key, offset, list } of entries(document, text)) {
      lines.set(key, lineAt(offset));
      if (!mayHoldDecimalCommas(list)) continue;
      throw refuse(
        `${key} is ${list.slice(0, 60)}, where a comma could be a decimal one. Write decimals ` +
          "with a point, and put a space after each comma between values.",
        lineAt(offset),
      );
    }
    return checkExperiment(document.toJS(), { name, lines }) as Experiment;
  } catch (thrown) {
    if (thrown instanceof KsError && thrown.code !== "unknown-format") throw thrown;
    // The parser throws for aliases that multiply or lead nowhere, and for endless nesting.
    const cause = (thrown as Error).message.replace(/\.$/, "");
    throw refuse(`it cannot be read (${cause}). Write its values out, in YAML or JSON.`);
  }
}

/** YAML forbids tabs as indentation, and web pages hand out no-break spaces. */
function plainSpaces(text: string): string {
  return text
    .replace(/\r\n?/g, "\n")
    .replace(/^[ \t\u00a0]+/gm, (indent) => indent.replace(/\t/g, "    ").replace(/\u00a0/g, " "))
    .replace(/[ \u00a0]+/g, (gap, at: number, all: string) =>
      // Inside a word, one may be part of a file's name.
      /[:,-]/.test(all[at - 1]) || /[#\n]/.test(all[at + gap.length] ?? "\n")
        ? " ".repeat(gap.length)
        : gap,
    );
}

/** Each top-level key with its place, and its value as it was written if that is a list. */
function* entries(document: Document, text: string) {
  if (!isMap(document.contents)) return;
  for (const { key, value } of document.contents.items) {
    if (!isScalar(key)) continue;
    const range = isSeq(value) && value.flow ? value.range : undefined;
    const list = range ? text.slice(range[0], range[1]).replace(/#.*/g, "") : "";
    yield { key: String(key.value), offset: key.range?.[0], list };
  }
}

/** `[0,5, 1,5]` is four numbers to YAML, but most likely two to its author. */
function mayHoldDecimalCommas(list: string): boolean {
  return /^[^"':.]*$/.test(list) && /\d,\d/.test(list) && /\d,\s|,0\d/.test(list);
}
