import type { SparseMatrix } from "@ks/linalg";
import type { Mode } from "@ks/linalg/internal";
import type { Verdict } from "../results.js";
import type { ArcValues } from "./arcs.js";
import { type Block, blocksOf, bySlope, modeOf } from "./blocks.js";
import { type Footing, signTest } from "./rate-error.js";

/** The rightmost mode of a locked state, leaving out rotation. */
export interface Growth {
  readonly rate: number;
  /** `marginal` if the sign of the rate is within its error. */
  verdict(): Verdict;
  /** The derivative of the rate by each arc's slope, or `null` if the mode does not converge. */
  gradient(): ArcValues | null;
}

/** From the eigenvalues of the Jacobian −K M. `null` if they do not converge. */
export function growthOf(laplacian: SparseMatrix, footing: Footing): Growth | null {
  const { coupling } = footing;
  const jacobian = { ...laplacian, values: laplacian.values.map((value) => -coupling * value) };
  const blocks = blocksOf(jacobian);
  // The first block that turns freely is the rotation, and any other is marginal.
  const isSplit = blocks.filter(({ driven }) => !driven).length > 1;
  const modes: [Block, Mode][] = [];
  let rate = isSplit ? 0 : -Infinity;
  for (const block of blocks) {
    if (!block.driven && block.nodes.length === 1) continue;
    const mode = modeOf(jacobian, block);
    if (!mode) return null;
    modes.push([block, mode]);
    rate = Math.max(rate, mode.real);
  }
  return {
    rate: rate + 0,
    verdict() {
      // Each block has its own error, so the rightmost one does not speak for the others.
      const isSure = signTest(footing, jacobian);
      if (modes.some(([block, mode]) => mode.real > 0 && isSure(block, mode))) return "unstable";
      return rate < 0 && modes.every((pair) => isSure(...pair)) ? "stable" : "marginal";
    },
    gradient() {
      const rightmost = modes.find(([, mode]) => mode.real === rate);
      if (!rightmost) return () => 0;
      const sensitivity = rightmost[1].sensitivity();
      return sensitivity && bySlope(sensitivity.byEntry, rightmost[0]);
    },
  };
}
