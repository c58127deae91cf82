import { listLabels, strongComponents, summarize } from "@ks/graph";
import type { Command, Flags } from "../command.js";
import { extremes, networkText } from "../output/facts.js";
import { rounded } from "../output/text.js";
import { prepare } from "../prepare.js";

export const command: Command<Flags<object>> = async (name, flags, run) => {
  const { network, file } = (await prepare(name, flags, run)).loaded;
  const { labels, strengths } = network;
  const summary = summarize(network);
  const strong = network.directed ? strongComponents(network).count : summary.components;
  const attributes = [...(file?.attributes.keys() ?? [])];
  const found = { strongComponents: strong, fileFormat: file?.format, attributes };
  return {
    document: { format: "ks.info/1", ...summary, ...found, labels, strengths },
    answer: { headline: `${name}: ${networkText(network)}.`, status: "good" },
    facts: {
      Format: file?.format ?? "generated",
      "Sum of weights": rounded(summary.weightSum, 10),
      Strengths: extremes(strengths).join(" to "),
      "Self-loops": String(summary.selfLoops),
      "Negative arcs": String(summary.negativeArcs),
      Components: `${summary.components}${network.directed ? ` weak, ${strong} strong` : ""}`,
      "Node attributes": attributes.length > 0 && `${listLabels(attributes, 8)} (use attr:NAME)`,
    },
    table: { label: labels, strength: strengths },
    network,
    figures: (plot) => plot.networkFigures(network),
  };
};
