import { addEntry, type ComplexMatrix, zerosOn } from "./complex-matrix.js";
import { type Schedule, shortCircuit } from "./schedule.js";

/**
 * The bus admittance matrix Y. A branch with y = 1/(r + ix), charging b and the complex tap
 * t = ratio · e^{i shift} adds Y_ff = (y + ib/2)/|t|², Y_ft = −y/t̄, Y_tf = −y/t and Y_tt = y + ib/2.
 */
export function admittanceMatrix({ grid, from, to, pattern }: Schedule): ComplexMatrix {
  const { buses, branches, baseMVA } = grid;
  const matrix = zerosOn(pattern);
  buses.forEach(({ conductance, susceptance }, i) => {
    addEntry(matrix, i, i, conductance / baseMVA, susceptance / baseMVA);
  });
  branches.forEach((branch, k) => {
    const { resistance, reactance, charging, ratio, shift } = branch;
    const squared = resistance ** 2 + reactance ** 2;
    if (squared === 0) throw shortCircuit(branch, "impedance");
    const g = resistance / squared;
    const b = -reactance / squared;
    const cos = Math.cos(shift) / ratio;
    const sin = Math.sin(shift) / ratio;
    addEntry(matrix, from[k], from[k], g / ratio ** 2, (b + charging / 2) / ratio ** 2);
    addEntry(matrix, to[k], to[k], g, b + charging / 2);
    addEntry(matrix, from[k], to[k], b * sin - g * cos, -b * cos - g * sin);
    addEntry(matrix, to[k], from[k], -b * sin - g * cos, g * sin - b * cos);
  });
  return matrix;
}
