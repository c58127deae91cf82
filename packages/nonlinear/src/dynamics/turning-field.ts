import type { Interval } from "@ks/tuning";
import type { Dynamics } from "@ks/tuning/internal";
import { frequenciesBetween } from "../exact/least-coupling.js";

/** A node's field and its derivative by Ω. */
export type FieldValue = readonly [
  real: number,
  imaginary: number,
  realSlope: number,
  imaginarySlope: number,
];

/** Bounds that hold for a node's field at every Ω. */
export interface FieldBounds {
  /** On |z|, |z'| and |z''|. */
  readonly size: number;
  readonly speed: number;
  readonly bend: number;
  /** On the rate of change of |z|, and on the second derivative of |z|². A delay that all inputs share only turns z. */
  readonly swell: number;
  readonly squareBend: number;
}

/** Under delays the field z_i = Σ_j W_ij e^{i x_ij} of some phases turns with Ω. The node's lag is in x_ij. */
export class TurningField {
  private known?: readonly FieldBounds[];
  private last?: { frequency: number; values: FieldValue[] };
  private readonly dynamics: Dynamics;
  private readonly phases: Float64Array;
  private readonly delays: Float64Array;

  constructor(dynamics: Dynamics, phases: Float64Array, delays: Float64Array) {
    this.dynamics = dynamics;
    this.phases = phases;
    this.delays = delays;
  }

  get bounds(): readonly FieldBounds[] {
    const { delays } = this;
    const { rowStarts, values } = this.dynamics.network.weights;
    this.known ??= Array.from(this.phases, (_, i) => {
      const moment = (power: number, about: number) => {
        let sum = 0;
        for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++)
          sum += Math.abs(values[k]) * Math.abs(delays[k] - about) ** power;
        return sum;
      };
      const [size, speed, bend] = [0, 1, 2].map((power) => moment(power, 0));
      const [swell, spread] = [1, 2].map((power) => moment(power, speed / size || 0));
      return { size, speed, bend, swell, squareBend: 2 * (swell ** 2 + size * spread) };
    });
    return this.known;
  }

  at(node: number, frequency: number): FieldValue {
    const { rowStarts, columns, values } = this.dynamics.network.weights;
    const angleOf = this.dynamics.angles({ phases: this.phases, collectiveFrequency: frequency });
    let [real, imaginary, realSlope, imaginarySlope] = [0, 0, 0, 0];
    for (let k = rowStarts[node]; k < rowStarts[node + 1]; k++) {
      const angle = angleOf(node, columns[k], k);
      const [cos, sin] = [values[k] * Math.cos(angle), values[k] * Math.sin(angle)];
      real += cos;
      imaginary += sin;
      realSlope += this.delays[k] * sin;
      imaginarySlope -= this.delays[k] * cos;
    }
    return [real, imaginary, realSlope, imaginarySlope];
  }

  /** The fields of all nodes. A search asks for each Ω twice in a row, so the last answer is kept. */
  all(frequency: number): readonly FieldValue[] {
    if (this.last?.frequency !== frequency) {
      this.last = { frequency, values: Array.from(this.phases, (_, i) => this.at(i, frequency)) };
    }
    return this.last.values;
  }

  /** The Ω that every node can reach at this coupling if its inputs line up. Empty if the ends are crossed. */
  withinReach(coupling: number): Interval {
    const { system, damping } = this.dynamics;
    return this.bounds.reduce<Interval>(
      ([low, high], { size }, i) => {
        const [own, reach] = [system.frequencies[i], coupling * size];
        const [from, to] = frequenciesBetween(own - reach, own + reach, damping[i]);
        return [Math.max(low, from), Math.min(high, to)];
      },
      [-Infinity, Infinity],
    );
  }
}
