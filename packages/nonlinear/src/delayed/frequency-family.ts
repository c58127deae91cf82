// Under delays a node's frequency must change by Ω − ω − K Im z(Ω), which is no longer straight in Ω.
import { zerosOf } from "@ks/linalg";
import type { Interval } from "@ks/tuning";
import { type Dynamics, type Family, hull } from "@ks/tuning/internal";
import type { TurningField } from "../dynamics/turning-field.js";
import { type BoundedCurves, provenCheapest } from "../exact/branch-and-bound.js";
import { checkTurns } from "./feasible.js";
import { ARC_WORK, snapped } from "./lag-family.js";

export function delayedFrequencyFamily(
  dynamics: Dynamics,
  field: TurningField,
  pins: readonly number[],
): Family {
  const { network, frequencies, coupling } = dynamics.system;
  // Three reaches past the frequencies, every change is larger than it is one reach past them.
  const margin = 3 * hull(dynamics.reaches())[1];
  const [slowest, fastest] = hull(frequencies);
  const window: Interval = [slowest - margin, fastest + margin];
  checkTurns(dynamics.system, window);
  const changeOf = (node: number, x: number, [, imaginary] = field.at(node, x)) =>
    x - frequencies[node] - coupling * imaginary;
  const slopeOf = (node: number, x: number) => 1 - coupling * field.all(x)[node][3];
  const curves: BoundedCurves = {
    size: network.size,
    work: network.size + ARC_WORK * network.arcs,
    changesAt(frequency, out) {
      field.all(frequency).forEach((value, i) => {
        out[i] = changeOf(i, frequency, value);
      });
      return out;
    },
    greatestFall(changes, prices, middle, half) {
      let [slope, bend] = [0, 0];
      changes.forEach((change, i) => {
        slope += prices[i] * Math.sign(change) * slopeOf(i, middle);
        bend += prices[i] * coupling * field.bounds[i].bend;
      });
      return { fall: Math.abs(slope) * half + (bend * half ** 2) / 2, slope };
    },
  };
  const family: Family = {
    ranges: [hull(Float64Array.of(...window, ...pins))],
    rounding: 4 * Number.EPSILON * Math.max(-window[0], window[1]),
    roots: frequencies.map(() => Number.NaN),
    lines: null,
    minimumCoupling: null,
    isMonotone: false,
    isMovable: () => true,
    principal: (frequency) => frequency + 0,
    changesAt: curves.changesAt,
    frequenciesAt: (node, change) =>
      zerosOf((x) => changeOf(node, x) - change, coupling * field.bounds[node].bend, window),
    excess: () => [],
    prove(price, interval) {
      const found = provenCheapest(curves, price, interval);
      return found === null
        ? null
        : snapped(family, price, found, interval, (i) => slopeOf(i, found));
    },
  };
  return family;
}
