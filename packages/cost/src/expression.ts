import { InputError } from "@ks/linalg";
import { compileArithmetic } from "./arithmetic.js";
import { create, type MathNode, parseDependencies } from "./bundled/mathjs.js";
import type { CostFunction } from "./cost-function.js";

/** Far beyond any formula, and short enough that no nesting overflows the parser's stack. */
const LONGEST_EXPRESSION = 500;

/**
 * The sum over nodes of a formula in `lag` (a node's change, in radians) and `strength`, such as
 * `abs(lag)^1.5 * strength`. The syntax is that of mathjs, limited to arithmetic: the text can
 * neither import, assign nor reach a property, so it is safe to take from a link.
 */
export function expressionCost(expression: string): CostFunction {
  const refuse = (cause: string) =>
    new InputError("bad-expression", `The cost expression "${expression.slice(0, 80)}" ${cause}`);
  if (expression.trim() === "" || expression.length > LONGEST_EXPRESSION) {
    throw refuse(`must have 1 to ${LONGEST_EXPRESSION} characters. Try abs(lag)^1.5.`);
  }
  let tree: MathNode;
  try {
    tree = create({ parseDependencies }).parse(expression);
  } catch (error) {
    throw refuse(`cannot be read: ${(error as Error).message}. Write it like abs(lag)^1.5.`);
  }
  const term = compileArithmetic(tree, refuse);
  return Object.freeze<CostFunction>({
    name: `expr:${expression}`,
    evaluate(lags, { labels, strengths }) {
      let sum = 0;
      for (let i = 0; i < lags.length; i++) {
        const price = term(lags[i], strengths[i]);
        if (!(price > -Infinity)) {
          throw refuse(
            `gives ${price} at node ${JSON.stringify(labels[i])}, where lag = ${lags[i]} and ` +
              `strength = ${strengths[i]}. Make it a number for every lag, for instance with abs(lag).`,
          );
        }
        sum += price;
      }
      return sum;
    },
  });
}
