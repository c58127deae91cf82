import { DIRECTED, type Direction, UNDIRECTED, UNSTATED } from "../network/edge-buffer.js";
import type { Table } from "../text/table.js";

/**
 * What the comments of SNAP and KONECT say: `# Directed graph`, `# Nodes: 5 Edges: 7`,
 * `% asym unweighted` and `% 7 5 5`. A count that is not given is 0.
 */
export function readPreamble({ comments }: Table) {
  const text = comments.join("\n");
  const konect = /^%[ \t]*(sym|asym|bip)\b.*(?:\n%[ \t]*(\d+)[ \t]+(\d+))?/m.exec(text);
  const counts = /^#[ \t]*Nodes:[ \t]*(\d+)[ \t,]+Edges:[ \t]*(\d+)/im.exec(text);
  const stated: Direction = konect?.[1] === "asym" ? DIRECTED : UNDIRECTED;
  return {
    direction: konect ? stated : commentedDirection(text),
    konect: konect !== null,
    bipartite: konect?.[1] === "bip",
    nodes: Number(konect?.[3] ?? counts?.[1] ?? 0),
    edges: Number(konect?.[2] ?? counts?.[2] ?? 0),
  };
}

const STATEMENT =
  /^[#%]+[ \t]*(?:this is an? )?(?:(?:un)?weighted,? )?(un)?directed\b(?! (?:and|or) )(?:[ \t]*[:=][ \t]*(false|no|0)\b)?/im;

function commentedDirection(text: string): Direction {
  const [statement, negated, denied] = STATEMENT.exec(text) ?? [];
  if (statement === undefined) return UNSTATED;
  return !negated === !denied ? DIRECTED : UNDIRECTED;
}
