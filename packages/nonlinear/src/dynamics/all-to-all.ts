// Under all-to-all coupling of weight w, the Laplacian is a diagonal less a matrix of rank two:
// (M x)_i = w (u_i·R) x_i − w u_i·Σ_j v_j x_j, with the slope factors u (own) and v (other), and R = Σ_j v_j.
import { dot, type LaplacianSolution } from "@ks/linalg";
import { wrapPhase } from "@ks/tuning";
import type { SlopeFactors } from "@ks/tuning/internal";

const total = (values: Float64Array) => values.reduce((sum, value) => sum + value, 0);

/**
 * Solves K M x + c d = b in O(N), with `pull` for K w, or gives `null` where M is singular. The free
 * rotation is chosen so that Σ v_j x_j = B R⊥, which leaves the two unknowns B and c.
 */
export function meanFieldSolution(
  pull: number,
  { own, other }: SlopeFactors,
  b: Float64Array,
  damping: Float64Array,
): LaplacianSolution | null {
  const [real, imaginary] = other.map(total);
  const amplitude = Math.hypot(real, imaginary);
  const [cos, sin] = [real / amplitude, imaginary / amplitude];
  const along = ([p, q]: SlopeFactors["own"]) => p.map((_, i) => p[i] * cos + q[i] * sin);
  const across = ([p, q]: SlopeFactors["own"]) => p.map((_, i) => q[i] * cos - p[i] * sin);
  // x = free − c · perRate + B · perField.
  const softness = along(own).map((part) => 1 / (pull * amplitude * part));
  const perRate = softness.map((soft, i) => soft * damping[i]);
  const free = softness.map((soft, i) => soft * b[i]);
  const perField = across(own).map((part, i) => pull * part * softness[i]);
  const [[freeCos, rateCos, fieldCos], [freeSin, rateSin, fieldSin]] = [
    along(other),
    across(other),
  ].map((wave) => [free, perRate, perField].map((x) => dot(x, wave)));
  const determinant = rateCos * (1 - fieldSin) + fieldCos * rateSin;
  const constant = (freeCos * (1 - fieldSin) + fieldCos * freeSin) / determinant;
  const field = (rateCos * freeSin - rateSin * freeCos) / determinant;
  const x = free.map((xi, i) => xi - constant * perRate[i] + field * perField[i]);
  return x.every(Number.isFinite) ? { x, constant } : null;
}

/** Whether every cos(φ_j − φ_i − α_i) is above `least`, in O(N log N): only the phases nearest a node's antipode count. */
export function allPairsRestore(phases: Float64Array, lags: Float64Array, least: number): boolean {
  const size = phases.length;
  const sorted = phases.map(wrapPhase).sort();
  return phases.every((phase, i) => {
    const centre = phase + lags[i];
    const antipode = wrapPhase(centre + Math.PI);
    let next = 0;
    for (let end = size; next < end; ) {
      const middle = (next + end) >>> 1;
      if (sorted[middle] < antipode) next = middle + 1;
      else end = middle;
    }
    const at = (k: number) => sorted[(k + 2 * size) % size];
    // A node is not its own input, so one copy of its phase is passed over.
    const own = wrapPhase(phase);
    const above = at(at(next) === own ? next + 1 : next);
    const below = at(at(next - 1) === own ? next - 2 : next - 1);
    return Math.min(Math.cos(above - centre), Math.cos(below - centre)) > least;
  });
}
