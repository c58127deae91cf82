import type { Network } from "@ks/graph";
import type { LaplacianSolver } from "@ks/linalg";
import { trustedLaplacianSolver } from "@ks/linalg/internal";

/** Networks are immutable, so one factoring serves every later call. */
const solvers = new WeakMap<Network, LaplacianSolver>();

/** The solver for L = diag(s) − W of a network that passes `checkLockableSystem`. */
export function factoredLaplacian(network: Network): LaplacianSolver {
  let solver = solvers.get(network);
  if (!solver) {
    solver =
      network.allToAllWeight === null
        ? trustedLaplacianSolver(network.weights, !network.directed)
        : allToAllSolver(network.size, network.allToAllWeight);
    solvers.set(network, solver);
  }
  return solver;
}

/** L = w (N I − 1 1ᵀ) acts on vectors of mean zero as the number w N. */
function allToAllSolver(size: number, weight: number): LaplacianSolver {
  const solve = (b: ArrayLike<number>) => {
    const x = Float64Array.from(b);
    const offset = x.reduce((sum, value) => sum + (value - b[0]), 0) / size;
    for (let i = 0; i < size; i++) x[i] = (b[i] - b[0] - offset) / (weight * size);
    return { x, constant: b[0] + offset };
  };
  return {
    method: "closed-form",
    solve,
    solveTransposed: solve,
    leftNullVector: () => new Float64Array(size).fill(1 / size),
  };
}
