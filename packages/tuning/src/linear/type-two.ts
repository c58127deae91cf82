import { warned } from "../messages.js";
import { checkSystem, keyNotes, type OscillatorSystem } from "../system.js";

/**
 * The paper's baseline, after Brede and Kalloniatis (2016): sin α_i = ω_i / (K s_i), clipped to ±1.
 * It cancels each node's own frequency and aims at no pattern, whatever the other terms. A node without pull gets 0. The
 * paper prints a minus sign, which in this model destroys synchrony. The lags are in radians.
 */
export function typeTwoLags(system: OscillatorSystem): Float64Array {
  const { network, frequencies, coupling } = warned(checkSystem(system), keyNotes(system));
  return frequencies.map((frequency, i) => {
    const pull = coupling * network.strengths[i];
    return pull === 0 ? 0 : Math.asin(Math.max(-1, Math.min(1, frequency / pull)));
  });
}
