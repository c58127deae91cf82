import type { Noted } from "@ks/linalg";

/**
 * The parts of a power grid that are in service. Powers are in MW and MVAr, angles in radians, and
 * voltages and impedances per unit. Parts name their buses by number.
 */
export interface PowerCase {
  /** The power that is 1 per unit. */
  readonly baseMVA: number;
  readonly buses: readonly Bus[];
  readonly branches: readonly Branch[];
  readonly generators: readonly PowerGenerator[];
  readonly dcLines?: readonly DcLine[];
}

/** A bus of a {@link PowerCase}. */
export interface Bus {
  readonly number: number;
  /** A generator holds the voltage of a `PV` bus, and also the angle of a `slack` bus. */
  readonly type: "PQ" | "PV" | "slack";
  readonly load: number;
  readonly reactiveLoad: number;
  /** The power that its shunt draws at a voltage of 1. */
  readonly conductance: number;
  /** The reactive power that its shunt gives at a voltage of 1. */
  readonly susceptance: number;
  /** With `angle`, where the search for the power flow starts. */
  readonly voltage: number;
  readonly angle: number;
  readonly area?: number;
  readonly zone?: number;
}

/** A line or transformer: an ideal transformer at the `from` bus, and then a π section. */
export interface Branch {
  readonly from: number;
  readonly to: number;
  readonly resistance: number;
  readonly reactance: number;
  /** The susceptance to ground, of both ends together. */
  readonly charging: number;
  /** The tap ratio, which is 1 for a line. */
  readonly ratio: number;
  /** The angle by which the transformer delays the `to` side. */
  readonly shift: number;
}

/** A generator of a {@link PowerCase}. */
export interface PowerGenerator {
  readonly bus: number;
  readonly power: number;
  /** It counts only at a `PQ` bus. */
  readonly reactivePower: number;
  /** What it holds at a `PV` or `slack` bus. */
  readonly voltage: number;
}

/** A DC line. It draws `power` at `from`, gives that less `loss` to `to`, and holds both voltages. */
export interface DcLine {
  readonly from: number;
  readonly to: number;
  readonly power: number;
  readonly loss: number;
  /** The reactive power that it gives to each bus, beside a generator there. */
  readonly reactiveFrom: number;
  readonly reactiveTo: number;
  readonly voltageFrom: number;
  readonly voltageTo: number;
}

/** What {@link readPowerCase} finds. */
export interface PowerCaseFile extends PowerCase, Required<Noted> {
  readonly format: "matpower" | "mat";
}

/** A generator in the classical model, on the case's MVA base. */
export interface Machine {
  readonly bus: number;
  /** The transient reactance x′_d, per unit. */
  readonly reactance: number;
  /** The inertia constant, in seconds. */
  readonly H: number;
  /** The damping, in power per unit for each per unit of speed. */
  readonly D: number;
}

/** What {@link readMachines} finds. */
export interface MachinesFile extends Required<Noted> {
  readonly machines: Machine[];
}
