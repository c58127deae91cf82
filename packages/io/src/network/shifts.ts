// Phase shifts on edges: their unit, and what repeated edges with different ones amount to.
import { InputError } from "@ks/graph";
import { namesDegrees } from "../numbers.js";
import { counted, quote } from "../refusals.js";
import { type EdgeBuffer, UNDIRECTED } from "./edge-buffer.js";
import type { Draft, Reading } from "./types.js";

/** Reads a draft of edge values. Shifts whose column is named for degrees come back in radians. */
export async function readValues(
  reading: Reading,
  read: (reading: Reading) => Promise<{ draft: Draft }>,
): Promise<Draft> {
  let field = reading.variable ?? "";
  const { draft } = await read({ ...reading, onField: (name) => (field = name) });
  if (reading.quantity !== "shift" || !namesDegrees(field)) return draft;
  reading.notes.add("degrees", `${quote(field)} was converted from degrees to radians.`);
  for (let k = 0; k < draft.edges.count; k++) draft.edges.weights[k] *= Math.PI / 180;
  return draft;
}

/**
 * Gives all rows of a repeated edge one shift, in `shifts`. Σ w sin(x − β) is f W sin(x − B), with
 * W = Σ w and f e^{iB} = Σ w e^{iβ} / W. Returns f for each row, or `null` if all rows agreed.
 */
export function mergeShifts(
  edges: EdgeBuffer,
  { edges: shifts, size, labels }: Draft,
  { repeatedShifts, directed, symmetrize, notes }: Reading,
): Float64Array | null {
  const groups = new Map<number, number[]>();
  for (let k = 0; k < shifts.count; k++) {
    const [source, target] = [shifts.sources[k], shifts.targets[k]];
    // Rows that do not pair up with those of the weights cannot be weighted.
    if (source !== edges.sources[k] || target !== edges.targets[k]) return null;
    const isTurned =
      shifts.directions[k] === UNDIRECTED && !directed && !symmetrize && source > target;
    const key = isTurned ? target * size + source : source * size + target;
    const rows = groups.get(key);
    if (rows) rows.push(k);
    else groups.set(key, [k]);
  }
  const factors = new Float64Array(shifts.count).fill(1);
  let merged = 0;
  for (const rows of groups.values()) {
    const angles = rows.map((k) => shifts.weights[k]);
    if (angles.every((angle) => angle === angles[0]) || angles.some(Number.isNaN)) continue;
    const sum = (of: (angle: number) => number) =>
      rows.reduce((total, k, n) => total + edges.weights[k] * of(angles[n]), 0);
    const weight = sum(() => 1);
    if (weight === 0) {
      const ends = [shifts.sources, shifts.targets].map(
        (nodes) => labels?.[nodes[rows[0]]] ?? String(nodes[rows[0]]),
      );
      throw new InputError(
        "repeated-edge",
        `The edge from ${quote(ends[0])} to ${quote(ends[1])} is repeated with different shifts, and weights that cancel. Merge its rows.`,
      );
    }
    const [real, imaginary] = [sum(Math.cos) / weight, sum(Math.sin) / weight];
    const isPhasor = repeatedShifts === "phasor";
    const shift = isPhasor ? Math.atan2(imaginary, real) : sum((angle) => angle) / weight;
    for (const k of rows) {
      shifts.weights[k] = shift;
      // An arc whose rows cancel stays, so that other values on arcs keep their places.
      if (isPhasor) factors[k] = Math.hypot(real, imaginary) || Number.EPSILON;
    }
    merged++;
  }
  if (merged === 0) return null;
  const how =
    repeatedShifts === "phasor"
      ? "added as complex numbers, which is exact under the sine"
      : "given their weighted mean shift";
  notes.add(
    "merged-shifts",
    `The rows of ${counted(merged, "repeated edge")} differ in their shifts, and were ${how}.`,
  );
  return factors;
}
