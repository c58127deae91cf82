export { eigenvalues } from "./eigen/dense.js";
export type { Complex, Spectrum } from "./eigen/francis.js";
export { type RightmostOptions, rightmostEigenvalue } from "./eigen/rightmost.js";
export { type ErrorFigures, InputError, KsError, NoSolutionError, orNull } from "./errors.js";
export type { ByLabel } from "./labels.js";
export {
  gatherNotes,
  type Keys,
  keys,
  type Noted,
  note,
  unknownKeys,
  type Words,
  withoutNotes,
} from "./notes.js";
export {
  findBoundary,
  type MinimizeOptions,
  minimizeSamples,
  type Sample,
  zerosOf,
} from "./one-variable.js";
export { normalRandom, type Random, seededRandom } from "./random.js";
export {
  type LaplacianOptions,
  type LaplacianSolution,
  type LaplacianSolver,
  laplacianSolver,
} from "./solve/laplacian.js";
export { type Factorization, type FactorizeOptions, factorize } from "./solve/lu.js";
export {
  addScaled,
  dot,
  largestMagnitude,
  norm,
  removeMean,
  rootMeanSquare,
  scale,
} from "./solve/vector.js";
export {
  entryRows,
  type SparseMatrix,
  sparseFromTriplets,
  sparseProduct,
  sparseTranspose,
  type Triplets,
} from "./sparse.js";
export { type Partition, partitionMembers } from "./strong-components.js";
export { weightedMedian } from "./weighted-median.js";
