// A node feels one field for each harmonic: z_k = Σ_j W_ij e^{ik(x_ij + α_i)}.
import {
  CANCELLED,
  type Dynamics,
  derivativeAt,
  derivativeBound,
  type Harmonics,
  type InteractionCurve,
  type LockedState,
  type Series,
} from "@ks/tuning/internal";
import { fieldsOf } from "../dynamics/field.js";
import { PullCurve } from "./pull-curve.js";

const curves = new WeakMap<Harmonics, InteractionCurve>();

/** H with its derivatives and their bounds. */
export function interactionCurve(harmonics: Harmonics): InteractionCurve {
  let curve = curves.get(harmonics);
  if (!curve) {
    const slope = (angle: number) => derivativeAt(harmonics, angle, 1);
    const count = 16 * harmonics.sines.length;
    curve = {
      value: harmonics.evaluate,
      slope,
      curvature: (angle) => derivativeAt(harmonics, angle, 2),
      size: Math.max(derivativeBound(harmonics), derivativeBound(harmonics, 1)),
      bend: derivativeBound(harmonics, 2),
      steepest: Math.max(
        ...Array.from({ length: count }, (_, k) => slope((2 * Math.PI * k) / count)),
      ),
    };
    curves.set(harmonics, curve);
  }
  return curve;
}

/** Gives a node's pull as a series in its lag, in O(harmonics) for each of its arcs, or for all of them if all-to-all. */
export function pullSeries(dynamics: Dynamics, state: LockedState): (node: number) => Series {
  const { network, lags } = dynamics.system;
  const { cosines, sines } = dynamics.system.interaction as Harmonics;
  const means =
    network.allToAllWeight !== null && Array.from(sines, (_, k) => fieldsOf(dynamics, state, k));
  const angleOf = dynamics.angles(state);
  return (i) => {
    const [real, imaginary] = [new Float64Array(sines.length), new Float64Array(sines.length)];
    if (means) {
      means.forEach(({ amplitudes, angles }, k) => {
        real[k] = amplitudes[i] * Math.cos(angles[i]);
        imaginary[k] = amplitudes[i] * Math.sin(angles[i]);
      });
    } else {
      const { rowStarts, columns, values } = network.weights;
      for (let arc = rowStarts[i]; arc < rowStarts[i + 1]; arc++) {
        const angle = angleOf(i, columns[arc], arc) + lags[i];
        const [stepCos, stepSin] = [Math.cos(angle), Math.sin(angle)];
        for (let k = 0, cos = values[arc], sin = 0; k < sines.length; k++) {
          real[k] += cos;
          imaginary[k] += sin;
          const next = cos * stepCos - sin * stepSin;
          sin = sin * stepCos + cos * stepSin;
          cos = next;
        }
      }
    }
    // a cos k(y − α) + b sin k(y − α), sorted by cos kα and sin kα.
    return {
      cosines: real.map((part, k) => cosines[k] * part + sines[k] * imaginary[k]),
      sines: real.map((part, k) => k && cosines[k] * imaginary[k] - sines[k] * part),
    };
  };
}

/** Gives the same with its branches. `reaches` are those of the dynamics. */
export function pullCurves(dynamics: Dynamics, state: LockedState, reaches: Float64Array) {
  const seriesOf = pullSeries(dynamics, state);
  return (node: number) =>
    new PullCurve(seriesOf(node), (CANCELLED * reaches[node]) / dynamics.system.coupling);
}
