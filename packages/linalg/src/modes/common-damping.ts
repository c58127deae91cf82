// Where d / m is the same γ at every node and there are no delays, each root ν of m x' = (A − a) x gives
// two roots by λ² + γ λ = ν. That halves the order, and for a symmetric A it keeps the roots' sequence.
import type { SwingEquation, SwingRoot } from "./problem.js";

/** γ, or `null` if there is none. */
export function commonRatio({ inertia, damping, delays }: SwingEquation): number | null {
  const ratio = damping[0] / inertia[0];
  const isCommon = inertia.every(
    (m, i) => m > 0 && Math.abs(damping[i] / m - ratio) <= 16 * Number.EPSILON * ratio,
  );
  return isCommon && !delays.some(Boolean) ? ratio : null;
}

/** The roots λ = −γ/2 ± √(γ²/4 + ν). Only those of a real ν keep its gradient. */
export function swingsOf(nu: SwingRoot, ratio: number): SwingRoot[] {
  const half = ratio / 2;
  const square = half * half + nu.real;
  const gap = Math.sqrt(Math.hypot(square, nu.imaginary));
  const error = nu.error && nu.error / Math.max(2 * gap, Math.sqrt(nu.error));
  if (nu.imaginary) {
    const angle = Math.atan2(nu.imaginary, square) / 2;
    const [x, imaginary] = [gap * Math.cos(angle), gap * Math.sin(angle)];
    return [x - half, -x - half].map((real) => ({ real, imaginary, error }));
  }
  const slope = square > 0 ? 1 / (2 * gap) : 0;
  const root = {
    shape: nu.shape,
    error,
    gradient() {
      const byLink = nu.gradient?.();
      return byLink ? (i: number, j: number) => slope * byLink(i, j, 0) : null;
    },
  };
  if (square < 0) return [{ ...root, real: 0 - half, imaginary: gap }];
  return [nu.real && nu.real / (half + gap), 0 - half - gap].map((real) => ({
    ...root,
    real,
    imaginary: 0,
  }));
}

/** The rotation's partner: a speed common to all nodes dies out at the rate γ. */
export function commonSpeed({ inertia }: SwingEquation, ratio: number): SwingRoot {
  return {
    real: -ratio,
    imaginary: 0,
    error: 0,
    shape: () => inertia.map(() => 1),
    gradient: () => () => 0,
  };
}
