// Under all-to-all coupling of weight w, the slopes are u_i·v_j, with two factors for each harmonic. So
// D + K M is the diagonal D_i + K w u_i·Σ_j v_j less K w U Vᵀ, which Woodbury's identity inverts.
import { addScaled, dot, factorize } from "@ks/linalg";
import type { SlopeFactors } from "@ks/tuning/internal";
import { mean } from "./statistics.js";

/** Overwrites b with (D + K M)⁻¹ b, with `pull` for K w, in O(N) for each factor. `null` if that is singular. */
export function meanFieldInverse(
  pull: number,
  { own, other }: SlopeFactors,
  diagonal: Float64Array,
): ((vector: Float64Array) => void) | null {
  const rank = own.length;
  const size = diagonal.length;
  const softness = diagonal.slice();
  for (let k = 0; k < rank; k++) addScaled(softness, pull * size * mean(other[k]), own[k]);
  for (let i = 0; i < size; i++) softness[i] = 1 / softness[i];
  const weighted = other.map((factor) => {
    const values = new Float64Array(size);
    for (let i = 0; i < size; i++) values[i] = pull * factor[i] * softness[i];
    return values;
  });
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
    for (let k = 2; k < rank; k++) addScaled(x, fields[k], own[k]);
    const [[first, second], [p, q]] = [fields, own];
    for (let i = 0; i < x.length; i++) x[i] = softness[i] * (x[i] + first * p[i] + second * q[i]);
  };
}
