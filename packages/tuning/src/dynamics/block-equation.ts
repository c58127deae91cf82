// The disturbances of a block obey m_i x_i'' + d_i x_i' = Σ_j A_ij (x_j(t − τ_ij) − x_i), with x = 0 outside it.
import type { SwingEquation } from "@ks/linalg/internal";
import type { ArcValues } from "./arcs.js";
import type { Block } from "./blocks.js";
import type { Footing } from "./rate-error.js";

/** A slope below this is the rounding of a right angle. */
const FLAT = 4 * Number.EPSILON;

/** Whether a delayed arc with a slope runs within the block. Delays on arcs into it move no root. */
export function isDelayed({ network, delays, slope }: Footing, block: Block): boolean {
  const { rowStarts, columns, values } = network.weights;
  if (!delays) return false;
  return block.nodes.some((i) => {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      const j = columns[k];
      const isWithin = delays[k] > 0 && values[k] !== 0 && block.placeOf(j) >= 0;
      if (isWithin && Math.abs(slope(i, j, k)) > FLAT) return true;
    }
    return false;
  });
}

/** Visits the arcs into the block's nodes. A loop without delay pulls a node towards itself, which is no pull. */
export function eachArcInto(
  { network, delays }: Footing,
  block: Block,
  visit: ArcValues<void>,
): void {
  const { rowStarts, columns, values } = network.weights;
  for (const i of block.nodes) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      if (values[k] !== 0 && (columns[k] !== i || delays?.[k])) visit(i, columns[k], k);
    }
  }
}

/** The block's equation, with `slope` for H'. */
export function equationOf(footing: Footing, block: Block, slope = footing.slope): SwingEquation {
  const { network, coupling, inertia, damping } = footing;
  const { rowStarts, values } = network.weights;
  const delays = isDelayed(footing, block) ? footing.delays : null;
  const size = block.nodes.length;
  const room = block.nodes.reduce((sum, i) => sum + rowStarts[i + 1] - rowStarts[i], 0);
  const [ends, sources] = [new Int32Array(size + 1), new Int32Array(room)];
  const [decays, entries, lags] = [size, room, room].map((length) => new Float64Array(length));
  let count = 0;
  eachArcInto(footing, block, (i, j, k) => {
    const row = block.placeOf(i);
    const entry = coupling * values[k] * slope(i, j, k);
    decays[row] += entry;
    if (entry !== 0 && block.placeOf(j) >= 0) {
      sources[count] = block.placeOf(j);
      entries[count] = entry;
      lags[count++] = delays ? delays[k] : 0;
    }
    ends[row + 1] = count;
  });
  // A node without inputs ends where the one before does.
  for (let row = 0; row < size; row++) ends[row + 1] = Math.max(ends[row], ends[row + 1]);
  return {
    inertia: Float64Array.from(block.nodes, (i) => inertia?.[i] ?? 0),
    damping: Float64Array.from(block.nodes, (i) => damping?.[i] ?? 1),
    decays,
    matrix: {
      size,
      rowStarts: ends,
      columns: sources.subarray(0, count),
      values: entries.subarray(0, count),
    },
    delays: lags.subarray(0, count),
  };
}

export function wholeEquationOf(footing: Footing): SwingEquation {
  const nodes = footing.network.labels.map((_, i) => i);
  return equationOf(footing, { nodes, driven: false, placeOf: (i) => i });
}

/**
 * How many roots 0 the blocks' own searches leave out, beside the rotation. Each further block that turns
 * freely has one, and so has one whose common speed nothing damps.
 */
export function neutralCount(footing: Footing, blocks: readonly Block[]): number {
  const { damping, delays } = footing;
  const free = blocks.filter(({ driven }) => !driven);
  const drifting = free.filter(
    (block) => block.nodes.every((i) => damping?.[i] === 0) && !isDelayed(footing, block),
  );
  // Without any damping or delay, a common speed is part of the rotation.
  const rotations = !delays && damping?.every((d) => d === 0) ? 2 : 1;
  return free.length + drifting.length - rotations;
}
