import { InputError, listLabels, withEdgeAttribute } from "@ks/graph";
import { scaledArcs } from "@ks/graph/internal";
import { type Keys, keys } from "@ks/linalg";
import { openFile } from "../containers/open.js";
import { Notes } from "../notes.js";
import { naming, quote } from "../refusals.js";
import { assemble } from "./assemble.js";
import { edgeQuantityOf, findName, isEdgeId, weightField } from "./choices.js";
import { matchNodes, placeValues } from "./edge-values.js";
import { readDraft } from "./read-draft.js";
import { mergeShifts, readValues } from "./shifts.js";
import {
  NETWORK_FORMATS,
  type NetworkFile,
  type Reading,
  type ReadNetworkOptions,
} from "./types.js";

const OPTIONS: Keys<ReadNetworkOptions> = keys(
  "name format directed symmetrize transpose variable weight edgeAttributes repeatedShifts",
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
    const { ordered = true, attributes = new Map(), fields = [], parts = [] } = draft;
    const edgeAttributes = [...new Set([...fields.filter((name) => !isEdgeId(name)), ...parts])];
    let network = assemble(draft, reading);
    for (const wanted of options.edgeAttributes ?? []) {
      const name = attributeNamed(wanted, edgeAttributes);
      const isField = fields.includes(name);
      // The notes of a second pass over the same rows are those of the first.
      const again: Reading = isField
        ? { ...reading, weight: name }
        : { ...reading, variable: name, weight: undefined, format: undefined, separate: true };
      const { repeatedShifts } = options;
      const quantity = repeatedShifts ? "shift" : (edgeQuantityOf(name) ?? "value");
      const valued = { ...again, quantity } as const;
      const values = await readValues(valued, (asked) => readDraft(file, asked));
      const nodes = isField ? undefined : matchNodes(values, false, { network, ordered });
      const merges = isField && repeatedShifts && repeatedShifts !== "equal";
      const factors = merges && mergeShifts(draft.edges, values, valued);
      network = withEdgeAttribute(network, wanted, placeValues(values, network, valued, nodes));
      if (!factors) continue;
      values.edges.weights.set(factors);
      network = scaledArcs(
        network,
        placeValues(values, network, valued).map((factor) => factor || 1),
      );
    }
    return { network, format, ...notes, ordered, attributes, edgeAttributes };
  });
}

/** The attribute that is meant, in any case, and with or without the path to it. */
function attributeNamed(wanted: string, candidates: readonly string[]): string {
  const nested = candidates.filter((name) => name.split(/[./]/).at(-1) === wanted);
  const name = candidates[findName(candidates, wanted)] ?? (nested.length === 1 && nested[0]);
  if (name) return name;
  throw new InputError(
    "unknown-attribute",
    `Beside the weights, its edges have no numbers called ${quote(wanted)}; they have ` +
      `${listLabels(candidates, 20)}. Name one of those, or give the values in a file. If that ` +
      'column was taken for the weights, use `weight: "none"`.',
    { candidates },
  );
}

function checkOptions({ format, symmetrize, directed, repeatedShifts }: ReadNetworkOptions): void {
  const check = (name: string, value: string | undefined, allowed: readonly string[]) => {
    if (value === undefined || allowed.includes(value)) return;
    throw new InputError(
      "bad-option",
      `There is no \`${name}\` ${quote(value)}. Use one of ${listLabels(allowed, allowed.length)}.`,
    );
  };
  check("format", format, NETWORK_FORMATS);
  check("symmetrize", symmetrize, ["mean", "max", "sum"]);
  check("repeatedShifts", repeatedShifts, ["equal", "phasor", "mean"]);
  if (symmetrize && directed) {
    throw new InputError(
      "bad-option",
      "`symmetrize` makes a network undirected. Leave out `directed: true`.",
    );
  }
}
