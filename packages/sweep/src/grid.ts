import { seededRandom } from "@ks/linalg";
import type { Point, Settings } from "./experiment/types.js";

/** An experiment has at most one of these. Without it, its points and tables lack that field. */
export const DELAY_AXES = ["speed", "delays"] as const;

/** From the one that changes fastest. Neighbouring runs then share what is costly to load. */
const AXES = [
  "coupling",
  "tuning",
  "model",
  "noise",
  ...DELAY_AXES,
  "cost",
  "target",
  "frequencies",
  "network",
] as const;
type Axis = (typeof AXES)[number];

export function countPoints(settings: Settings, axes: readonly Axis[] = AXES): number {
  return axes.reduce((product, axis) => product * (settings[axis]?.length ?? 1), 1);
}

export function countRuns(settings: Settings): number {
  return countPoints(settings) * settings.realisations;
}

/** The point of a run. Runs are numbered from 0, through all points for each realisation in turn. */
export function pointOf(settings: Settings, run: number): Point {
  const at = <A extends Axis>(axis: A): NonNullable<Settings[A]>[number] => {
    const stride = countPoints(settings, AXES.slice(0, AXES.indexOf(axis)));
    const values = settings[axis] ?? [];
    return values[Math.floor(run / stride) % values.length];
  };
  return {
    coupling: at("coupling"),
    tuning: at("tuning"),
    model: at("model"),
    noise: at("noise"),
    target: at("target"),
    costFunction: at("cost"),
    network: at("network"),
    frequencies: at("frequencies"),
    ...(settings.speed && { speed: at("speed") }),
    ...(settings.delays && { delays: at("delays") }),
  };
}

/** Counted from 1. */
export function realisationOf(settings: Settings, run: number): number {
  return Math.floor(run / countPoints(settings)) + 1;
}

/**
 * The seed of all that a realisation draws. Counting on from the experiment's seed would give the
 * seeds 1 and 2 all realisations but one in common, so the count starts at a hash of it.
 */
export function seedOf(settings: Settings, realisation: number): number {
  return Math.floor(seededRandom(settings.seed, "realisations")() * 2 ** 32) + realisation;
}
