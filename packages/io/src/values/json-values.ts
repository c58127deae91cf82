import { InputError } from "@ks/graph";
import { cellOf, findGraph, readNodeLink, rowsOf } from "../formats/node-link.js";
import { Notes } from "../notes.js";
import { isObject, isOwnFormat, type JsonObject, parseJson } from "../text/json.js";
import { tableOfRows } from "../text/open-table.js";
import { attributeListing, chooseValues, fitsNodes, namedFor, valueChoice } from "./names.js";
import { tableListing } from "./table-values.js";
import type { Listing, Request } from "./types.js";

/** The fields by which a result says that its locked states depend on a further term of the equation. */
const TERMS = {
  delayRange: "delays",
  shiftRange: "shifts",
  dampingRange: "damping",
  interactionName: "interaction",
};

const isScalar = (value: unknown) => typeof value !== "object" || value === null;

/** Node values in JSON: a list, rows, records, an object by label, or lists beside their labels. */
export function jsonListing(bytes: Uint8Array, request: Request): Listing {
  const document = parseJson(bytes);
  if (Array.isArray(document)) return listListing(document, request);
  if (!isObject(document))
    throw new InputError("no-candidate", "It holds no list. Give a value per node.");
  const rows = rowsOf(document);
  if (rows) return listListing(rows, request);
  const own = isOwnFormat(document.format);
  for (const [field, term] of Object.entries(own && request.quantity === "lag" ? TERMS : {})) {
    const text = `These lags were found with \`${term}\`, and will not hold without. Give the same here.`;
    if (document[field]) request.notes.add(`tuned-with-${term}`, text);
  }
  if (!own && findGraph(document)) {
    const draft = readNodeLink(document, { weight: "none", notes: new Notes() });
    return attributeListing(draft, request);
  }
  const values = Object.values(document);
  if (!own && values.every(isScalar)) return { labels: Object.keys(document), values };
  // {"a": {"lag": 1}, "b": {"lag": 2}} has a record per node.
  if (
    values.every(isObject) &&
    request.labels.filter((label) => Object.hasOwn(document, label)).length > values.length / 2
  ) {
    return listListing(
      Object.entries(document).map(([label, record]) => ({ ...(record as JsonObject), label })),
      request,
    );
  }
  return fieldListing(document, own, request);
}

function listListing(list: readonly unknown[], request: Request): Listing {
  if (list.every(isScalar)) return { values: list };
  let rows = list.map((row) => (Array.isArray(row) ? row : [row]));
  if (list.every(isObject)) {
    const names = Object.keys(list[0]);
    rows = [names, ...list.map((record) => names.map((name) => record[name]))];
  }
  // Lines of the table are not lines of the file.
  const { labels, values } = tableListing(tableOfRows(rows.map((row) => row.map(cellOf))), request);
  return { labels, values };
}

/** An object of lists, as this toolkit writes, or of objects by label, as pandas writes. */
function fieldListing(document: JsonObject, own: boolean, request: Request): Listing {
  const fields = Object.entries(document).flatMap(([name, field]) =>
    isScalar(field) ? [] : [{ name, field, values: Object.values(field as object) }],
  );
  const named = namedFor("label", fields).find(({ values }) => values.every(isScalar));
  // A result without lags must not hand over its phases instead.
  if (own && request.quantity && valueChoice(fields, request).wanted === undefined) {
    throw new InputError(
      "no-candidate",
      `This ${document.format} result has no ${request.quantity} per node. Name one of its lists with FILE#NAME.`,
    );
  }
  const rest = fields.filter((field) => field !== named);
  const fits = ({ values }: (typeof fields)[number]) =>
    rest.length === 1 ||
    (values.every(isScalar) &&
      (named ? values.length === named.values.length : fitsNodes(values.length, request)));
  const { name, field, values } = chooseValues(rest, fits, request);
  if (!named)
    return Array.isArray(field)
      ? listListing(field, { ...request, column: undefined })
      : { labels: Object.keys(field as object), values };
  if (values.length === named.values.length) return { labels: named.values.map(String), values };
  throw new InputError(
    "wrong-length",
    `It has ${values.length} ${name} for ${named.values.length} labels. Give one for each.`,
    { expected: named.values.length, found: values.length },
  );
}
