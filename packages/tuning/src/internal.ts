// Shared with the other @ks packages, which are released together. Not a public interface.

export * from "./dynamics/arcs.js";
export * from "./dynamics/dynamics.js";
export * from "./dynamics/undamped.js";
export * from "./family/allowed.js";
export * from "./family/bounds.js";
export * from "./family/cheapest.js";
export * from "./family/family.js";
export * from "./family/landscape.js";
export * from "./family/member.js";
export * from "./family/problem-family.js";
export * from "./family/profile.js";
export { spread } from "./family/search.js";
export { constantExcess, hull } from "./family/straight.js";
export * from "./forbidden.js";
export * from "./interaction.js";
export { LinearDynamics, tangentModel } from "./linear/dynamics.js";
export { factoredLaplacian } from "./linear/laplacian.js";
export * from "./messages.js";
export * from "./node-values.js";
export { referenceIndex, relativePhases } from "./phases.js";
export * from "./price.js";
export * from "./problem.js";
export * from "./progress.js";
export * from "./system.js";
export { targetPhases } from "./target-generator.js";
export { groupPhases } from "./targets.js";
export { termsOf } from "./terms.js";
