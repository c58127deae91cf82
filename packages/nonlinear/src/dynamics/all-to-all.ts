import { wrapPhase } from "@ks/tuning";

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
