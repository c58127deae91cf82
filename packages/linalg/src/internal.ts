// Shared with the other @ks packages, which are released together. Not a public interface.

export { type Arena, ArenaPool } from "./arena.js";
export { nearestWord } from "./nearest-word.js";
export { trustedLaplacianSolver } from "./solve/laplacian.js";
export { isSymmetric, submatrix } from "./sparse.js";
export { irreducibleBlocks } from "./strong-components.js";
