import { InputError } from "@ks/linalg";
import { quoteLabels } from "@ks/linalg/internal";

/** "0" to "size − 1". */
export function numberedLabels(size: number): string[] {
  const labels = new Array<string>(size);
  for (let i = 0; i < size; i++) labels[i] = String(i);
  return labels;
}

/** A private copy of `labels` as strings, refused unless there is a distinct one for each node. */
export function checkedLabels(labels: readonly string[] | undefined, size: number): string[] {
  if (!labels) return numberedLabels(size);
  if (labels.length !== size) {
    throw new InputError(
      "wrong-length",
      `There are ${labels.length} labels for ${size} nodes. Give one label per node.`,
      { expected: size, found: labels.length },
    );
  }
  const copy = labels.map(String);
  // Rising numbers are distinct, which spares the largest networks a hash set.
  if (copy.every((label, i) => i === 0 || Number(copy[i - 1]) < Number(label))) return copy;
  const seen = new Set<string>();
  for (const label of copy) {
    if (seen.has(label)) {
      throw new InputError(
        "repeated-label",
        `Two nodes have the label ${listLabels([label])}. Give each node its own label.`,
        { label },
      );
    }
    seen.add(label);
  }
  return copy;
}

/** The first few labels, quoted for a message: `"a", "b" and 5 more`. */
export function listLabels(labels: readonly string[], most = 5): string {
  return quoteLabels(labels, most);
}

/** The index of the node with each of these labels. An unknown label is an error. */
export function nodeIndices(
  network: { readonly labels: readonly string[] },
  labels: readonly string[],
): number[] {
  const wanted = new Map(labels.map((label) => [String(label), -1]));
  network.labels.forEach((label, i) => {
    if (wanted.has(label)) wanted.set(label, i);
  });
  // Files are read with their accents composed, and a name may be typed without.
  for (const [label, index] of wanted) {
    if (index < 0 && label !== label.normalize())
      wanted.set(label, network.labels.indexOf(label.normalize()));
  }
  const unknown = [...wanted].filter(([, index]) => index < 0).map(([label]) => label);
  if (unknown.length > 0) {
    throw new InputError(
      "unknown-node",
      `The network has no node ${listLabels(unknown)}. ` +
        `Use one of its labels: ${listLabels(network.labels)}.`,
      { nodes: unknown },
    );
  }
  return labels.map((label) => wanted.get(String(label)) as number);
}
