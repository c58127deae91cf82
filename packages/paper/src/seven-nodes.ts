// Sections III and IV and appendix A: the example with seven nodes.
import { symmetryClasses } from "@ks/graph";
import { linearLandscape, symmetric, tuneLinear } from "@ks/tuning";
import { denseLinearLags, denseMatrices } from "@ks/tuning/reference";
import { type Claim, claimsOf } from "./check.js";
import {
  COMMON_LAG,
  cheapestChoices,
  SEVEN,
  SEVEN_TARGET,
  simulatedPhases,
  sum,
} from "./examples.js";

const { labels, strengths } = SEVEN.network;
const NODES = labels.map((_, i) => i);
const CONTROL = 1;

/** κ_i = α_i − α_C for all nodes, by the paper's own route: inverting the reduced matrix. */
function differences(target: readonly number[], lag: number): Float64Array {
  const control = { node: labels[CONTROL], lag };
  return denseLinearLags(SEVEN, { target, control }).map((value) => value - lag);
}

/** κ is linear in α1 and φ1 to φ6, so a unit step in each gives its coefficient. */
function coefficients(node: number): number[] {
  return NODES.map((step) => {
    const target = NODES.map((i) => Number(i === step && i > 0));
    return differences(target, Number(step === 0))[node];
  });
}

export function exampleClaims(): Claim[] {
  const claim = claimsOf("III");
  const formula = (node: number, printed: string, corrected?: string) => {
    const misprint = corrected ? ({ number: 2, corrected } as const) : undefined;
    return claim(`κ${node}: factors of α1, φ1 … φ6`, printed, coefficients(node), misprint);
  };
  const others = (values: ArrayLike<number>) =>
    NODES.filter((i) => i !== CONTROL).map((i) => values[i]);
  const [atZero, atOne] = [0, 1].map((lag) => differences(SEVEN_TARGET, lag));
  const tuned = (lag: number) =>
    tuneLinear(SEVEN, { target: SEVEN_TARGET, control: { node: labels[CONTROL], lag } });
  const phases = simulatedPhases(tuned(0.1));
  const miss = Math.hypot(...phases.map((phase, i) => phase - SEVEN_TARGET[i]));
  const firstPhases = "~0.09969 ~0.19944 ~0.25097 ~-0.19798 ~-0.09897";
  const cheapest = cheapestChoices(linearLandscape(SEVEN, { target: SEVEN_TARGET }));
  const choice = claimsOf("IV");
  return [
    formula(0, "-2/4 3/4 0 1/4 0 0 3/4", "-2/4 3/4 0 1/4 0 0 1/4"),
    formula(2, "0 3/2 -3/2 0 0 0 0"),
    formula(3, "0 2/2 -1/2 -2/2 1/2 0 0"),
    formula(4, "0 2/2 -1/2 1/2 -2/2 1/2 0"),
    formula(5, "0 2/2 -1/2 0 1/2 -2/2 -1/2", "0 2/2 -1/2 0 1/2 -2/2 1/2"),
    // The printed product 2 φ1 φ2 has no linear part.
    formula(6, "0 0 0 0 0 1/2 -2/2", "0 2/2 -1/2 0 0 1/2 -2/2"),
    claim("κ: constant part", "0.1375 -0.15 -0.35 0.275 0.0 -0.05", others(atZero)),
    claim("κ: factor of α1", "-1/2 0 0 0 0 0", others(atOne.map((value, i) => value - atZero[i]))),
    claim("Lags for α1 = 0", "0.1375 0.0 -0.15 -0.35 0.275 0.0 -0.05", tuned(0).lags),
    claim("Lags for α1 = 0.1", "0.1875 0.1 -0.05 -0.25 0.375 0.1 0.05", tuned(0.1).lags),
    claim("Phases in the sine model", `${firstPhases} ~0.00012`, phases.slice(1), {
      number: 10,
      corrected: `${firstPhases} ~0.00011`,
    }),
    claim("Their relative error (%)", "~0.3", [(100 * miss) / Math.hypot(...SEVEN_TARGET)], {
      number: 10,
      corrected: "~0.6",
    }),
    choice("Cheapest control nodes", "1 5", cheapest.nodes),
    choice("Their control lag", "0", cheapest.lags),
  ];
}

/** As printed, with `last` for the entry of nodes 5 and 6. */
const laplacianWith = (last: number) => `
   4 -1 -1 -1  0  0 -1
  -1  2 -1  0  0  0  0
  -1 -1  2  0  0  0  0
  -1  0  0  2 -1  0  0
   0  0  0 -1  2 -1  0
   0  0  0  0 -1  2 ${last}
  -1  0  0  0  0 -1  2`;

const reducedLaplacianWith = (last: number) => `
   2 -1  0  0  0  0
  -1  2  0  0  0  0
   0  0  2 -1  0  0
   0  0 -1  2 -1  0
   0  0  0 -1  2 ${last}
   0  0  0  0 -1  2`;

const CENTRING = `
   6/7 -1/7 -1/7 -1/7 -1/7 -1/7 -1/7
  -1/7  6/7 -1/7 -1/7 -1/7 -1/7 -1/7
  -1/7 -1/7  6/7 -1/7 -1/7 -1/7 -1/7
  -1/7 -1/7 -1/7  6/7 -1/7 -1/7 -1/7
  -1/7 -1/7 -1/7 -1/7  6/7 -1/7 -1/7
  -1/7 -1/7 -1/7 -1/7 -1/7  6/7 -1/7
  -1/7 -1/7 -1/7 -1/7 -1/7 -1/7  6/7`;

const PRODUCT = `
  -24/7   2/7   2/7   2/7   2/7   2/7   2/7
    4/7 -12/7   2/7   2/7   2/7   2/7   2/7
    4/7   2/7 -12/7   2/7   2/7   2/7   2/7
    4/7   2/7   2/7 -12/7   2/7   2/7   2/7
    4/7   2/7   2/7   2/7 -12/7   2/7   2/7
    4/7   2/7   2/7   2/7   2/7 -12/7   2/7
    4/7   2/7   2/7   2/7   2/7   2/7 -12/7`;

const REDUCED_PRODUCT = `
  4/7   2/7   2/7   2/7   2/7   2/7
  4/7 -12/7   2/7   2/7   2/7   2/7
  4/7   2/7 -12/7   2/7   2/7   2/7
  4/7   2/7   2/7 -12/7   2/7   2/7
  4/7   2/7   2/7   2/7 -12/7   2/7
  4/7   2/7   2/7   2/7   2/7 -12/7`;

/** The cheapest lags for the symmetric state, which the polar plot shows. */
export function symmetricTuning() {
  return tuneLinear(SEVEN, { target: symmetric(COMMON_LAG) });
}

export function derivationClaims(): Claim[] {
  const claim = claimsOf("App. A");
  const dense = denseMatrices(SEVEN.network, labels[CONTROL]);
  const negated = (rows: number[][]) => rows.flat().map((entry) => -entry);
  const phases = simulatedPhases(symmetricTuning());
  const distinct = phases.filter((a, i) => phases.findIndex((b) => Math.abs(a - b) < 1e-6) === i);
  return [
    claim("L, by rows", laplacianWith(1), dense.laplacian.flat(), {
      number: 1,
      corrected: laplacianWith(-1),
    }),
    claim("M, by rows", CENTRING, dense.centring.flat()),
    claim("Diagonal of Ds", "4 2 2 2 2 2 2", strengths),
    claim("−M Ds, by rows", PRODUCT, negated(dense.product)),
    claim(
      "Constant term over α1",
      "-12/7 2/7 2/7 2/7 2/7 2/7 2/7",
      negated([dense.product.map(sum)]),
    ),
    claim("Reduced L, by rows", reducedLaplacianWith(1), dense.reducedLaplacian.flat(), {
      number: 1,
      corrected: reducedLaplacianWith(-1),
    }),
    claim("Reduced −M Ds, by rows", REDUCED_PRODUCT, negated(dense.reducedProduct)),
    claim("Symmetry classes", "4", [symmetryClasses(SEVEN.network).count]),
    claim("Distinct simulated phases", "4", [distinct.length]),
  ];
}
