import { InputError, NoSolutionError } from "@ks/linalg";
import { predictExact } from "@ks/nonlinear";
import { alignment, linearStability, type OscillatorSystem, predictLinear } from "@ks/tuning";
import { facts, frequencyText, methodText, networkText, stabilityText } from "../facts.js";
import type { PredictFlags } from "../flags/analysis.js";
import type { Outcome } from "../outcome.js";
import { rounded } from "../output/text.js";
import type { Run } from "../run.js";
import { readSetting, readValues } from "../setting.js";

export default async function predict(
  name: string,
  flags: PredictFlags,
  run: Run,
): Promise<Outcome> {
  const linear = (flags.model ?? flags.method) === "linear";
  if (linear && flags.start !== undefined) {
    throw new InputError("bad-option", "The linear model has one steady state. Leave out --start.");
  }
  const setting = await readSetting(name, flags, run);
  const { system, seed } = setting;
  const { reference, growthRate } = flags;
  const start =
    flags.start === undefined ? undefined : await readValues(flags.start, "start", setting, run);
  run.planOutputs(flags);

  run.progress.announce("Solving");
  const onProgress = run.progress.bar("Solving");
  const exact = linear
    ? null
    : predictExact(system, { reference, start, seed, growthRate, onProgress });
  const prediction = run.noted(exact ?? predictLinear(system, { reference }));
  const { labels, method, phases, collectiveFrequency, order } = prediction;
  const stability =
    linear && growthRate ? linearStability(system, { growthRate }) : prediction.stability;
  const aligned = alignmentOf(system, run);
  const stable = stability.verdict === "stable";
  return {
    document: {
      format: "ks.predict/1",
      method,
      coupling: system.coupling,
      collectiveFrequency,
      order,
      alignment: aligned,
      stability,
      labels,
      frequencies: system.frequencies,
      lags: system.lags,
      phases,
      otherStates: exact?.otherStates,
    },
    answer: {
      headline: stable
        ? `The oscillators lock in a stable state, with an order parameter of ${rounded(order, 4)}.`
        : `No stable lock was found. The stability of this locked state is: ${stability.verdict}.`,
      status: !stable ? "bad" : exact?.otherStates.length ? "warning" : "good",
    },
    facts: facts(
      ["Network", networkText(system.network)],
      ["Method", methodText(method)],
      ["Stability", stabilityText(stability, method)],
      ["Collective frequency", frequencyText(collectiveFrequency, system.frequencies)],
      ["Order parameter", rounded(order)],
      ["Alignment", aligned !== null && rounded(aligned)],
    ),
    table: { label: labels, lag: system.lags, frequency: system.frequencies, phase: phases },
    network: system.network,
    pictures: async () =>
      (await import("../pictures/analysis.js")).predictPictures(name, system.network, phases),
  };
}

/** Weights that cancel can leave the sine model a lock and the Laplacian no inverse. */
function alignmentOf(system: OscillatorSystem, run: Run): number | null {
  try {
    return alignment(system);
  } catch (error) {
    if (!(error instanceof NoSolutionError)) throw error;
    run.note("no-alignment", `The alignment was not computed. ${error.message}`);
    return null;
  }
}
