// mathjs only parses. Its tree is turned into closures over the tables below, so that nothing else
// can be reached, and a term takes nanoseconds.
import type {
  ConditionalNode,
  ConstantNode,
  FunctionNode,
  MathNode,
  OperatorNode,
  ParenthesisNode,
  SymbolNode,
} from "./bundled/mathjs.js";
import type { Names, Term } from "./names.js";

const CONSTANTS: Readonly<Record<string, number>> = { pi: Math.PI, e: Math.E };

const UNARY: Readonly<Record<string, (x: number) => number>> = {
  abs: Math.abs,
  sign: Math.sign,
  sqrt: Math.sqrt,
  cbrt: Math.cbrt,
  square: (x) => x * x,
  cube: (x) => x * x * x,
  exp: Math.exp,
  expm1: Math.expm1,
  log: Math.log,
  log1p: Math.log1p,
  log2: Math.log2,
  log10: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  floor: Math.floor,
  ceil: Math.ceil,
  round: (x) => Math.sign(x) * Math.round(Math.abs(x)),
};

const BINARY: Readonly<Record<string, (x: number, y: number) => number>> = {
  pow: (x, y) => x ** y,
  mod: (x, y) => x - y * Math.floor(x / y),
  log: (x, base) => Math.log(x) / Math.log(base),
  min: Math.min,
  max: Math.max,
  hypot: Math.hypot,
  atan2: Math.atan2,
};

/** Functions that fold over any number of arguments. */
const FOLDING = ["min", "max", "hypot"];

/** By the names that mathjs gives them. A comparison is 1 or 0, and passes NaN on. */
const OPERATORS: Readonly<Record<string, (x: number, y: number) => number>> = {
  unaryMinus: (x) => -x,
  unaryPlus: (x) => x,
  not: (x) => truth(!x, x, 0),
  add: (x, y) => x + y,
  subtract: (x, y) => x - y,
  multiply: (x, y) => x * y,
  divide: (x, y) => x / y,
  pow: (x, y) => x ** y,
  mod: (x, y) => BINARY.mod(x, y),
  smaller: (x, y) => truth(x < y, x, y),
  smallerEq: (x, y) => truth(x <= y, x, y),
  larger: (x, y) => truth(x > y, x, y),
  largerEq: (x, y) => truth(x >= y, x, y),
  equal: (x, y) => truth(x === y, x, y),
  unequal: (x, y) => truth(x !== y, x, y),
  and: (x, y) => truth(x !== 0 && y !== 0, x, y),
  or: (x, y) => truth(x !== 0 || y !== 0, x, y),
};

function truth(holds: boolean, x: number, y: number): number {
  return Number.isNaN(x) || Number.isNaN(y) ? NaN : Number(holds);
}

function own<T>(table: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

/** The term that a parsed formula stands for. `refuse` makes the error for anything but arithmetic. */
export function compileArithmetic<Place>(
  node: MathNode,
  names: Names<Place>,
  refuse: (cause: string) => Error,
): Term<Place> {
  const compile = (child: MathNode) => compileArithmetic(child, names, refuse);
  const named = nameOf(node);
  if (named) {
    const constant = named[1] ? undefined : own(CONSTANTS, named[0]);
    return constant === undefined ? names.number(...named) : () => constant;
  }
  switch (node.type) {
    case "ParenthesisNode":
      return compile((node as ParenthesisNode).content);
    case "ConstantNode": {
      const value: unknown = (node as ConstantNode).value;
      if (typeof value === "number") return () => value;
      break;
    }
    case "ConditionalNode": {
      const { condition, trueExpr, falseExpr } = node as ConditionalNode;
      const [test, yes, no] = [condition, trueExpr, falseExpr].map(compile);
      return (place) => {
        const holds = test(place);
        return Number.isNaN(holds) ? NaN : (holds ? yes : no)(place);
      };
    }
    case "OperatorNode": {
      const { fn, args } = node as OperatorNode;
      const operator = own(OPERATORS, fn);
      if (!operator) break;
      const [text, name] = [
        args.map(textOf).find((one) => one !== null),
        args.map(nameOf).find(Boolean),
      ];
      if (names.equals && name && typeof text === "string" && ["equal", "unequal"].includes(fn)) {
        return combine(operator, names.equals(...name, text), () => 1);
      }
      return combine(operator, compile(args[0]), args.length > 1 ? compile(args[1]) : () => 0);
    }
    case "FunctionNode": {
      const { fn, args } = node as FunctionNode;
      if (fn.type !== "SymbolNode") break;
      return compileCall(fn.name, () => args.map(compile), refuse);
    }
  }
  throw refuse(
    `holds "${node.toString()}", which is not plain arithmetic. Use numbers, names, ` +
      "operators, functions and one comparison at a time; for more, write a plugin.",
  );
}

function textOf(node: MathNode): string | null {
  const value: unknown = node.type === "ConstantNode" && (node as ConstantNode).value;
  return typeof value === "string" ? value : null;
}

function nameOf(node: MathNode): [name: string, isQuoted: boolean] | null {
  if (node.type === "SymbolNode") return [(node as SymbolNode).name, false];
  if (node.type !== "FunctionNode") return null;
  const { fn, args } = node as FunctionNode;
  const name =
    fn.type === "SymbolNode" && fn.name === "attr" && args.length === 1 && textOf(args[0]);
  return name ? [name, true] : null;
}

function compileCall<Place>(
  name: string,
  compileArguments: () => Term<Place>[],
  refuse: (cause: string) => Error,
): Term<Place> {
  const unary = own(UNARY, name);
  const binary = own(BINARY, name);
  if (!unary && !binary) {
    const known = [...new Set([...Object.keys(UNARY), ...Object.keys(BINARY)])].join(", ");
    throw refuse(`calls "${name}", which is not available. Use one of ${known}.`);
  }
  const terms = compileArguments();
  const [first] = terms;
  if (unary && terms.length === 1) return (place) => unary(first(place));
  if (binary && (terms.length === 2 || (terms.length > 2 && FOLDING.includes(name)))) {
    return terms.reduce((left, right) => combine(binary, left, right));
  }
  throw refuse(`calls ${name} with ${terms.length} arguments. Give it ${unary ? "one" : "two"}.`);
}

function combine<Place>(
  operator: (x: number, y: number) => number,
  left: Term<Place>,
  right: Term<Place>,
): Term<Place> {
  return (place) => operator(left(place), right(place));
}
