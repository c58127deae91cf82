// Under all-to-all coupling of weight w, the slopes are u_i·v_j, with two factors for each harmonic. So
// D + K M is the diagonal D_i + K w u_i·Σ_j v_j less K w U Vᵀ, which Woodbury's identity inverts.
import { addScaled, dot, factorize } from "@ks/linalg";
import type { SlopeFactors } from "@ks/tuning/internal";

/** Overwrites b with (D + K M)⁻¹ b, with `pull` for K w, in O(N) for each factor. `null` if that is singular. */
export function meanFieldInverse(
  pull: number,
  { own, other }: SlopeFactors,
  diagonal: Float64Array,
): ((vector: Float64Array) => void) | null {
  const rank = own.length;
  const pivots = diagonal.slice();
  for (let k = 0; k < rank; k++) {
    addScaled(pivots, pull * other[k].reduce((sum, value) => sum + value, 0), own[k]);
  }
  const weighted = other.map((factor) => factor.map((value, i) => (pull * value) / pivots[i]));
  const columns = new Int32Array(rank * rank).map((_, k) => k % rank);
  const values = new Float64Array(columns).map((column, k) => {
    const row = (k - column) / rank;
    return Number(row === column) - dot(weighted[row], own[column]);
  });
  const rowStarts = new Int32Array(rank + 1).map((_, row) => row * rank);
  const factors = factorize({ size: rank, rowStarts, columns, values });
  if (!factors || factors.singular) return null;
  return (x) => {
    const fields = factors.solve(weighted.map((factor) => dot(factor, x)));
    for (let k = 0; k < rank; k++) addScaled(x, fields[k], own[k]);
    for (let i = 0; i < x.length; i++) x[i] /= pivots[i];
  };
}
