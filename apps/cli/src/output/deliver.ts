import { writeAtomically } from "@ks/inputs/node";
import { writeNetwork, writeTable } from "@ks/io";
import type { Outcome } from "../outcome.js";
import { extensionOf, type Run } from "../run.js";
import { documentText } from "./json.js";
import { printable, summaryText } from "./text.js";

/** Prints a result and then writes its files, so that a full disk does not lose it. */
export async function deliver(outcome: Outcome, run: Run): Promise<void> {
  const json = () => documentText(outcome.document, run.told);
  run.printNotes();
  process.stdout.write(run.json ? json() : summaryText(outcome));
  run.answered = true;

  const write = (path: string, data: Uint8Array | string) => {
    writeAtomically(path, data);
    run.progress.clear();
    process.stderr.write(`Wrote ${printable(path)}\n`);
  };
  const { out = [], plot, report, trajectory } = run.outputs;
  for (const path of out) {
    const format = extensionOf(path);
    write(path, format === "json" ? json() : tableOrNetwork(outcome, format));
  }
  if (trajectory && outcome.trajectory) write(trajectory, writeTable(outcome.trajectory()));
  if (!run.draws || !outcome.pictures) return;
  run.progress.announce("Drawing");
  const { plotFile, reportPage } = await import("./drawings.js");
  const pictures = await outcome.pictures();
  if (report) write(report, reportPage(outcome, pictures, run));
  if (plot) write(plot, await plotFile(pictures, extensionOf(plot), run));
}

function tableOrNetwork({ table = {}, network, changesNetwork }: Outcome, format: string) {
  if (network && (format === "graphml" || format === "gexf")) {
    const { label: _, ...attributes } = table;
    return writeNetwork(network, { format, attributes });
  }
  return network && changesNetwork ? writeNetwork(network, { format: "csv" }) : writeTable(table);
}
