// The build replaces this module by these parts of mathjs, so users need not install all of it.
// No public type may lead here.
export type {
  ConditionalNode,
  ConstantNode,
  FunctionNode,
  MathNode,
  OperatorNode,
  ParenthesisNode,
  SymbolNode,
} from "mathjs/number";
export { create, parseDependencies } from "mathjs/number";
