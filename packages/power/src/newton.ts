// Tinney and Hart (1967), "Power flow solution by Newton's method", in polar coordinates.
import type { Factorization, SparseMatrix } from "@ks/linalg";
import { type ComplexMatrix, entryAt, factorsOf } from "./complex-matrix.js";
import type { Schedule } from "./schedule.js";

/** Per unit. The power that may be left over at a bus. */
const TOLERANCE = 1e-10;
/** A bus's power is a sum of terms of the size of Y_ii, which round by this share. */
const ROUNDING = 1e-14;
const MOST_ITERATIONS = 30;

/** Where Newton's method ended. */
export interface Attempt {
  readonly angles: Float64Array;
  readonly voltages: Float64Array;
  readonly powers: Float64Array;
  readonly reactivePowers: Float64Array;
  readonly iterations: number;
  /** `null` if it converged. Otherwise the largest mismatch of the best iterate. */
  readonly failure: { readonly bus: number; readonly mismatch: number } | null;
}

/** Solves V_i conj(Σ_j Y_ij V_j) = P_i + i Q_i, changing `angles` and `voltages` in place. */
export function newton(
  schedule: Schedule,
  admittance: ComplexMatrix,
  angles: Float64Array,
  voltages: Float64Array,
): Attempt {
  const equations = new FlowEquations(schedule, admittance);
  const { jacobian, powers, reactivePowers } = equations;
  const step = new Float64Array(jacobian.size);
  const state = { angles, voltages, powers, reactivePowers };
  let best = { bus: 0, mismatch: Infinity };
  let factors: Factorization | undefined;
  for (let iterations = 0; ; iterations++) {
    equations.evaluate(angles, voltages);
    const worst = equations.mismatches(step);
    if (worst.mismatch === 0) return { ...state, iterations, failure: null };
    if (worst.mismatch < best.mismatch) best = worst;
    const goesOn = iterations < MOST_ITERATIONS && worst.mismatch < Infinity;
    if (goesOn) {
      equations.differentiate();
      if (factors) factors.refactor(jacobian.values);
      else factors = factorsOf(jacobian);
    }
    if (!goesOn || !factors || factors.singular) return { ...state, iterations, failure: best };
    equations.advance(factors.solve(step, step), angles, voltages);
  }
}

/**
 * The unknowns are θ_i where the angle is free, and after it ln V_i where the voltage is too. P_i and
 * Q_i are the equations of the same numbers. A slack bus holds its voltage, so it has none.
 */
class FlowEquations {
  readonly jacobian: SparseMatrix;
  readonly powers: Float64Array;
  readonly reactivePowers: Float64Array;
  /** Bus i has the unknowns from `starts[i]` up to `starts[i + 1]`. */
  private readonly starts: Int32Array;
  /** The parts of V_i conj(Y_ij V_j), for each entry of Y. */
  private readonly active: Float64Array;
  private readonly reactive: Float64Array;
  private readonly tolerances: Float64Array;

  constructor(
    private readonly schedule: Schedule,
    private readonly admittance: ComplexMatrix,
  ) {
    const { size, re, im } = admittance;
    this.starts = new Int32Array(size + 1);
    this.tolerances = new Float64Array(size);
    for (let i = 0; i < size; i++) {
      const count = schedule.isSlack[i] ? 0 : Number.isNaN(schedule.setpoints[i]) ? 2 : 1;
      this.starts[i + 1] = this.starts[i] + count;
      const own = entryAt(admittance, i, i);
      this.tolerances[i] = TOLERANCE + ROUNDING * (Math.abs(re[own]) + Math.abs(im[own]));
    }
    this.jacobian = blockPattern(admittance, this.starts);
    this.powers = new Float64Array(size);
    this.reactivePowers = new Float64Array(size);
    this.active = new Float64Array(re.length);
    this.reactive = new Float64Array(re.length);
  }

  evaluate(angles: Float64Array, voltages: Float64Array): void {
    const { size, rowStarts, columns, re, im } = this.admittance;
    const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
    for (let i = 0; i < size; i++) {
      real[i] = voltages[i] * Math.cos(angles[i]);
      imaginary[i] = voltages[i] * Math.sin(angles[i]);
    }
    for (let i = 0; i < size; i++) {
      let power = 0;
      let reactivePower = 0;
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        const j = columns[k];
        const currentRe = re[k] * real[j] - im[k] * imaginary[j];
        const currentIm = re[k] * imaginary[j] + im[k] * real[j];
        this.active[k] = real[i] * currentRe + imaginary[i] * currentIm;
        this.reactive[k] = imaginary[i] * currentRe - real[i] * currentIm;
        power += this.active[k];
        reactivePower += this.reactive[k];
      }
      this.powers[i] = power;
      this.reactivePowers[i] = reactivePower;
    }
  }

  /** Writes what each equation lacks. Returns the largest lack beyond the tolerance, or else 0. */
  mismatches(out: Float64Array) {
    const { schedule, starts } = this;
    const worst = { bus: 0, mismatch: 0 };
    for (let i = 0; i < this.admittance.size; i++) {
      for (let row = starts[i]; row < starts[i + 1]; row++) {
        out[row] =
          row === starts[i]
            ? schedule.powers[i] - this.powers[i]
            : schedule.reactivePowers[i] - this.reactivePowers[i];
        const size = Number.isNaN(out[row]) ? Infinity : Math.abs(out[row]);
        if (size <= this.tolerances[i] || size <= worst.mismatch) continue;
        worst.bus = i;
        worst.mismatch = size;
      }
    }
    return worst;
  }

  /** With S_ij = V_i conj(Y_ij V_j): ∂S_i/∂θ_j = i(δ_ij S_i − S_ij), ∂S_i/∂ln V_j = δ_ij S_i + S_ij. */
  differentiate(): void {
    const { starts, active, reactive } = this;
    const { size, rowStarts, columns } = this.admittance;
    const { values } = this.jacobian;
    let slot = 0;
    for (let i = 0; i < size; i++) {
      for (let row = starts[i]; row < starts[i + 1]; row++) {
        const isActive = row === starts[i];
        for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
          const j = columns[k];
          const count = starts[j + 1] - starts[j];
          const p = j === i ? this.powers[i] : 0;
          const q = j === i ? this.reactivePowers[i] : 0;
          if (count > 0) values[slot++] = isActive ? reactive[k] - q : p - active[k];
          if (count > 1) values[slot++] = isActive ? active[k] + p : reactive[k] + q;
        }
      }
    }
  }

  advance(step: Float64Array, angles: Float64Array, voltages: Float64Array): void {
    const { starts } = this;
    for (let i = 0; i < angles.length; i++) {
      const count = starts[i + 1] - starts[i];
      if (count > 0) angles[i] += step[starts[i]];
      // V · δ(ln V) is the step that Newton's method takes in V itself.
      if (count > 1) voltages[i] *= 1 + step[starts[i] + 1];
      if (voltages[i] >= 0) continue;
      voltages[i] *= -1;
      angles[i] += Math.PI;
    }
  }
}

/** The pattern of Y, with each bus widened to its unknowns. */
function blockPattern(admittance: ComplexMatrix, starts: Int32Array): SparseMatrix {
  const size = starts[admittance.size];
  const rowStarts = new Int32Array(size + 1);
  const columns = new Int32Array(4 * admittance.columns.length);
  let slot = 0;
  for (let i = 0; i < admittance.size; i++) {
    for (let row = starts[i]; row < starts[i + 1]; row++) {
      for (let k = admittance.rowStarts[i]; k < admittance.rowStarts[i + 1]; k++) {
        const j = admittance.columns[k];
        for (let column = starts[j]; column < starts[j + 1]; column++) columns[slot++] = column;
      }
      rowStarts[row + 1] = slot;
    }
  }
  return { size, rowStarts, columns: columns.subarray(0, slot), values: new Float64Array(slot) };
}
