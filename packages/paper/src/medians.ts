// Sections V and VI and appendix B: the best control node as a weighted median.
import { weightedMedian } from "@ks/linalg";
import {
  bestSymmetricControl,
  bestSyncControl,
  linearLandscape,
  symmetric,
  symmetricCost,
  symmetricLags,
  tuneLinear,
} from "@ks/tuning";
import { type Claim, claimsOf } from "./check.js";
import {
  COMMON_LAG,
  cheapestChoices,
  EIGHT,
  EIGHT_DETUNED,
  KINKS,
  relativeError,
  SYMMETRIC_CONTROL_LAGS,
  slopeBetween,
  sum,
} from "./examples.js";

const { network } = EIGHT;
const DEGREES = [...network.strengths];
const commonLag = COMMON_LAG;

/** The paper's rule: the first place where the weights up to it reach those from it on. */
function printedRule(values: readonly number[], divisors: readonly number[]) {
  const order = values.map((_, i) => i).sort((a, b) => values[a] - values[b]);
  const weights = order.map((i) => 1 / divisors[i]);
  const sides = weights.map((_, k) => [sum(weights.slice(0, k + 1)), sum(weights.slice(k))]);
  const pivot = sides.findIndex(([before, after]) => before >= after);
  return { sorted: order.map((i) => values[i]), weights, sides, pivot };
}

function distinctDegrees(nodes: readonly string[]): number[] {
  return [...new Set(nodes.map((node) => DEGREES[Number(node)]))].sort((a, b) => a - b);
}

export function symmetricClaims(): Claim[] {
  const claim = claimsOf("V A");
  const target = symmetric(commonLag);
  const costsAt = (lag: number) =>
    linearLandscape(EIGHT, { target, controlLags: [lag] }).costs[0].map(
      (cost) => (cost ?? Number.NaN) / commonLag,
    );
  const closedForm = (node: string) =>
    symmetricCost(network, { commonLag, control: { node } }) / commonLag;
  // The cost by degree, without the control node's own degree, which adds nothing.
  const terms = (node: string) => {
    const lags = symmetricLags(network, { commonLag, control: { node } });
    return distinctDegrees(network.labels)
      .filter((degree) => degree !== DEGREES[Number(node)])
      .map((degree) => sum(DEGREES.map((s, i) => (s === degree ? Math.abs(lags[i]) : 0))))
      .map((cost) => cost / commonLag);
  };
  const best = tuneLinear(EIGHT, { target });
  const { sorted, weights, sides, pivot } = printedRule(DEGREES, DEGREES);
  const general = claimsOf("V B");
  const regime = (controlLag: number, printed: string) => {
    const { controlNodes } = bestSymmetricControl(network, { commonLag, controlLag });
    return general(`Best degree for αC = ${controlLag}`, printed, distinctDegrees(controlNodes));
  };
  const landscape = linearLandscape(EIGHT, { target, controlLags: SYMMETRIC_CONTROL_LAGS });
  return [
    claim("Degrees", "1 6 2 1 2 2 2 2", DEGREES),
    claim("Distinct degrees", "1 2 6", distinctDegrees(network.labels)),
    claim("Terms of the cost, sC = 1", "5/2 5/6", terms("0")),
    claim("Terms of the cost, sC = 2", "2 2/3", terms("2")),
    claim("Terms of the cost, sC = 6", "10 10", terms("1")),
    claim("Cost/αh for sC = 1, 2, 6", "10/3 8/3 20", ["0", "2", "1"].map(closedForm)),
    claim("Cost/αh by control node", "10/3 20 8/3 10/3 8/3 8/3 8/3 8/3", costsAt(0)),
    claim("Least cost/αh", "8/3", [best.cost.value / commonLag]),
    claim("Best control nodes", "2 4 5 6 7", best.controlNodes.map(Number)),
    claim("Sorted degrees", "1 1 2 2 2 2 2 6", sorted),
    claim("Their weights", "1 1 1/2 1/2 1/2 1/2 1/2 1/6", weights),
    claim("Sums about the pivot", "3 ~2.17", sides[pivot]),
    claim("Weighted median d", "2", [weightedMedian(sorted, weights)]),
    // The paper's bounds, with d = 2 and degrees from 1 to 6.
    regime(0.2, "1"),
    regime(0.05, "2..6"),
    regime(-0.2, "0..1"),
    regime(-0.05, "1..2"),
    regime(0, "2"),
    general("Cost/αh = N for αC = αh", "8 8 8 8 8 8 8 8", costsAt(commonLag)),
    general("Cheapest of these αC", "0", cheapestChoices(landscape).lags),
  ];
}

export function syncClaims(): Claim[] {
  const claim = claimsOf("VI A");
  const { frequencies } = EIGHT_DETUNED;
  const { sorted, weights, sides, pivot } = printedRule(frequencies, DEGREES);
  const described = (nodes: readonly string[]) =>
    nodes.map(Number).flatMap((node) => [node, frequencies[node], DEGREES[node]]);
  const shifted = bestSyncControl(EIGHT_DETUNED, { controlLag: 0.1 });
  return [
    claim("Sorted frequencies", "0.05 0.1 0.15 0.2 0.25 0.3 0.4 0.45", sorted),
    claim("Their weights", "1/2 1 1/2 1/6 1/2 1/2 1/2 1", weights),
    claim("Sums about the pivot", "~2.67 2.5", sides[pivot]),
    claim("C, ωC, sC for αC = 0", "6 0.25 2", described(tuneLinear(EIGHT_DETUNED).controlNodes)),
    claimsOf("VI B")("Weighted median d", "0.25", [weightedMedian(sorted, weights)]),
    claimsOf("VI B")("C, ωC, sC for αC = 0.1", "5 0.4 2", described(shifted.controlNodes)),
  ];
}

export function intuitionClaims(): Claim[] {
  const claim = claimsOf("App. B");
  const { sorted, weights, sides, pivot } = printedRule(KINKS, KINKS);
  const lowest = KINKS.reduce((a, b) => (relativeError(b) < relativeError(a) ? b : a));
  const bends = KINKS.map((a) => Math.sign(slopeBetween(a, a + 0.5) - slopeBetween(a - 0.5, a)));
  return [
    claim("Sign of each bend (concave)", "-1 -1 -1", bends, { number: 7, corrected: "1 1 1" }),
    claim("Place of the minimum", "3", [lowest]),
    claim("Weights", "1/2 1/3 1/4", weights),
    claim("k, its x and its weight", "2 3 1/3", [
      pivot + 1,
      weightedMedian(sorted, weights),
      weights[pivot],
    ]),
    claim("Sums about k = 2", "5/6 7/12", sides[1]),
    claim("Sums about k = 1", "1/2 13/12", sides[0]),
  ];
}
