import { InputError, listLabels } from "@ks/graph";
import { findName } from "../network/choices.js";
import type { NetworkFile } from "../network/types.js";
import { naming, quote } from "../refusals.js";
import { matchGroups, matchValues } from "./match.js";
import type {
  Listing,
  NodeGroupsFile,
  NodeValuesFile,
  ReadValuesOptions,
  Request,
} from "./types.js";

/** A number per node, from text, a workbook, an array, JSON or a result of this toolkit. */
export function readNodeValues(
  data: Uint8Array | string,
  options: ReadValuesOptions,
): Promise<NodeValuesFile> {
  const request: Request = { ...options, groups: false, notes: [] };
  return naming(options.name, async () => matchValues(await readListing(data, request), request));
}

/** The name of a group per node, from the same files as {@link readNodeValues}. */
export function readNodeGroups(
  data: Uint8Array | string,
  options: ReadValuesOptions,
): Promise<NodeGroupsFile> {
  const request: Request = { ...options, groups: true, notes: [] };
  return naming(options.name, async () => matchGroups(await readListing(data, request), request));
}

async function readListing(data: Uint8Array | string, request: Request): Promise<Listing> {
  return (await import("./listing.js")).readListing(data, request);
}

/** The numbers in a node attribute of a network's file. Nodes in `optional` may lack one. */
export function attributeValues(
  file: NetworkFile,
  name: string,
  options: Pick<ReadValuesOptions, "optional"> = {},
): NodeValuesFile {
  const request = { ...options, labels: file.network.labels, groups: false, notes: [] };
  return matchValues(namedAttribute(file, name), request);
}

/** The groups in a node attribute of a network's file. Nodes in `optional` may lack one. */
export function attributeGroups(
  file: NetworkFile,
  name: string,
  options: Pick<ReadValuesOptions, "optional"> = {},
): NodeGroupsFile {
  const request = { ...options, labels: file.network.labels, groups: true, notes: [] };
  return matchGroups(namedAttribute(file, name), request);
}

function namedAttribute({ attributes }: NetworkFile, name: string): Listing {
  const candidates = [...attributes.keys()];
  const values = attributes.get(candidates[findName(candidates, name)]);
  if (values) return { values };
  throw new InputError(
    "unknown-attribute",
    `The nodes have no attribute ${quote(name)}; they have ${listLabels(candidates, 20)}. ` +
      "Name one that they have, or give the values in a file.",
    { candidates },
  );
}
