// Under delays a disturbance obeys dx_i/dt = Σ_j A_ij (x_j(t − τ_ij) − x_i). Its growth rate is the
// real part of the rightmost root of det(λ I + diag(a) − A ∘ e^{−λτ}), where a_i = Σ_j A_ij.
import { largestMagnitude } from "@ks/linalg";
import { type DelayEquation, rightmostRoot } from "@ks/linalg/internal";
import type { ArcValues } from "./arcs.js";
import type { Block, BlockMode } from "./blocks.js";
import { type Footing, SAFETY, slopeErrors } from "./rate-error.js";

/** Even a double root, whose gradient says nothing, moves by less than this times the errors of the slopes. */
const FRAGILE = 1e4;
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

/** The rightmost root of such a block, leaving out rotation. `null` if it does not converge. */
export function delayedMode(footing: Footing, block: Block): BlockMode | null {
  const { network, coupling, slope } = footing;
  const { rowStarts, columns, values } = network.weights;
  const delays = footing.delays as Float64Array;
  const eachArc = (visit: ArcValues<void>) => {
    for (const i of block.nodes) {
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        // A loop without delay pulls a node towards itself, which is no pull.
        if (values[k] !== 0 && (columns[k] !== i || delays[k] > 0)) visit(i, columns[k], k);
      }
    }
  };
  const rootWith = (factor: ArcValues) => {
    const size = block.nodes.length;
    const room = block.nodes.reduce((sum, i) => sum + rowStarts[i + 1] - rowStarts[i], 0);
    const [ends, sources] = [new Int32Array(size + 1), new Int32Array(room)];
    const [decays, entries, lags] = [size, room, room].map((length) => new Float64Array(length));
    let count = 0;
    eachArc((i, j, k) => {
      const row = block.placeOf(i);
      const entry = coupling * values[k] * factor(i, j, k);
      decays[row] += entry;
      if (entry !== 0 && block.placeOf(j) >= 0) {
        sources[count] = block.placeOf(j);
        entries[count] = entry;
        lags[count++] = delays[k];
      }
      ends[row + 1] = count;
    });
    const equation: DelayEquation = {
      decays,
      matrix: {
        size,
        rowStarts: ends,
        columns: sources.subarray(0, count),
        values: entries.subarray(0, count),
      },
      delays: lags.subarray(0, count),
    };
    return rightmostRoot(equation, !block.driven);
  };

  const found = rootWith(slope);
  if (!found) return null;
  const { real, imaginary, error, byLink } = found.root;
  const gradient: ArcValues = (i, j, k) =>
    block.placeOf(i) < 0 ? 0 : byLink(block.placeOf(i), block.placeOf(j), delays[k]);
  return {
    real,
    imaginary,
    isRightmost: found.isRightmost,
    gradient: () => gradient,
    isSure() {
      const size = Math.abs(real);
      const share = slopeErrors(footing);
      const slopeError: ArcValues = (i, j, k) => Math.abs(coupling * values[k]) * share(i, j, k);
      const rowErrors = new Float64Array(block.nodes.length);
      eachArc((i, j, k) => {
        rowErrors[block.placeOf(i)] += slopeError(i, j, k);
      });
      const anyRoot = 2 * largestMagnitude(rowErrors);
      if (size <= SAFETY * error) return false;
      if (size > FRAGILE * anyRoot) return true;
      let firstOrder = 0;
      eachArc((i, j, k) => {
        firstOrder += slopeError(i, j, k) * Math.abs(gradient(i, j, k));
      });
      if (!(size > SAFETY * firstOrder)) return false;
      if (real > 0 || size > SAFETY * anyRoot) return true;
      // A root further left may be less certain, so try the errors out.
      return [-1, 1].every((sign) => {
        const moved = rootWith(
          (i, j, k) => slope(i, j, k) + sign * Math.sign(values[k]) * share(i, j, k),
        );
        return moved !== null && moved.root.real < 0;
      });
    },
  };
}
