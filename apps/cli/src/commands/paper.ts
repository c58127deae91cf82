import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { checkWritable, writeAtomically } from "@ks/inputs/node";
import { writeTable } from "@ks/io";
import { InputError } from "@ks/linalg";
import { renderReport } from "@ks/plot";
import { runExperiment } from "@ks/sweep";
import { facts } from "../facts.js";
import type { PaperFlags } from "../flags/paper.js";
import type { Outcome } from "../outcome.js";
import { documentText } from "../output/json.js";
import { counted, shellLine } from "../output/text.js";
import { type Check, check, type Status } from "../paper/check.js";
import { drawFigures, type Figure } from "../paper/figures.js";
import { intuitionClaims, symmetricClaims, syncClaims } from "../paper/medians.js";
import { MISPRINTS } from "../paper/misprints.js";
import { ORDER_STUDY, orderClaims, orderFigure } from "../paper/order.js";
import { derivationClaims, exampleClaims } from "../paper/seven-nodes.js";
import { numberTable, summaryTable } from "../paper/tables.js";
import type { Run } from "../run.js";
import { VERSION } from "../version.js";

const TITLE = "Optimal cost tuning of frustration (Rosell-Tarragó and Díaz-Guilera)";
const REPORT = "report.html";
/** The inputs are fixed, so a mismatch is a bug. */
const EXIT_BUG = 1;

export default async function paper(_: string, { out }: PaperFlags, run: Run): Promise<Outcome> {
  makeFolder(out);
  const bar = run.progress.bar("Order against coupling");
  const { summary } = await runExperiment(ORDER_STUDY, {
    onProgress: ({ done, total }) => bar?.(done / total),
  });
  const failed = summary.reduce((sum, row) => sum + row.failed, 0);
  if (failed > 0) throw new Error(`${counted(failed, "run")} of figure 5 failed.`);
  const checks = [
    ...exampleClaims(),
    ...symmetricClaims(),
    ...syncClaims(),
    ...orderClaims(summary),
    ...derivationClaims(),
    ...intuitionClaims(),
  ].map(check);
  const figures = drawFigures(orderFigure(summary));
  run.note(
    "own-network",
    "The 9-node network of figure 3 is our own: the paper's text does not give it.",
  );

  const outcome = outcomeOf(checks, figures, out);
  const files = {
    ...Object.fromEntries(figures.map(({ file, svg }) => [file, svg])),
    "numbers.csv": writeTable(numberTable(checks)),
    "numbers.json": documentText({ ...outcome.document, ...run.told }),
    [REPORT]: reportPage(outcome, checks, figures, run),
  };
  for (const [name, text] of Object.entries(files)) writeAtomically(join(out, name), text);
  return outcome;
}

function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw new InputError(
      "cannot-write",
      `Cannot make the folder ${JSON.stringify(path)} (${(error as Error).message}). Choose another.`,
      { file: path },
    );
  }
  checkWritable(join(path, REPORT));
}

function outcomeOf(checks: readonly Check[], figures: readonly Figure[], folder: string): Outcome {
  const entries = checks.flatMap((one) => one.entries);
  const count = (status: Status) => entries.filter((entry) => entry.status === status).length;
  const counts = {
    match: count("match"),
    misprint: count("misprint"),
    mismatch: count("mismatch"),
  };
  const reproduced = counts.mismatch === 0;
  return {
    document: {
      format: "ks.paper/1",
      reproduced,
      counts,
      checks,
      misprints: Object.entries(MISPRINTS).map(([key, text]) => ({ number: Number(key), text })),
      figures: figures.map(({ file, caption }) => ({ file, caption })),
    },
    answer: reproduced
      ? { headline: "The paper's numbers reproduce, but for its listed misprints.", status: "good" }
      : {
          headline: `The paper does not reproduce in ${counted(counts.mismatch, "number")}. This is a bug in ks: please report it.`,
          status: "bad",
        },
    exitCode: EXIT_BUG,
    facts: facts(
      ["As printed", counted(counts.match, "number")],
      ["Misprinted", `${counted(counts.misprint, "number")}, equal to their corrections`],
      ["Mismatched", counted(counts.mismatch, "number")],
      ["Figures and all numbers", join(folder, REPORT)],
    ),
    preview: summaryTable(checks),
  };
}

function reportPage(
  outcome: Outcome,
  checks: readonly Check[],
  figures: readonly Figure[],
  run: Run,
): string {
  const columns = Object.entries(numberTable(checks)).map(([name, values]) => ({ name, values }));
  const misprints = Object.entries(MISPRINTS).map(([number, text]) => `${number}. ${text}`);
  return renderReport({
    title: TITLE,
    answer: outcome.answer,
    // The last names this page.
    facts: outcome.facts.slice(0, -1),
    notes: run.told.notes,
    sections: [
      { heading: "Figures", figures },
      { heading: "Misprints", text: misprints.join("\n") },
      {
        heading: "Numbers",
        table: {
          caption: "A printed number is exact, rounded to its digits (~), or a range (..).",
          columns,
          maxRows: Infinity,
        },
      },
    ],
    command: shellLine(["ks", ...run.words]),
    version: VERSION,
  });
}
