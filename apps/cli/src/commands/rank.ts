import { type FailureOutcome, rankByFunctionability, rankByRemoval } from "@ks/control";
import { listLabels, nodeIndices, subnetwork } from "@ks/graph";
import { InputError } from "@ks/linalg";
import { facts, methodText, networkText } from "../facts.js";
import type { RankFlags } from "../flags/nodes.js";
import type { Outcome, Table } from "../outcome.js";
import { figuresOf } from "../output/json.js";
import { rounded } from "../output/text.js";
import type { Run } from "../run.js";
import { readGoal, readNodes, readSetting } from "../setting.js";

/** The failures that have no drift, as they are named to a reader. */
const MARKS: readonly [FailureOutcome, string][] = [
  ["splits", "Splits the network"],
  ["loses-lock", "Breaks the lock"],
  ["unknown", "Undecided"],
];

export default async function rank(name: string, flags: RankFlags, run: Run): Promise<Outcome> {
  const { by, method, probes, seed } = flags;
  if (by === "removal" && probes) {
    throw new InputError("bad-option", "--probes is for --by functionability. Leave it out.");
  }
  const setting = await readSetting(name, flags, run);
  const { system } = setting;
  const { network } = system;
  const { target } = await readGoal(setting, flags, run);
  const nodes = flags.nodes && (await readNodes(flags.nodes, setting.loaded, run));
  run.planOutputs(flags);

  const options = { nodes, seed, onProgress: run.progress.bar("Ranking") };
  const removal = by === "removal" ? rankByRemoval(system, { ...options, target, method }) : null;
  const ranking = run.noted(removal ?? rankByFunctionability(network, { ...options, probes }));
  const { labels, scores } = ranking;
  const marked = MARKS.map(([outcome, name]) => ({
    name,
    nodes: labels.filter((_, i) => removal?.outcomes[i] === outcome),
  })).filter(({ nodes }) => nodes.length > 0);
  // A node whose failure leaves no pattern at all matters more than any drift.
  const weight = (i: number) =>
    scores[i] ?? (removal?.outcomes[i] === "unknown" ? -1 : Number.MAX_VALUE);
  const order = [...labels.keys()].sort((a, b) => weight(b) - weight(a));
  const top = order.find((i) => scores[i] !== null);
  const score = removal ? "drift" : "functionability";
  const strengths = nodeIndices(network, labels).map((i) => network.strengths[i]);
  const table: Table = {
    label: labels,
    score: scores,
    strength: strengths,
    ...(removal && { outcome: removal.outcomes }),
  };
  const leader =
    top === undefined
      ? "No single failure leaves a locked pattern."
      : `The largest ${score} is that of node ${listLabels([labels[top]])}: ` +
        `${rounded(scores[top] ?? 0)}${removal ? " rad" : ""}.`;
  return {
    document: { format: "ks.rank/1", by, ...figuresOf(ranking) },
    answer: {
      headline:
        marked.length > 0 && top !== undefined ? `Some failures leave no lock. ${leader}` : leader,
      status: marked.length > 0 ? "warning" : "good",
    },
    facts: facts(
      ...marked.map(({ name, nodes }): [string, string] => [name, listLabels(nodes, 10)]),
      ["Network", networkText(network)],
      ["Method", removal && methodText(method)],
    ),
    table,
    preview: Object.fromEntries(
      Object.entries(table).map(([column, cells]) => [column, order.map((i) => cells[i])]),
    ),
    network: labels.length < network.size ? subnetwork(network, labels) : network,
    pictures: async () =>
      (await import("../pictures/nodes.js")).rankingPictures(setting, {
        ...{ labels, scores, strengths, marked },
        label: removal ? "Drift after the node fails (rad)" : "Functionability (per rad²)",
      }),
  };
}
