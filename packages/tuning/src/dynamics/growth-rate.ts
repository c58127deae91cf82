import type { SparseMatrix } from "@ks/linalg";
import { inOrder, rateUnder, rootWork, swingWork } from "@ks/linalg/internal";
import type { Verdict } from "../results.js";
import type { CheckedSystem } from "../system.js";
import type { ArcValues } from "./arcs.js";
import { isDelayed, neutralCount } from "./block-equation.js";
import { type Block, type BlockMode, blocksOf, bySlope, modeOf } from "./blocks.js";
import { type Footing, signTest } from "./rate-error.js";
import { type Effort, rootMode } from "./root-mode.js";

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
 * delays, inertia or damping. `null` if they do not converge.
 */
export function growthOf(laplacian: SparseMatrix, footing: Footing, effort: Effort): Growth | null {
  const { coupling, inertia, damping } = footing;
  const jacobian = { ...laplacian, values: laplacian.values.map((value) => -coupling * value) };
  let test: ReturnType<typeof signTest> | undefined;
  const plainMode = (block: Block): BlockMode | null => {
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
  const modes: BlockMode[] = [];
  const isNeutral = neutralCount(footing, blocks) > 0;
  let rate = isNeutral ? 0 : -Infinity;
  for (const block of blocks) {
    const isPlain = !inertia && !damping && !isDelayed(footing, block);
    if (isPlain && !block.driven && block.nodes.length === 1) continue;
    const mode = isPlain ? plainMode(block) : rootMode(footing, block, effort);
    if (!mode) return null;
    if (mode === "none") continue;
    modes.push(mode);
    rate = Math.max(rate, mode.real);
  }
  const rightmost = modes.find((mode) => mode.real === rate);
  // Under inertia the blocks often tie, and the slowest swing stands for them.
  const first = inertia
    ? inOrder([...modes, ...(isNeutral ? [{ real: 0, imaginary: 0 }] : [])])[0]
    : rightmost;
  // A block that is known only to be stable cannot outgrow one that is not.
  const isKnown = modes.every((mode) => mode.isRightmost || (mode.real < 0 && rate >= 0));
  return {
    rate: isKnown ? rate + 0 : null,
    frequency: first?.imaginary ?? 0,
    verdict() {
      // Each block has its own error, so the rightmost one does not speak for the others.
      if (modes.some((mode) => mode.real > 0 && mode.isSure())) return "unstable";
      if (rate < 0 && modes.every((mode) => mode.isSure())) {
        // Delays can act like damping, but a network that has none of its own is never promised to be stable.
        return damping?.every((d) => d === 0) ? "marginal" : "stable";
      }
      return isKnown ? "marginal" : "unknown";
    },
    gradient() {
      if (!isKnown) return null;
      return rightmost ? rightmost.gradient() : () => 0;
    },
  };
}

/** About how many multiplications one growth rate takes. */
export function growthWork(system: CheckedSystem, reaches: Float64Array): number {
  const { network, delays, inertia, damping } = system;
  const { size, arcs } = network;
  const rates = reaches.map((reach, i) => rateUnder(reach, inertia?.[i] ?? 0, damping?.[i] ?? 1));
  const turn =
    delays && (rates.reduce((a, b) => a + b) / size) * delays.reduce((a, b) => Math.max(a, b));
  if (inertia) return swingWork(size, arcs, turn);
  if (turn !== null) return rootWork(size, arcs, turn);
  // Dense eigenvalues up to 200 nodes, and Arnoldi's method beyond.
  return 3e4 + 20 * Math.min(size, 200) ** 3 + (size > 200 ? 2e4 * (size + arcs) : 0);
}
