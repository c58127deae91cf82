import { InputError, type SparseMatrix } from "@ks/linalg";
import { isSymmetric } from "@ks/linalg/internal";
import { listLabels } from "./labels.js";
import { checkLimits } from "./limits.js";

/** A weighted, directed, signed network with loops. Nothing changes it; nor may you change its arrays. */
export interface Network {
  /** The number of nodes. */
  readonly size: number;
  /** A distinct name for each node. Arrays of node values follow this order. */
  readonly labels: readonly string[];
  /** W, where W_ij is the pull of j on i: a row lists a node's inputs. */
  readonly weights: SparseMatrix;
  /** s_i = Σ_j W_ij. */
  readonly strengths: Float64Array;
  /** The number of non-zero entries of W. An undirected edge is two, and a loop is one. */
  readonly arcs: number;
  /** Whether W ≠ Wᵀ. */
  readonly directed: boolean;
  /**
   * For a network from `complete`, the weight between any two different nodes, else `null`.
   * Such a network stores no edges until its `weights` are read.
   */
  readonly allToAllWeight: number | null;
  /**
   * Numbers on the arcs by name, such as lengths, in the order of `weights.values`, with NaN where an
   * arc has none. The two arcs of an undirected edge may differ. Absent if there are none.
   */
  readonly edgeAttributes?: ReadonlyMap<string, Float64Array>;
}

/** Wraps a matrix and labels that nobody else holds. */
export function storedNetwork(
  labels: readonly string[],
  weights: SparseMatrix,
  directed = !isSymmetric(weights),
): Network {
  const { size, rowStarts, values } = weights;
  if (size === 0) {
    throw new InputError("empty-network", "The network has no nodes. Give at least one edge.");
  }
  const strengths = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    let sum = 0;
    let magnitude = 0;
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      sum += values[k];
      magnitude += Math.abs(values[k]);
    }
    if (!Number.isFinite(magnitude)) {
      throw new InputError(
        "bad-weight",
        `The weights into node ${listLabels([labels[i]])} add up to ${magnitude}. ` +
          "Give each edge a finite weight, and scale very large ones down.",
        { node: labels[i] },
      );
    }
    strengths[i] = sum;
  }
  return Object.freeze({
    size,
    labels: Object.freeze(labels),
    weights: Object.freeze(weights),
    strengths,
    arcs: rowStarts[size],
    directed,
    allToAllWeight: null,
  });
}

/** Every node pulls every other with `weight`. */
export function allToAllNetwork(labels: readonly string[], weight: number): Network {
  const size = labels.length;
  let stored: SparseMatrix | undefined;
  const network = {
    size,
    labels: Object.freeze(labels),
    strengths: new Float64Array(size).fill(weight * (size - 1)),
    arcs: size * (size - 1),
    directed: false,
    allToAllWeight: weight,
  };
  // Not enumerable, so that printing or copying the network does not build N² entries.
  Object.defineProperty(network, "weights", {
    get: () => {
      stored ??= allToAllMatrix(size, weight);
      return stored;
    },
  });
  return Object.freeze(network) as Network;
}

function allToAllMatrix(size: number, weight: number): SparseMatrix {
  const arcs = size * (size - 1);
  checkLimits({ arcs });
  const rowStarts = Int32Array.from({ length: size + 1 }, (_, i) => i * (size - 1));
  const columns = new Int32Array(arcs);
  for (let i = 0, k = 0; i < size; i++) {
    for (let j = 0; j < size; j++) if (j !== i) columns[k++] = j;
  }
  return Object.freeze({ size, rowStarts, columns, values: new Float64Array(arcs).fill(weight) });
}
