import { fromEdgeArrays } from "../build.js";
import { checkLimits } from "../limits.js";
import type { Network } from "../network.js";

/** Collects undirected, unweighted edges in typed arrays. */
export class EdgeBuffer {
  sources: Int32Array;
  targets: Int32Array;
  count = 0;

  constructor(
    private readonly size: number,
    expectedEdges: number,
  ) {
    checkLimits({ nodes: size, arcs: 2 * Math.ceil(expectedEdges) });
    this.sources = new Int32Array(Math.ceil(expectedEdges));
    this.targets = new Int32Array(this.sources.length);
  }

  add(source: number, target: number): void {
    if (this.count === this.sources.length) {
      this.sources = doubled(this.sources);
      this.targets = doubled(this.targets);
    }
    this.sources[this.count] = source;
    this.targets[this.count++] = target;
  }

  toNetwork(): Network {
    return fromEdgeArrays({
      size: this.size,
      sources: this.sources.subarray(0, this.count),
      targets: this.targets.subarray(0, this.count),
    });
  }
}

/** A copy of `array` with twice the room. */
export function doubled<T extends Int32Array | Uint32Array | Float64Array | Uint8Array>(
  array: T,
): T {
  const larger = new (array.constructor as new (length: number) => T)(2 * array.length);
  larger.set(array);
  return larger;
}
