import type { Interaction } from "@ks/tuning";

/**
 * The phase interaction of Stuart-Landau oscillators z' = (1 + i(ω + c)) z − (1 + ic) |z|² z under weak
 * diffusive coupling: H(x) = sin x + c (1 − cos x). The shear c says how the speed depends on the amplitude.
 */
export function stuartLandau(shear: number): Interaction {
  if (!Number.isFinite(shear)) throw new RangeError(`The shear is ${shear}. Give a number.`);
  return {
    name: `stuart-landau:${shear}`,
    evaluate: (x) => Math.sin(x) + shear * (1 - Math.cos(x)),
  };
}

/** That interaction at a shear of 0.5. */
export default stuartLandau(0.5);
