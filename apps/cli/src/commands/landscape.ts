import { listLabels } from "@ks/graph";
import { exactLandscape } from "@ks/nonlinear";
import { type Landscape, linearLandscape } from "@ks/tuning";
import { facts, methodText, networkText } from "../facts.js";
import type { LandscapeFlags } from "../flags/analysis.js";
import type { Outcome } from "../outcome.js";
import { rounded } from "../output/text.js";
import type { Run } from "../run.js";
import { readGoal, readSetting } from "../setting.js";
import { describeSymmetry } from "../symmetry.js";

/** Costs within this share of each other are the same but for rounding. */
const TIE = 1e-9;

export default async function landscape(
  name: string,
  flags: LandscapeFlags,
  run: Run,
): Promise<Outcome> {
  const setting = await readSetting(name, flags, run);
  const goal = await readGoal(setting, flags, run);
  run.planOutputs(flags);

  const { system } = setting;
  const { network, frequencies } = system;
  const result = (flags.method === "exact" ? exactLandscape : linearLandscape)(system, {
    ...goal,
    controlLags: flags.controlLags && [...new Set(flags.controlLags)],
    onProgress: run.progress.bar("Pricing"),
  });
  const { labels, method, controlLags, costs, costName } = result;
  const best = cheapestControls(result);
  const least = Math.min(...best.map(({ cost }) => cost));
  const winner = best
    .toSorted((a, b) => Math.abs(a.lag) - Math.abs(b.lag))
    .find(({ cost }) => cost <= least + TIE * Math.abs(least) && cost < Infinity);
  const symmetry = describeSymmetry(flags.target, network);
  const byLag = Object.fromEntries(best.map(({ lag }, row) => [`cost at ${lag}`, costs[row]]));
  return {
    document: {
      format: "ks.landscape/1",
      method,
      coupling: system.coupling,
      costName,
      symmetryClasses: symmetry?.classes,
      labels,
      controlLags,
      costs,
    },
    answer: winner
      ? {
          headline:
            `The cheapest of these choices costs ${rounded(least, 10)}: a lag of ` +
            `${rounded(winner.lag)} at control node ${listLabels(winner.nodes.slice(0, 1))}.`,
          status: "good",
        }
      : { headline: "No node can take any of these control lags. Try others.", status: "bad" },
    facts: facts(
      ["Network", networkText(network)],
      ["Method", methodText(method)],
      ["Cost", costName],
      ["Stability", "not checked; ks tune --control NODE does that"],
      ["Symmetry classes", symmetry?.text],
    ),
    table: {
      label: labels,
      strength: network.strengths,
      frequency: frequencies,
      ...symmetry?.column,
      ...byLag,
    },
    preview: {
      "control lag": controlLags,
      "least cost": best.map(({ cost }) => (cost < Infinity ? cost : null)),
      "control nodes": best.map(({ nodes }) => listLabels(nodes)),
    },
    network,
    pictures: async () =>
      (await import("../pictures/analysis.js")).landscapePictures(name, system, result),
  };
}

function cheapestControls({ labels, controlLags, costs }: Landscape) {
  return costs.map((row, k) => {
    const cost = row.reduce<number>((least, next) => Math.min(least, next ?? Infinity), Infinity);
    const nodes = labels.filter((_, i) => (row[i] ?? Number.NaN) <= cost + TIE * Math.abs(cost));
    return { lag: controlLags[k], cost, nodes };
  });
}
