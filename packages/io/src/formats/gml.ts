// Himsolt's Graph Modelling Language: nested lists of keys and values.
import { choose, variableChoice } from "../network/choices.js";
import { type Direction, directionOfFlag, UNDIRECTED } from "../network/edge-buffer.js";
import { GraphBuilder } from "../network/graph-builder.js";
import type { Draft, Reading } from "../network/types.js";
import { checkReadLimit, malformed, quote } from "../refusals.js";
import { wholeText } from "../text/encoding.js";
import { checkNodeCount } from "../text/node-count.js";

const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const LETTERS = new Map(Object.entries({ ...ENTITIES, szlig: "ß", oslash: "ø", Oslash: "Ø" }));
/** The names of Unicode's combining marks, from U+0300 on, in entities such as `uuml`. */
const ACCENTS = { grave: 0, acute: 1, circ: 2, tilde: 3, uml: 8, ring: 10, cedil: 39 };
/** Keys with a meaning of their own, which count in any case. */
const KEYWORD = /^(?:graph|directed|node|edge)$/i;

/** Reads keys and values in order, and counts lines. */
class Tokens {
  line = 1;
  private depth = 0;
  private readonly pattern = /\r\n|[\r\n]|#[^\r\n]*|"[^"]*"?|[[\]]|[^\s[\]"]+/g;

  constructor(private readonly text: string) {}

  /**
   * Visits the pairs up to the end of this list. A value that is a list is `undefined`; `visit`
   * returns true if it has read that list, which is otherwise skipped.
   */
  eachPair(visit: (key: string, value: string | undefined) => boolean | undefined): void {
    const top = this.depth === 0;
    checkReadLimit("nesting", ++this.depth);
    for (let key = this.next(); key !== (top ? undefined : "]"); key = this.next()) {
      const value = this.next();
      if (key === undefined || (value === undefined && !top)) {
        throw malformed("A list opens and never closes, so the file seems truncated.", this.line);
      }
      if (!/^[\p{L}_]/u.test(key) || value === undefined || value === "]") {
        throw malformed(`${quote(key)} is not a key with a value.`, this.line);
      }
      if (this.depth <= 2 && KEYWORD.test(key)) key = key.toLowerCase();
      if (value !== "[") visit(key, value.startsWith('"') ? unquote(value) : value);
      else if (!visit(key, undefined)) this.eachPair(() => false);
    }
    this.depth--;
  }

  private next(): string | undefined {
    while (this.pattern.lastIndex < this.text.length) {
      const token = this.pattern.exec(this.text)?.[0];
      if (token === undefined) break;
      if (token[0] === "\n" || token[0] === "\r") this.line++;
      else if (token[0] === '"') {
        if (token.length < 2 || !token.endsWith('"'))
          throw malformed("A quote opens and never closes.", this.line);
        this.line += token.match(/\r\n|[\r\n]/g)?.length ?? 0;
        return token;
      } else if (token[0] !== "#") return token;
    }
    this.pattern.lastIndex = this.text.length;
    return undefined;
  }
}

/** The letter of an entity such as `uuml`. */
function accented(name: string): string | undefined {
  const accent = Object.entries(ACCENTS).find(([mark]) => mark === name.slice(1));
  return accent && (name[0] + String.fromCharCode(0x300 + accent[1])).normalize();
}

function unquote(token: string): string {
  return token.slice(1, -1).replace(/&(?:#(\d+|x[\da-f]+)|(\w+));/gi, (entity, code, name) => {
    if (name) return LETTERS.get(name) ?? accented(name) ?? entity;
    const point = Number(`0${code}`);
    return point <= 0x10ffff ? String.fromCodePoint(point) : entity;
  });
}

/** The graph in a file. It is undirected unless it says `directed 1`. */
export function readGml(bytes: Uint8Array, reading: Reading): Draft {
  checkReadLimit("textBytes", bytes.length);
  checkNodeCount(bytes, /\bnode\s*\[/g);
  const tokens = new Tokens(wholeText(bytes));
  const graphs: { name: string; builder: GraphBuilder }[] = [];
  tokens.eachPair((key, value) => {
    if (key !== "graph" || value !== undefined) return false;
    graphs.push({ name: String(graphs.length + 1), builder: readGraph(tokens, reading) });
    return true;
  });
  return choose(graphs, () => true, variableChoice("graph", reading)).builder.draft();
}

function readGraph(tokens: Tokens, reading: Reading): GraphBuilder {
  const builder = new GraphBuilder(reading);
  let direction: Direction = UNDIRECTED;
  tokens.eachPair((key, value) => {
    const { line } = tokens;
    if (key === "directed") direction = directionOfFlag(value, line) || UNDIRECTED;
    if (value !== undefined || (key !== "node" && key !== "edge")) return false;
    const pairs = new Map<string, string>();
    tokens.eachPair((name, text) => {
      if (text !== undefined) pairs.set(name, text);
      return false;
    });
    const take = (name: string) => {
      const own = pairs.has(name) ? name : [...pairs.keys()].find((k) => k.toLowerCase() === name);
      const text = pairs.get(own ?? name);
      pairs.delete(own ?? name);
      return text;
    };
    if (key === "node") {
      const node = builder.addNode(take("id"), line);
      for (const [name, text] of pairs) builder.setAttribute(node, name, text);
    } else {
      const own = directionOfFlag(take("directed"), line);
      const edge = builder.addEdge(take("source"), take("target"), own, line);
      for (const [name, text] of pairs) builder.fields.set(edge, name, text, line);
    }
    return true;
  });
  // The graph may state its direction after its edges.
  const { edges } = builder;
  for (let k = 0; k < edges.count; k++) edges.directions[k] ||= direction;
  return builder;
}
