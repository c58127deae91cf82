import type { CostFunction } from "@ks/cost";
import { largestComponent, listLabels, nodeIndices, withoutNodes } from "@ks/graph";
import {
  type LoadedNetwork,
  type LoadValuesOptions,
  loadCost,
  loadNetwork,
  loadNodes,
  loadTarget,
  loadValues,
} from "@ks/inputs";
import { InputError, type Noted } from "@ks/linalg";
import { type CheckedSystem, checkSystem, targetPhases } from "@ks/tuning/internal";
import type { GoalFlags, SystemFlags } from "./flags/model.js";
import type { NetworkFlags } from "./flags/network.js";
import type { Run } from "./run.js";

/** The network that a command works on, and what it was before `--without`. */
export interface Subject {
  readonly name: string;
  readonly loaded: LoadedNetwork;
  readonly intact: LoadedNetwork;
  /** All that `intact` has and `loaded` lacks. */
  readonly removed: readonly string[];
  readonly seed: number | undefined;
}

export async function readSubject(name: string, flags: NetworkFlags, run: Run): Promise<Subject> {
  const { seed } = flags;
  run.progress.announce("Reading");
  const directed = flags.undirected ? false : flags.directed;
  const intact = await loadNetwork(name, { ...flags, directed, host: run.host });
  const isHeeded = (note: string) =>
    run.words.some((word) => /^attr:/.test(word) && note.includes(word));
  for (const [k, text] of intact.notes.entries()) {
    if (!isHeeded(text)) run.note((intact as Noted).noteCodes?.[k] ?? "", text);
  }
  if (!flags.without) return { name, loaded: intact, intact, removed: [], seed };

  const failed = await readNodes(flags.without, intact, run);
  if (failed.length === intact.network.size) {
    throw new InputError("empty-network", "--without removes every node. Leave some.");
  }
  const rest = withoutNodes(intact.network, failed);
  const network = flags.largestComponent ? largestComponent(rest) : rest;
  const kept = new Set(network.labels);
  const cutOff = rest.labels.filter((label) => !kept.has(label));
  if (cutOff.length > 0) run.note("cut-off", `That cuts off ${listLabels(cutOff)}, also left out.`);
  if (flags.normalize !== "none") {
    run.note("normalised-before", "The weights were normalised before any node was removed.");
  }
  return { name, loaded: { ...intact, network }, intact, removed: [...failed, ...cutOff], seed };
}

/** The nodes that the repeats of a flag such as `--nodes` name. */
export async function readNodes(
  texts: readonly string[],
  { network }: LoadedNetwork,
  { host }: Run,
): Promise<string[]> {
  const lists = await Promise.all(texts.map((text) => loadNodes(text, network, { host })));
  return [...new Set(lists.flat())];
}

/** Values for the nodes that remain. */
export async function readValues(
  text: string,
  quantity: LoadValuesOptions["quantity"],
  { loaded, seed }: Subject,
  run: Run,
): Promise<Float64Array> {
  return run.noted(await loadValues(text, loaded, { quantity, seed, host: run.host })).values;
}

/** The oscillators on a subject. */
export interface Setting extends Subject {
  readonly system: CheckedSystem;
}

export async function readSetting(name: string, flags: SystemFlags, run: Run): Promise<Setting> {
  const subject = await readSubject(name, flags, run);
  return { ...subject, system: await readSystem(subject, flags, run) };
}

export async function readSystem(
  subject: Subject,
  flags: SystemFlags,
  run: Run,
): Promise<CheckedSystem> {
  return {
    network: subject.loaded.network,
    frequencies: await readValues(flags.frequencies, "frequency", subject, run),
    lags: await readValues(flags.lags, "lag", subject, run),
    coupling: flags.coupling,
  };
}

/** The options that say what is wanted, with the target as phases, so that a plugin runs once. */
export interface Goal {
  readonly target: Float64Array;
  readonly cost: CostFunction;
  readonly reference: string | undefined;
  readonly seed: number | undefined;
}

/** A pattern is made for the intact network, and the nodes that remain keep their part of it. */
export async function readGoal(setting: Setting, flags: GoalFlags, run: Run): Promise<Goal> {
  const { loaded, intact, removed: optional, seed } = setting;
  const { clusterPhases, reference } = flags;
  const options = { seed, optional, host: run.host };
  const { target } = run.noted(
    await loadTarget(flags.target ?? "sync", intact, { ...options, clusterPhases }),
  );
  const { cost } = run.noted(await loadCost(flags.cost ?? "l1", loaded, options));
  if (optional.length === 0) {
    return {
      target: targetPhases(checkSystem(setting.system), target, seed),
      cost,
      reference,
      seed,
    };
  }
  const frequencies = await loadValues(flags.frequencies, intact, {
    ...options,
    quantity: "frequency",
  });
  const before = {
    network: intact.network,
    frequencies: frequencies.values,
    coupling: flags.coupling,
  };
  const pattern = targetPhases(checkSystem(before), target, seed);
  const kept = nodeIndices(intact.network, loaded.network.labels);
  return { target: Float64Array.from(kept, (i) => pattern[i]), cost, reference, seed };
}
