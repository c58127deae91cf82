import { type NodeSelection, selectNodes } from "@ks/control";
import { listLabels, nodeIndices } from "@ks/graph";
import { facts } from "../facts.js";
import type { SelectFlags } from "../flags/nodes.js";
import type { Outcome, Table } from "../outcome.js";
import { counted, rounded } from "../output/text.js";
import type { Run } from "../run.js";
import { readGoal, readNodes, readSetting } from "../setting.js";
import { runChecks } from "../tuning/checks.js";
import { solutionFacts, solutionFields, solutionTable } from "../tuning/describe.js";
import { answerOf } from "../tuning/verdict.js";

export default async function select(name: string, flags: SelectFlags, run: Run): Promise<Outcome> {
  const setting = await readSetting(name, flags, run);
  const goal = await readGoal(setting, flags, run);
  const candidates = flags.candidates && (await readNodes(flags.candidates, setting.loaded, run));
  run.planOutputs(flags);

  const { count, exhaustive, method, maxLag, margin, growthRate } = flags;
  run.progress.announce("Selecting");
  const selection = selectNodes(setting.system, {
    ...{ ...goal, count, candidates, exhaustive, method, maxLag, margin, growthRate },
    onProgress: run.progress.bar("Selecting"),
  });
  const checks = await runChecks(setting, run.noted(selection), flags, run);
  const { selected, proven, curve, untunedMismatch, ranks, candidateCount, labels } = selection;
  const answer = answerOf(selection, checks.verification);
  const chosen = new Set(selected);
  const preview = rankTable(selection);
  const mismatches = [untunedMismatch, ...curve].map((x) =>
    x === null ? "no lock" : rounded(x, 3),
  );
  return {
    document: {
      format: "ks.select/1",
      ...{ selected, proven, exhaustive: selection.exhaustive },
      ...{ curve, untunedMismatch, ranks, candidateCount },
      ...solutionFields(selection, checks),
    },
    answer: {
      headline: `Tune ${count === 1 ? "node" : "nodes"} ${listLabels(selected, 10)}. ${answer.headline}`,
      // Nobody expects a few nodes to reach the target itself.
      status: answer.status === "warning" && checks.verification ? "good" : answer.status,
    },
    facts: [
      ...facts(
        ["The set", searchText(selection)],
        [`With 0 to ${count} nodes`, `mismatch ${mismatches.join(", ")}`],
      ),
      ...solutionFacts(setting, selection, checks),
    ],
    table: {
      ...solutionTable(selection, checks),
      selected: labels.map((label) => Number(chosen.has(label))),
    },
    preview,
    network: setting.system.network,
    pictures: async () =>
      (await import("../pictures/nodes.js")).selectionPictures(setting, selection, checks, preview),
  };
}

function searchText({ proven, exhaustive, candidateCount }: NodeSelection): string {
  const among = `among ${counted(candidateCount, "candidate")}`;
  if (proven) return `proven best ${among}`;
  return exhaustive
    ? `not proven best: every set ${among} was tried, each with locally best lags`
    : `not proven best: found by forward selection and swaps ${among}`;
}

function rankTable(selection: NodeSelection): Table {
  const { selected, ranks, lags } = selection;
  return {
    label: selected,
    lag: nodeIndices(selection, selected).map((i) => lags[i]),
    "rank by strength": ranks.map(({ strength }) => strength),
    "by centrality": ranks.map(({ centrality }) => centrality),
    "by functionability": ranks.map(({ functionability }) => functionability),
  };
}
