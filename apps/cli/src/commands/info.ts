import { listLabels, strongComponents, summarize } from "@ks/graph";
import { facts, networkText } from "../facts.js";
import type { InfoFlags } from "../flags/analysis.js";
import type { Outcome } from "../outcome.js";
import { rounded } from "../output/text.js";
import type { Run } from "../run.js";
import { readSubject } from "../setting.js";

export default async function info(name: string, flags: InfoFlags, run: Run): Promise<Outcome> {
  const { network, file } = (await readSubject(name, flags, run)).loaded;
  run.planOutputs(flags);
  const { labels, strengths } = network;
  const summary = summarize(network);
  const strong = network.directed ? strongComponents(network).count : summary.components;
  const attributes = [...(file?.attributes.keys() ?? [])];
  const [weakest, strongest] = [Math.min, Math.max].map((pick) =>
    rounded(strengths.reduce((a, b) => pick(a, b))),
  );
  return {
    document: {
      format: "ks.info/1",
      ...summary,
      strongComponents: strong,
      fileFormat: file?.format,
      attributes,
      labels,
      strengths,
    },
    answer: { headline: `${name}: ${networkText(network)}.`, status: "good" },
    facts: facts(
      ["Format", file?.format ?? "generated"],
      ["Sum of weights", rounded(summary.weightSum, 10)],
      ["Strengths", `${weakest} to ${strongest}`],
      ["Self-loops", String(summary.selfLoops)],
      ["Negative arcs", String(summary.negativeArcs)],
      ["Components", `${summary.components}${network.directed ? ` weak, ${strong} strong` : ""}`],
      ["Node attributes", attributes.length > 0 && `${listLabels(attributes, 8)} (use attr:NAME)`],
    ),
    table: { label: labels, strength: strengths },
    network,
    pictures: async () => (await import("../pictures/analysis.js")).infoPictures(name, network),
  };
}
