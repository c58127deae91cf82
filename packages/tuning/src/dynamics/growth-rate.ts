import type { SparseMatrix } from "@ks/linalg";
import { rootWork } from "@ks/linalg/internal";
import type { Verdict } from "../results.js";
import type { CheckedSystem } from "../system.js";
import type { ArcValues } from "./arcs.js";
import { type Block, type BlockMode, blocksOf, bySlope, modeOf } from "./blocks.js";
import { delayedMode, isDelayed } from "./delayed-mode.js";
import { type Footing, signTest } from "./rate-error.js";

/** The rightmost mode of a locked state, leaving out rotation. */
export interface Growth {
  /** `null` if only its sign was found. */
  readonly rate: number | null;
  readonly frequency: number;
  /** `marginal` if the sign of the rate is within its error. */
  verdict(): Verdict;
  /** The derivative of the rate by each arc's slope, or `null` if the mode does not converge. */
  gradient(): ArcValues | null;
}

/**
 * From the eigenvalues of the Jacobian −K M, or from the characteristic roots where a block has
 * delays. `null` if they do not converge.
 */
export function growthOf(laplacian: SparseMatrix, footing: Footing): Growth | null {
  const { coupling } = footing;
  const jacobian = { ...laplacian, values: laplacian.values.map((value) => -coupling * value) };
  let test: ReturnType<typeof signTest> | undefined;
  const undelayedMode = (block: Block): BlockMode | null => {
    const mode = modeOf(jacobian, block);
    if (!mode) return null;
    return {
      real: mode.real,
      imaginary: mode.imaginary,
      isRightmost: true,
      isSure() {
        test ??= signTest(footing, jacobian);
        return test(block, mode);
      },
      gradient() {
        const sensitivity = mode.sensitivity();
        return sensitivity && bySlope(sensitivity.byEntry, block);
      },
    };
  };

  const blocks = blocksOf(jacobian);
  // The first block that turns freely is the rotation, and any other is marginal.
  const isSplit = blocks.filter(({ driven }) => !driven).length > 1;
  const modes: BlockMode[] = [];
  let rate = isSplit ? 0 : -Infinity;
  for (const block of blocks) {
    const hasDelays = isDelayed(footing, block);
    if (!hasDelays && !block.driven && block.nodes.length === 1) continue;
    const mode = hasDelays ? delayedMode(footing, block) : undelayedMode(block);
    if (!mode) return null;
    modes.push(mode);
    rate = Math.max(rate, mode.real);
  }
  const rightmost = modes.find((mode) => mode.real === rate);
  // A block that is known only to be stable cannot outgrow one that is not.
  const isKnown = modes.every((mode) => mode.isRightmost || (mode.real < 0 && rate >= 0));
  return {
    rate: isKnown ? rate + 0 : null,
    frequency: rightmost?.imaginary ?? 0,
    verdict() {
      // Each block has its own error, so the rightmost one does not speak for the others.
      if (modes.some((mode) => mode.real > 0 && mode.isSure())) return "unstable";
      if (rate < 0 && modes.every((mode) => mode.isSure())) return "stable";
      return isKnown ? "marginal" : "unknown";
    },
    gradient() {
      if (!isKnown) return null;
      return rightmost ? rightmost.gradient() : () => 0;
    },
  };
}

/** About how many multiplications one growth rate takes. */
export function growthWork({ network, delays }: CheckedSystem, reaches: Float64Array): number {
  const { size, arcs } = network;
  // Dense eigenvalues up to 200 nodes, and Arnoldi's method beyond.
  if (!delays) return 3e4 + 20 * Math.min(size, 200) ** 3 + (size > 200 ? 2e4 * (size + arcs) : 0);
  const reach = reaches.reduce((a, b) => a + b) / size;
  return rootWork(size, arcs, reach * delays.reduce((a, b) => Math.max(a, b)));
}
