// The past of a run with delays, as the solver's pieces. Times count from the start of the run.
import type { Past, Piece } from "@ks/integrators";
import { interpolation, tilted, valueAt } from "@ks/integrators/internal";
import { type CheckedSystem, startFrequencyOf } from "@ks/tuning/internal";
import { mean } from "./statistics.js";

/** What came before a run. */
export interface History {
  /** The rate at which all nodes turned before the pieces, or before the start if there are none. */
  readonly frequency: number;
  /** θ(t) − θ(0) − frequency · t in node order, with one more entry that is not read. They end at 0. */
  readonly pieces?: readonly Piece[];
}

export function startHistory(system: CheckedSystem): History {
  return { frequency: startFrequencyOf(system) };
}

/** The history in the kernel's slots, in its own frame, up to `state` and at least `span` long. */
export function historyPieces(
  { pieces = [] }: History,
  state: Float64Array,
  nodes: Int32Array,
  span: number,
): Piece[] {
  const known = pieces.map((piece) => tilted(reordered(piece, nodes), state, 0, 0));
  const end = known[0]?.start ?? 0;
  if (end <= -span) return known;
  const terms = new Float64Array(2 * state.length);
  terms.set(known[0] ? state.map((_, slot) => valueAt(known[0], end, slot)) : state);
  return [{ start: -span, end, degree: 1, terms }, ...known];
}

/** The pieces of a `History` that ends `now`, with `state`, in a frame that turns faster by `rate`. */
export function piecesUpTo(
  past: Past,
  now: number,
  state: Float64Array,
  nodes: Int32Array,
  rate: number,
): Piece[] {
  const slots = new Int32Array(nodes.length);
  for (let slot = 0; slot < nodes.length; slot++) slots[nodes[slot]] = slot;
  const offsets = state.map((phase) => -phase);
  return past.pieces
    .map((piece) => ({
      ...reordered(tilted(piece, offsets, -rate, now), slots),
      start: piece.start - now,
      end: piece.end - now,
    }))
    .filter(({ start, end }) => start < end);
}

/** The most that a phase of the last `span` lies off a steady turning of all nodes that leads to `phases`. */
export function unrestOf(past: Past, now: number, span: number, phases: Float64Array): number {
  const rate = mean(phases.map((phase, i) => phase - past.at(now - span, i))) / span;
  let most = 0;
  for (const piece of past.pieces) {
    const start = Math.max(piece.start, now - span);
    if (start > piece.end) continue;
    for (const x of interpolation(piece.degree).points) {
      const time = start + ((piece.end - start) * (x + 1)) / 2;
      const turned = rate * (time - now);
      for (let i = 0; i < phases.length; i++) {
        most = Math.max(most, Math.abs(valueAt(piece, time, i) - phases[i] - turned));
      }
    }
  }
  return most;
}

/** Entry i of the result is entry order[i] of the piece. The entry after those becomes 0. */
function reordered(piece: Piece, order: Int32Array): Piece {
  const terms = new Float64Array(piece.terms.length);
  for (let row = 0; row < terms.length; row += order.length + 1) {
    for (let i = 0; i < order.length; i++) terms[row + i] = piece.terms[row + order[i]];
  }
  return { ...piece, terms };
}
