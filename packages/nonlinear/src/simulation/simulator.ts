import { type OscillatorSystem, orderParameter } from "@ks/tuning";
import { checkSystem, keyNotes, warned } from "@ks/tuning/internal";
import type { KernelName } from "../kernel/kernel.js";
import { Integration } from "./integration.js";
import { checkAmount, SIMULATOR_KEYS, type SimulatorOptions } from "./options.js";
import { runToEnd } from "./pausable.js";
import { RunToTime } from "./run-to-time.js";
import { integrationOptions, simulatedDynamics, startingPhases } from "./start.js";

/** A simulation that its caller advances piece by piece, such as frame by frame. Arrays are copies. */
export interface Simulator {
  /** The time since the start. */
  readonly time: number;
  /** θ now, in the fixed frame, in (−π, π]. */
  readonly phases: Float64Array;
  /** dθ/dt now, without the noise, in radians per unit of time. */
  readonly velocities: Float64Array;
  /** Kuramoto's r now. */
  readonly order: number;
  readonly kernel: KernelName;
  /** Goes on for this much time. */
  advance(duration: number): void;
  /** Goes on from the present phases with other lags, frequencies, coupling or delays. The rest stays, as does the past. */
  update(changes: Omit<OscillatorSystem, "network">): void;
}

/** Starts a {@link Simulator}. There is nothing to free afterwards. */
export function createSimulator(
  system: OscillatorSystem,
  options: SimulatorOptions = {},
): Simulator {
  const settings = integrationOptions(options);
  const dynamics = warned(
    simulatedDynamics(system, options),
    keyNotes(system, options, SIMULATOR_KEYS),
  );
  let integration = new Integration(dynamics, startingPhases(dynamics.network, options), settings);
  let earlierTime = 0;
  return {
    get time() {
      return earlierTime + integration.time;
    },
    get phases() {
      return integration.phases();
    },
    get velocities() {
      return integration.velocities();
    },
    get order() {
      return orderParameter(integration.framePhases());
    },
    get kernel() {
      return integration.kernel.name;
    },
    advance(duration) {
      if (duration === 0) return;
      const end = integration.time + checkAmount("duration", duration);
      runToEnd(new RunToTime(integration, end).to(end), {});
    },
    update(changes) {
      const old = integration;
      const given = Object.entries(changes).filter(
        ([key, value]) => key !== "network" && value !== undefined,
      );
      const changed = checkSystem({ ...old.dynamics.system, ...Object.fromEntries(given) });
      // The linear model tells θ from θ + 2π, so the phases are moved together and not wrapped.
      const inFrame = old.framePhases();
      const angle = old.phases()[0] - inFrame[0];
      const start = inFrame.map((phase) => phase + angle);
      integration = new Integration(
        warned(dynamics.with(changed), keyNotes({ delays: changed.delays, ...changes })),
        start,
        {
          ...settings,
          history: earlierTime + old.time > 0 ? old.history() : undefined,
        },
      );
      earlierTime += old.time;
      old.kernel.release();
    },
  };
}
