// How the force F moves a node: m θ'' + d θ' = F. A node with inertia has a second entry in the state,
// u = T θ'. With T = 1 / (d/m + √(a/m)), for the most force a on the node, that is the angle which its
// speed carries it. So one tolerance in radians serves phases and speeds, in any unit of time.
import { absoluteStrengths } from "@ks/graph";
import { type CheckedSystem, dampingOf, derivativeBound } from "@ks/tuning/internal";
import { drivesOf } from "../kernel/waves.js";

/** Inertia and damping, for vectors in the order of a kernel's slots. */
export class Motion {
  /** m and d of each slot. */
  readonly inertia: Float64Array;
  readonly damping: Float64Array;
  /** The longest T. 0 without inertia. */
  readonly longestSwing: number;
  /** The slots with inertia, and for each its T, 1/T, T/m and d/m. Their u follow the entry after the last slot. */
  private readonly heavy: Int32Array;
  private readonly times: Float64Array;
  private readonly rates: Float64Array;
  private readonly gains: Float64Array;
  private readonly frictions: Float64Array;
  private readonly first: number;
  /** The slots without, and for each its 1/d. */
  private readonly light: Int32Array;
  private readonly mobilities: Float64Array;

  /** `frequency` is that of the frame at the start. */
  constructor(system: CheckedSystem, nodes: Int32Array, frequency: number) {
    const bySlot = (values: Float64Array) => new Float64Array(nodes).map((i) => values[i]);
    const inertia = system.inertia ? bySlot(system.inertia) : new Float64Array(nodes.length);
    const damping = bySlot(dampingOf(system));
    const slots = nodes.map((_, slot) => slot);
    this.inertia = inertia;
    this.damping = damping;
    this.first = nodes.length + 1;
    this.light = slots.filter((slot) => inertia[slot] === 0);
    this.mobilities = new Float64Array(this.light).map((slot) => 1 / damping[slot]);

    const pull = Math.abs(system.coupling) * derivativeBound(system.interaction, 1);
    const [strengths, drives] = [absoluteStrengths(system.network), drivesOf(system)];
    this.heavy = slots.filter((slot) => inertia[slot] > 0);
    const heavy = new Float64Array(this.heavy);
    this.frictions = heavy.map((slot) => damping[slot] / inertia[slot]);
    this.rates = heavy.map((slot, k) => {
      const i = nodes[slot];
      const force = pull * strengths[i] + Math.abs(drives[i] - damping[slot] * frequency);
      return this.frictions[k] + Math.sqrt(force / inertia[slot]) || 1;
    });
    this.times = this.rates.map((rate) => 1 / rate);
    this.gains = heavy.map((slot, k) => this.times[k] / inertia[slot]);
    this.longestSwing = this.times.reduce((a, b) => Math.max(a, b), 0);
  }

  /** Turns the forces in `out` into the derivative of `state`. */
  respond(state: Float64Array, out: Float64Array): void {
    const { heavy, gains, frictions, rates, first, light, mobilities } = this;
    for (let k = 0; k < heavy.length; k++) {
      const slot = heavy[k];
      const carried = state[first + k];
      out[first + k] = gains[k] * out[slot] - frictions[k] * carried;
      out[slot] = rates[k] * carried;
    }
    for (let k = 0; k < light.length; k++) out[light[k]] *= mobilities[k];
  }

  /** Writes the forces that give a derivative to `out`. */
  forcesOf(slope: Float64Array, out: Float64Array): Float64Array {
    const { heavy, gains, damping, first } = this;
    for (let slot = 0; slot < out.length; slot++) out[slot] = damping[slot] * slope[slot];
    for (let k = 0; k < heavy.length; k++) out[heavy[k]] += slope[first + k] / gains[k];
    return out;
  }

  /** Gives each node with inertia this speed. */
  setSpeeds(state: Float64Array, speedOf: (slot: number) => number): void {
    const { heavy, times, first } = this;
    for (let k = 0; k < heavy.length; k++) state[first + k] = times[k] * speedOf(heavy[k]);
  }

  /** Adds the same to all those speeds. */
  addSpeed(state: Float64Array, speed: number): void {
    const { times, first } = this;
    for (let k = 0; k < times.length; k++) state[first + k] += times[k] * speed;
  }

  /** The furthest that a node is carried by its speed against this common one, in radians. */
  swing(state: Float64Array, common: number): number {
    const { times, first } = this;
    let most = 0;
    for (let k = 0; k < times.length; k++) {
      most = Math.max(most, Math.abs(state[first + k] - times[k] * common));
    }
    return most;
  }
}
