export { absolute, weighted } from "./absolute.js";
export type {
  ChangeLines,
  CostContext,
  CostEdges,
  CostFunction,
  NodeAttributes,
} from "./cost-function.js";
export { largest } from "./largest.js";
export { squared } from "./squared.js";
