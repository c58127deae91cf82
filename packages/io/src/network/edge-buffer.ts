import { LIMITS } from "@ks/graph";
import { doubled } from "@ks/graph/internal";
import { checkLimits, malformed, quote } from "../refusals.js";

/** What a file says of an edge's direction. */
export const UNSTATED = 0;
export const DIRECTED = 1;
export const UNDIRECTED = 2;
export type Direction = typeof UNSTATED | typeof DIRECTED | typeof UNDIRECTED;

/** The direction that a word such as Gephi's `Directed` or `Mutual`, or an arrow, stands for. */
export function directionNamed(word: string): Direction {
  if (/^(?:directed\.?|->|→)$/i.test(word)) return DIRECTED;
  return /^(?:undirected\.?|mutual|--)$/i.test(word) ? UNDIRECTED : UNSTATED;
}

/** The direction that a file's `directed` stands for. */
export function directionOfFlag(flag: string | undefined, line?: number): Direction {
  if (flag === undefined) return UNSTATED;
  if (/^(?:true|1)$/i.test(flag)) return DIRECTED;
  if (/^(?:false|0)$/i.test(flag)) return UNDIRECTED;
  throw malformed(`The value of directed is ${quote(flag)}, not 1, 0, true or false.`, line);
}

/** Edges in typed arrays that grow. Only the first `count` entries of each are in use. */
export class EdgeBuffer {
  count = 0;
  sources: Int32Array;
  targets: Int32Array;
  weights: Float64Array;
  directions: Uint8Array;

  /** Room that is never written costs no memory, so `expected` may be generous. */
  constructor(expected = 0) {
    const room = Math.min(LIMITS.arcs, Math.ceil(expected) + 64);
    this.sources = new Int32Array(room);
    this.targets = new Int32Array(room);
    this.weights = new Float64Array(room);
    this.directions = new Uint8Array(room);
  }

  add(source: number, target: number, weight: number, direction: Direction): void {
    const k = this.count++;
    if (k >= LIMITS.arcs) checkLimits({ arcs: this.count });
    if (k === this.sources.length) {
      this.sources = doubled(this.sources);
      this.targets = doubled(this.targets);
      this.weights = doubled(this.weights);
      this.directions = doubled(this.directions);
    }
    this.sources[k] = source;
    this.targets[k] = target;
    this.weights[k] = weight;
    this.directions[k] = direction;
  }

  /** Adds W[row][column], the pull of `column` on `row`, unless it is zero. */
  addEntry(row: number, column: number, weight: number): void {
    if (weight !== 0) this.add(column, row, weight, DIRECTED);
  }

  has(direction: Direction): boolean {
    return this.directions.subarray(0, this.count).includes(direction);
  }

  /** Removes the edges that fail the test. */
  keep(test: (source: number, target: number) => boolean): void {
    const { count, sources, targets, weights, directions } = this;
    this.count = 0;
    for (let k = 0; k < count; k++) {
      if (test(sources[k], targets[k]))
        this.add(sources[k], targets[k], weights[k], directions[k] as Direction);
    }
  }

  /** Replaces the ends of each edge, in the order in which they were added. */
  renumber(index: (node: number) => number): void {
    for (let k = 0; k < this.count; k++) {
      this.sources[k] = index(this.sources[k]);
      this.targets[k] = index(this.targets[k]);
    }
  }
}
