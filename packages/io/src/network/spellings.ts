// One node under two names: accents are merged, and other near twins are pointed out.
import type { Notes } from "../notes.js";
import { counted, quote } from "../refusals.js";
import type { Draft } from "./types.js";

const BEYOND_ASCII = /[\u0080-\uffff]/;

/** The label with its accents composed. macOS stores é as two code points, and others as one. */
export const composed = (label: string) => (BEYOND_ASCII.test(label) ? label.normalize() : label);

/** What is left of a label without its case, the width of its letters, blanks and a final point. */
export function looseKey(label: string): string {
  return label.normalize("NFKC").toLowerCase().trim().replace(/\.$/, "");
}

/** Finds the one label that a text stands for if it is typed loosely, and notes the first such. */
export function looseFinder(labels: readonly string[], notes: Notes) {
  let index: Map<string, number | undefined> | undefined;
  return (text: string): number | undefined => {
    if (!index) {
      index = new Map();
      for (const [node, key] of labels.map(looseKey).entries())
        index.set(key, index.has(key) ? undefined : node);
    }
    const node = index.get(looseKey(text));
    const isOther = node !== undefined && composed(text) !== composed(labels[node]);
    if (isOther && !notes.noteCodes.includes("loose-label"))
      notes.add("loose-label", `${quote(text)} was read as the node ${quote(labels[node])}.`);
    return node;
  };
}

/** The draft with composed labels, and with one node for those that differed only in that. */
export function settleSpellings(draft: Draft, notes: Notes): Draft {
  const { labels: written, edges } = draft;
  if (!written || draft.numbered) return draft;
  if (!hasTwins(written)) return { ...draft, labels: written.map(composed) };
  const firsts: number[] = [];
  const nodes = new Map<string, number>();
  const places = written.map((label, node) => {
    const key = composed(label);
    if (!nodes.has(key)) nodes.set(key, firsts.push(node) - 1);
    return nodes.get(key) as number;
  });
  // A label that stands twice as it is, is a fault that the network's own check names.
  if (new Set(written).size < written.length) return draft;
  const labels = [...nodes.keys()];
  noteTwins(labels, notes);
  if (labels.length === written.length) return { ...draft, labels };
  const example = quote(labels[places.find((place, node) => firsts[place] !== node) as number]);
  notes.add(
    "merged-accents",
    `Merged ${counted(written.length - labels.length, "label")} with one that only encodes its accents otherwise, such as ${example}.`,
  );
  edges.renumber((node) => places[node]);
  const attributes = new Map(
    [...(draft.attributes ?? [])].map(([name, values]) => [name, firsts.map((k) => values[k])]),
  );
  const absent = draft.absent?.map((node) => places[node]);
  return { ...draft, size: labels.length, labels, attributes, absent };
}

function noteTwins(labels: readonly string[], notes: Notes): void {
  const seen = new Map<string, string>();
  const twins: string[] = [];
  for (const label of labels) {
    const key = looseKey(label);
    const other = seen.get(key);
    if (other === undefined) seen.set(key, label);
    else twins.push(`${quote(other)} and ${quote(label)}`);
  }
  if (twins.length === 0) return;
  const more = twins.length > 1 ? `, as were ${counted(twins.length - 1, "more pair")}` : "";
  notes.add(
    "similar-labels",
    `${twins[0]} differ only in case, width, blanks or a final point, and were kept apart${more}. ` +
      "If they are one node, spell them alike.",
  );
}

/** Whether two labels may have one loose key. It compares hashes, as millions of keys take seconds. */
function hasTwins(labels: readonly string[]): boolean {
  const hashes = new Float64Array(labels.length);
  for (let node = 0; node < labels.length; node++) {
    const hash = hashOfPlain(labels[node]);
    hashes[node] = hash === NOT_PLAIN ? hashOfPlain(looseKey(labels[node]), true) : hash;
  }
  return hashes.sort().some((hash, k) => k > 0 && hash === hashes[k - 1]);
}

const NOT_PLAIN = -1;
const [SPACE, POINT, CAPITAL_A, CAPITAL_Z] = [32, 46, 65, 90];

/** 52 bits from the loose key of a label in ASCII without padding, or from a key as it is. */
function hashOfPlain(label: string, isKey = false): number {
  const last = label.charCodeAt(label.length - 1);
  if (!isKey && (label.charCodeAt(0) <= SPACE || last <= SPACE || last === POINT)) return NOT_PLAIN;
  let low = 0x811c9dc5;
  let high = 0;
  for (let k = 0; k < label.length; k++) {
    let code = label.charCodeAt(k);
    if (code > 127 && !isKey) return NOT_PLAIN;
    if (code >= CAPITAL_A && code <= CAPITAL_Z) code += 32;
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(high + code, 0x9e3779b1) ^ (high >>> 13);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}
