import type { VectorSpace } from "./vectors.js";

/** The equation dy/dt = f(t, y). Only `derivative` is required; the rest opens up more methods. */
export interface OdeSystem {
  /** Writes f(t, y) to `out`, and leaves `y` as it is. */
  derivative(time: number, state: Float64Array, out: Float64Array): void;
  /** Whether f does not depend on t, which saves `rodas4` an evaluation a step. */
  readonly autonomous?: boolean;
  /** An upper bound on |λ| over the eigenvalues of J = ∂f/∂y, at any state. `rkc` needs it. */
  readonly spectralRadius?: number;
  /** An upper bound on |Im λ|, for a system with lightly damped modes. `rkc` keeps its steps short of them. */
  readonly highestFrequency?: number;
  /**
   * Prepares the linear solves that `rodas4` needs. It may give `null` if a factoring would cost more
   * than `affordable` evaluations of f, and `auto` then asks again later with a larger figure.
   */
  implicit?(affordable: number): ImplicitSolver | null;
  /** Ordinary arrays by default. */
  readonly vectors?: VectorSpace;
}

/** Solves (σ I − J) x = b, where J = ∂f/∂y. Costs are in evaluations of f. */
export interface ImplicitSolver {
  readonly factorCost: number;
  readonly solveCost: number;
  /** Factors the matrix at this state, with σ = `shift`. Returns false if it is singular. */
  factor(time: number, state: Float64Array, shift: number): boolean;
  /** Overwrites b with x. */
  solve(vector: Float64Array): void;
}
