// Stands in for @ks/nonlinear/weights in a browser bundle, which would otherwise have to carry HiGHS.
import { InputError } from "@ks/linalg";

export async function tuneWeights(): Promise<never> {
  throw new InputError(
    "bad-option",
    "In a browser, tune leaves out the solver for weights. Call tuneWeights from " +
      "@ks/nonlinear/weights, and pass its result to checkTuning.",
  );
}
