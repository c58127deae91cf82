// Formats that are not read, and whose lines could pass for edges or for rows of a matrix.
import { InputError } from "@ks/graph";
import { opening } from "../bytes.js";
import { isCounting, type Table } from "../text/table.js";

const HEAD_BYTES = 1 << 15;

/** Refuses a table that is another format. `format: "edgelist"` reads it all the same. */
export function refuseLookalikes(table: Table): void {
  const what = lookalike(table);
  if (!what) return;
  throw new InputError(
    "unsupported-format",
    `It looks like ${what}, which is not read. Save it as GraphML or as an edge list. ` +
      'If each row is an edge, use `format: "edgelist"`.',
  );
}

function lookalike({ bytes, rows, comments, separator, width }: Table): string | undefined {
  if (comments.some((text) => /^# GMT \w{3} \w{3} /.test(text))) {
    return "an adjacency list of networkx";
  }
  if (separator !== " ") return undefined;
  const head = opening(bytes, HEAD_BYTES).replace(/\r\n?/g, "\n");
  if (/^p [a-z]+ \d+ \d+$/m.test(head) && /^[ae] \d+ \d+/m.test(head)) return "a DIMACS file";
  const hubs = head.match(/^# \S+\n[^#\n]/gm) ?? [];
  if (hubs.length > 1 && head.startsWith(hubs[0] as string) && width <= 2) {
    const targets = rows.map(({ cells }) => cells[1] ?? "1");
    if (targets.every((cell) => Number.isFinite(Number(cell)))) return "igraph's LGL";
  }
  const nodes = /^\d[^#]*\n#\n/.exec(head)?.[0].split("\n").slice(0, -2) ?? [];
  const numbered = nodes.length > 1 && isCounting(nodes.map((line) => line.split(" ")[0]));
  return numbered ? "the Trivial Graph Format" : undefined;
}
