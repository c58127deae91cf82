import { InputError } from "@ks/linalg";
import { panels, renderReport } from "@ks/plot";
import type { Outcome, Pictures } from "../outcome.js";
import type { Run } from "../run.js";
import { VERSION } from "../version.js";
import { shellLine } from "./text.js";

/** What `--plot` writes: the figures that were named, or else the overview. */
export async function plotFile(
  { figures, overview }: Pictures,
  format: string,
  run: Run,
): Promise<string | Uint8Array> {
  const names = run.outputs.figure ?? overview.filter((name) => figures[name]);
  const drawn = names.map((name) => {
    const picture = figures[name];
    if (picture) return picture.draw();
    const available = Object.keys(figures).filter((other) => figures[other]);
    throw new InputError(
      "bad-option",
      `This run has nothing to show in the figure "${name}". It has ${available.join(", ")}.`,
    );
  });
  const svg = panels(drawn);
  if (format !== "png") return svg;
  const { missingCharacters, toPng } = await import("@ks/plot/png");
  const missing = await missingCharacters(svg);
  if (missing.length > 0) {
    run.note(
      "missing-characters",
      `The PNG's font lacks characters such as ${missing[0]}. An .svg file shows them.`,
    );
    run.printNotes();
  }
  return toPng(svg);
}

/** What `--report` writes. */
export function reportPage(
  { answer, facts, table }: Outcome,
  pictures: Pictures,
  run: Run,
): string {
  const sections = pictures.sections.map((section) => ({
    ...section,
    figures: section.figures
      .flatMap((name) => pictures.figures[name] ?? [])
      .map(({ caption, draw }) => ({ caption, svg: draw() })),
  }));
  return renderReport({
    title: pictures.title,
    answer,
    facts,
    notes: run.told.notes,
    sections: sections.filter(({ figures, facts, table }) => figures.length > 0 || facts || table),
    nodes: table && { columns: Object.entries(table).map(([name, values]) => ({ name, values })) },
    command: shellLine(["ks", ...run.words]),
    version: VERSION,
  });
}
