import type { Notes } from "../notes.js";
import { checkLimits } from "../refusals.js";
import type { EdgeBuffer } from "./edge-buffer.js";
import type { Draft } from "./types.js";

/** `1.0` and `1.000e+00`, as NumPy writes a whole number, as `1`. Any other label as it is. */
export function wholeLabel(label: string): string {
  const float = /^-?\d+\.\d*e[+-]?\d+$|^-?\d+\.0*$|^\de\+\d\d$/i.test(label);
  return float && Number.isSafeInteger(Number(label)) ? String(Number(label)) : label;
}

/**
 * The nodes of a file that lists only edges. Until all are known, a node goes by a code: its label
 * if that is a natural number, which needs no lookup, or else a negative number.
 */
export class NodeNames {
  private readonly codes = new Map<string, number>();

  code(label: string): number {
    let code = this.codes.get(label);
    if (code === undefined) {
      if (/^(?:0|[1-9]\d{0,8})$/.test(label)) return Number(label);
      code = ~this.codes.size;
      checkLimits({ nodes: -code });
      this.codes.set(label, code);
    }
    return code;
  }

  /** The labels of the codes −1, −2, …. */
  written(): string[] {
    return [...this.codes.keys()];
  }

  /** Turns the codes in `edges` into indices: in numeric order if it exists, else as they appear. */
  draft(edges: EdgeBuffer): Draft {
    const numbers = renumberNaturals(edges);
    if (this.codes.size === 0) {
      return { size: numbers.length, labels: Array.from(numbers, String), numbered: true, edges };
    }
    const written = [...Array.from(numbers, String), ...this.codes.keys()];
    const place = (code: number) => (code < 0 ? numbers.length + ~code : code);
    if (written.every((label) => /^[+-]?\d{1,300}$/.test(wholeLabel(label)))) {
      const whole = written.map(wholeLabel);
      const values = Float64Array.from(whole, Number);
      const order = Int32Array.from(whole.keys()).sort(
        (a, b) => values[a] - values[b] || compareDigits(whole[a], whole[b]),
      );
      const labels: string[] = [];
      const indices = new Int32Array(whole.length);
      for (const at of order) {
        if (whole[at] !== labels.at(-1)) labels.push(whole[at]);
        indices[at] = labels.length - 1;
      }
      edges.renumber((code) => indices[place(code)]);
      return { size: labels.length, labels, edges };
    }
    const labels: string[] = [];
    const indices = new Int32Array(written.length).fill(-1);
    edges.renumber((code) => {
      const at = place(code);
      if (indices[at] < 0) indices[at] = labels.push(written[at]) - 1;
      return indices[at];
    });
    return { size: labels.length, labels, edges, ordered: false };
  }
}

/** Orders integers that are equal as doubles: those beyond 2⁵³, and spellings such as 7 and 007. */
function compareDigits(a: string, b: string): number {
  return Number(BigInt(a) - BigInt(b)) || a.length - b.length || Number(a > b) - Number(a < b);
}

/** Replaces each natural code by its rank, and returns those codes in rising order. */
function renumberNaturals(edges: EdgeBuffer): Int32Array {
  const { count, sources, targets } = edges;
  let largest = -1;
  for (let k = 0; k < count; k++) largest = Math.max(largest, sources[k], targets[k]);
  // A table by code is fastest, but a few large codes must not make it large.
  const ranks = largest < 8 * count ? new Int32Array(largest + 1) : undefined;
  const numbers = ranks ? markedCodes(edges, ranks) : sortedCodes(edges);
  checkLimits({ nodes: numbers.length });
  edges.renumber((code) => (code < 0 ? code : ranks ? ranks[code] : rankOf(code, numbers)));
  return numbers;
}

/** Also fills `ranks`. */
function markedCodes({ count, sources, targets }: EdgeBuffer, ranks: Int32Array): Int32Array {
  for (let k = 0; k < count; k++) {
    if (sources[k] >= 0) ranks[sources[k]] = 1;
    if (targets[k] >= 0) ranks[targets[k]] = 1;
  }
  const numbers = new Int32Array(ranks.reduce((sum, mark) => sum + mark, 0));
  for (let code = 0, rank = 0; code < ranks.length; code++) {
    if (ranks[code] === 0) continue;
    numbers[rank] = code;
    ranks[code] = rank++;
  }
  return numbers;
}

function sortedCodes({ count, sources, targets }: EdgeBuffer): Int32Array {
  const codes = new Int32Array(2 * count);
  codes.set(sources.subarray(0, count));
  codes.set(targets.subarray(0, count), count);
  return codes.sort().filter((code, k) => code >= 0 && code !== codes[k - 1]);
}

function rankOf(code: number, sorted: Int32Array): number {
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < code) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** "1" to "size". */
export function countedFromOne(size: number): string[] {
  return Array.from({ length: size }, (_, i) => String(i + 1));
}

/** `labels` if each node has its own, and otherwise `ids`. */
export function labelsOrIds(
  labels: readonly unknown[],
  ids: readonly string[],
  notes: Notes,
): readonly string[] {
  const given = labels.filter((label) => label != null && label !== "").map(String);
  if (new Set(given).size === ids.length) return given;
  if (given.length > 0)
    notes.add(
      "ids-as-labels",
      "Not every node has a label of its own, so the nodes go by their ids.",
    );
  return ids;
}
