// Tests of a plugin against its contract. They throw, so they work in any test framework or none.
export { assertCostContract, type CostContractOptions } from "./cost.js";
export { assertInteractionContract } from "./interaction.js";
export type { ContractOptions } from "./networks.js";
export { assertTargetContract, type TargetContractOptions } from "./target.js";
