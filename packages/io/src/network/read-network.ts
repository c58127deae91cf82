import { InputError, listLabels } from "@ks/graph";
import { type Keys, keys } from "@ks/linalg";
import { openFile } from "../containers/open.js";
import { Notes } from "../notes.js";
import { naming, quote } from "../refusals.js";
import { assemble } from "./assemble.js";
import { weightField } from "./choices.js";
import { readDraft } from "./read-draft.js";
import {
  NETWORK_FORMATS,
  type NetworkFile,
  type Reading,
  type ReadNetworkOptions,
} from "./types.js";

const OPTIONS: Keys<ReadNetworkOptions> = keys(
  "name format directed symmetrize transpose variable weight",
);

/**
 * The network in a file of any of the {@link NETWORK_FORMATS}, which may be packed with gzip,
 * bzip2 or zip. An edge `a b` means that a drives b, and row i of a matrix holds the inputs of i.
 * What is wrong or ambiguous is refused with an `InputError`.
 */
export function readNetwork(
  data: Uint8Array | string,
  options: ReadNetworkOptions = {},
): Promise<NetworkFile> {
  return naming(options.name, async () => {
    checkOptions(options);
    const notes = new Notes(options, OPTIONS);
    const file = await openFile(data, {
      format: options.format,
      wanted: options.variable,
      flag: "`variable: NAME`",
      notes,
    });
    const reading: Reading = { ...options, variable: file.wanted, notes };
    const { format, draft } = await readDraft(file, reading);
    if (draft.matrix && reading.weight === "none") draft.edges.weights.fill(1);
    else if (draft.matrix) weightField(["weight"], reading);
    const { ordered = true, attributes = new Map() } = draft;
    return { network: assemble(draft, reading), format, ...notes, ordered, attributes };
  });
}

function checkOptions({ format, symmetrize, directed }: ReadNetworkOptions): void {
  const check = (name: string, value: string | undefined, allowed: readonly string[]) => {
    if (value === undefined || allowed.includes(value)) return;
    throw new InputError(
      "bad-option",
      `There is no \`${name}\` ${quote(value)}. Use one of ${listLabels(allowed, allowed.length)}.`,
    );
  };
  check("format", format, NETWORK_FORMATS);
  check("symmetrize", symmetrize, ["mean", "max", "sum"]);
  if (symmetrize && directed) {
    throw new InputError(
      "bad-option",
      "`symmetrize` makes a network undirected. Leave out `directed: true`.",
    );
  }
}
