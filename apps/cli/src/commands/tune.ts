import { listLabels, toEdges } from "@ks/graph";
import { facts } from "../facts.js";
import type { TuneFlags } from "../flags/tune.js";
import type { Outcome } from "../outcome.js";
import { figuresOf } from "../output/json.js";
import { counted } from "../output/text.js";
import type { Run } from "../run.js";
import { readGoal, readNodes, readSetting } from "../setting.js";
import { describeSymmetry } from "../symmetry.js";
import { runChecks } from "../tuning/checks.js";
import { checkCombination } from "../tuning/combinations.js";
import { changePreview, solutionFacts, solutionFields, solutionTable } from "../tuning/describe.js";
import { failureOf, failureText } from "../tuning/failure.js";
import { familyOptions, solve } from "../tuning/solve.js";
import { answerOf } from "../tuning/verdict.js";

export default async function tune(name: string, flags: TuneFlags, run: Run): Promise<Outcome> {
  checkCombination(flags);
  const setting = await readSetting(name, flags, run);
  const goal = await readGoal(setting, flags, run);
  const nodes = flags.nodes && (await readNodes(flags.nodes, setting.loaded, run));
  run.planOutputs(flags);

  const failure = await failureOf(setting, flags, run);
  const solution = await solve(setting, goal, nodes, flags, run).catch((error) => {
    // Where no repair exists, what the failure does is still worth knowing.
    if (failure) run.note("if-nothing-is-done", `If nothing is done, ${failureText(failure)}.`);
    throw error;
  });
  const checks = await runChecks(setting, run.noted(solution), flags, run);
  const symmetry = describeSymmetry(flags.target, setting.system.network);
  const { network, changes } = solution;
  return {
    document: {
      format: "ks.tune/1",
      adjust: flags.adjust,
      ...solutionFields(solution, checks),
      nodes: solution.nodes,
      weights: network && toEdges(network),
      directed: (network ?? setting.system.network).directed,
      without: setting.removed,
      failure: figuresOf(failure, "system", "target", "labels", "method", "without"),
      symmetryClasses: symmetry?.classes,
    },
    answer: answerOf(solution, checks.verification),
    facts: [
      ...solutionFacts(setting, solution, checks),
      ...facts(
        ["Changed", changes && counted(changes.length, "edge")],
        ["Without", setting.removed.length > 0 && listLabels(setting.removed)],
        ["If nothing is done", failure && failureText(failure)],
        ["Symmetry classes", symmetry?.text],
      ),
    ],
    table: { ...solutionTable(solution, checks), ...symmetry?.column },
    preview: changePreview(setting, solution, flags.adjust),
    network: network ?? setting.system.network,
    changesNetwork: flags.adjust === "weights",
    pictures: async () =>
      (await import("../pictures/tune.js")).tuningPictures({
        ...{ setting, solution, checks, failure },
        family: familyOptions(goal, flags),
      }),
  };
}
