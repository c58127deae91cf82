import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { checkWritable, writeAtomically } from "@ks/inputs/node";
import { writeTable } from "@ks/io";
import { InputError } from "@ks/linalg";
import { reproducePaper } from "@ks/paper";
import type { Command } from "../command.js";
import { documentText } from "../output/json.js";

export const command: Command<{ out: string }> = async (_, { out }, run) => {
  try {
    mkdirSync(out, { recursive: true });
  } catch (error) {
    const cause = `Cannot make the folder ${JSON.stringify(out)} (${(error as Error).message}).`;
    throw new InputError("cannot-write", `${cause} Choose another.`, { file: out });
  }
  const page = join(out, "report.html");
  checkWritable(page);
  const onProgress = run.progress.bar("Order against coupling");
  const { answer, facts, tables, report, figures, ...found } = run.noted(
    await reproducePaper({ onProgress }),
  );
  const captions = figures.map(({ file, caption }) => ({ file, caption }));
  const document = { format: "ks.paper/1", ...found, figures: captions };
  for (const { file, svg } of figures) writeAtomically(join(out, file), svg);
  writeAtomically(join(out, "numbers.csv"), writeTable(tables.numbers));
  writeAtomically(join(out, "numbers.json"), documentText(document, run.told));
  writeAtomically(page, report(run.origin));
  const counts = Object.fromEntries(facts.map(({ label, value }) => [label, value]));
  const all = { ...counts, "Figures and all numbers": page };
  // The inputs are fixed, so a mismatch is a bug.
  return { document, answer, exitCode: 1, facts: all, preview: tables.summary };
};
