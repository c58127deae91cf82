import type { CostContext, CostFunction } from "@ks/cost";
import { describeValue } from "../plugin.js";
import { isSame, listText, type Watch, watchPlugin } from "./watch.js";

/** A cost on trial on one network. */
export interface CostTrial {
  readonly cost: CostFunction;
  readonly context: CostContext;
  readonly breach: Watch["breach"];
  /** Calls a member twice under watch, and asks for the same result. */
  call<T>(member: string, lent: Readonly<Record<string, unknown>>, action: () => T): T;
  /** The checked result of `evaluate`. */
  priceOf(lags: Float64Array): number;
  /** Whether one price is below another by more than rounding. */
  isBelow(price: number, other: number): boolean;
}

/** Prices within this share of each other are equal. */
const ROUNDING = 1e-9;
/** Near 0, so are prices within this share of that of a radian: √(1 + x²) − 1 is no more exact. */
const ROUNDING_AT_ZERO = 1e-12;

export function sizeOfChanges({ edges, labels }: CostContext): number {
  return (edges?.weights ?? labels).length;
}

export function costTrial(cost: CostFunction, context: Required<CostContext>): CostTrial {
  const { network } = context;
  const watch = watchPlugin("cost", cost.name, network);
  const { breach } = watch;
  // To copy the network for each call would take long, so the caller watches that.
  const watched = { ...context, network: null };
  const call: CostTrial["call"] = (member, lent, action) => {
    const once = () => watch.call(member, { ...lent, "the context": watched }, action);
    const result = once();
    if (result instanceof Promise || isSame(result, once())) return result;
    throw breach("determinism", `${member} gives another result the second time. Keep no state.`);
  };
  const priceOf = (lags: Float64Array) => {
    const price = call("evaluate", { "the lags": lags }, () => cost.evaluate(lags, context));
    if (typeof price === "number" && price > -Infinity) return price;
    throw breach(
      "result",
      `evaluate returns ${describeValue(price)} for ${listText(lags)}. ` +
        "It must return a number, or Infinity to forbid.",
    );
  };
  const sizeOf = (price: number) => (Number.isFinite(price) ? Math.abs(price) : 0);
  const floor =
    ROUNDING_AT_ZERO * sizeOf(priceOf(new Float64Array(sizeOfChanges(context)).fill(1)));
  const isBelow = (price: number, other: number) =>
    price < other - ROUNDING * sizeOf(other) - floor;
  return { cost, context, breach, call, priceOf, isBelow };
}
