// Pajek's networks (.net) and projects (.paj).

import { choose, variableChoice, weightField } from "../network/choices.js";
import { DIRECTED, EdgeBuffer, UNDIRECTED } from "../network/edge-buffer.js";
import { missingWeight } from "../network/missing-weight.js";
import { countedFromOne, labelsOrIds } from "../network/node-names.js";
import type { Attribute, Draft, Reading } from "../network/types.js";
import type { Notes } from "../notes.js";
import { checkLimits, malformed, quote, truncated } from "../refusals.js";
import { Cursor, type Position } from "../text/cursor.js";

/** A line that starts with a star, and the rows up to the next. */
interface Section extends Position {
  readonly keyword: string;
  readonly words: readonly string[];
  rows: number;
}

/** A network, partition or vector of a project. */
interface Part {
  readonly kind: string;
  readonly name: string;
  readonly sections: Section[];
}

const PARTS = ["network", "partition", "vector", "permutation", "cluster", "hierarchy"];
const EDGE_SECTIONS = ["arcs", "edges", "arcslist", "edgeslist", "matrix"];
/** How an edge is drawn, and when it exists. These may stand where the weight is left out. */
const DRAWING = /^(?:[wcpsal]|ap|l[prc]|lphi|la|fos|font|[hak][12]|\[.*)$/i;

/** A quoted label keeps to its line, and may hold quotes with or without a backslash. */
class PajekCursor extends Cursor {
  override text(column: number): string {
    return super.text(column).replaceAll('\\"', '"');
  }

  protected override closingQuote(start: number): number {
    const [space, quoteMark, backslash] = [0x20, 0x22, 0x5c];
    const { bytes } = this;
    const end = this.lineEnd(start);
    let last = -1;
    for (let at = start; at < end; at++) {
      if (bytes[at] !== quoteMark || bytes[at + 1] > space) continue;
      if (bytes[at - 1] !== backslash) return at;
      last = at;
    }
    if (last < 0) throw malformed("A quote opens and never closes.", this.line);
    return last;
  }
}

/** The network in a file, with a project's partitions and vectors as attributes. */
export function readPajek(bytes: Uint8Array, reading: Reading): Draft {
  weightField(["weight"], reading);
  const parts = splitParts(bytes);
  const networks = parts.filter(({ kind }) => kind === "network");
  // In a file of one network, `variable` names a relation.
  const several = networks.length !== 1;
  const choice = variableChoice("network", several ? reading : {});
  const [vertices, ...sections] = choose(networks, () => true, choice).sections;
  const counts =
    vertices?.keyword === "vertices" ? vertices.words.filter((word) => /^\d+$/.test(word)) : [];
  if (counts.length === 0)
    throw malformed("The network should start with *Vertices and their number.", vertices?.line);
  const [size, firstMode = 0] = counts.map(Number);
  checkLimits({ nodes: size });
  if (sections.length === 0) {
    if (vertices.rows < size) throw truncated("vertices", size, vertices.rows);
    throw malformed("It has no *Arcs or *Edges, so it seems truncated.");
  }

  const reader = new SectionReader(bytes, size, reading);
  const names = reader.readVertices(vertices);
  const relation = several ? undefined : reading.variable;
  for (const section of chooseRelations(sections, relation, reading.notes)) {
    if (!EDGE_SECTIONS.includes(section.keyword))
      throw malformed(`There is no section ${quote(`*${section.keyword}`)}.`, section.line);
    if (section.keyword === "matrix") reader.readMatrix(section, firstMode);
    else reader.readEdges(section);
  }
  const attributes = new Map<string, Attribute>();
  for (const part of parts) {
    const [values] = part.sections;
    if (part.kind === "network" || values?.rows !== size) continue;
    const cells: string[] = [];
    reader.eachRow(values, (cursor) => cells.push(cursor.text(0)));
    attributes.set(part.name, cells);
  }
  const ids = countedFromOne(size);
  const written = names.size > 0 ? ids.map((_, node) => names.get(node)) : [];
  const labels = labelsOrIds(written, ids, reading.notes);
  return { size, labels, edges: reader.edges, attributes };
}

function splitParts(bytes: Uint8Array): Part[] {
  const parts: Part[] = [];
  const cursor = new PajekCursor(bytes, " ");
  let section: Section | undefined;
  while (cursor.next()) {
    if (cursor.natural(0) >= 0 || !cursor.text(0).startsWith("*")) {
      if (section) section.rows++;
      continue;
    }
    const [star, ...words] = cursor.cells();
    const keyword = star
      .slice(1)
      .toLowerCase()
      .replace(/^(arc|edge)(list)?$/, "$1s$2");
    section = { keyword, words, rows: 0, offset: cursor.offset, line: cursor.line };
    if (PARTS.includes(keyword)) {
      const name = words.join(" ") || String(parts.length + 1);
      parts.push({ kind: keyword, name, sections: [] });
      continue;
    }
    if (parts.length === 0) parts.push({ kind: "network", name: "1", sections: [] });
    parts[parts.length - 1].sections.push(section);
  }
  return parts;
}

/** Sections such as `*Arcs :2 "trust"` are relations, which add up unless one is named. */
function chooseRelations(sections: readonly Section[], variable: string | undefined, notes: Notes) {
  const nameOf = ({ words }: Section) =>
    words[0]?.startsWith(":") ? (words[1] ?? words[0].slice(1)) : "";
  const relations = [...new Set(sections.map(nameOf))].filter(Boolean).map((name) => ({ name }));
  if (variable !== undefined) {
    const { name } = choose(relations, () => true, variableChoice("relation", { variable }));
    return sections.filter((section) => nameOf(section) === name);
  }
  if (relations.length > 1) {
    notes.add(
      "relations",
      `Added up its ${relations.length} relations. To read one, such as ${quote(relations[0].name)}, name it with \`variable\`.`,
    );
  }
  return sections;
}

class SectionReader {
  readonly edges = new EdgeBuffer();
  /** Some programs write edges between labels. */
  private readonly byLabel = new Map<string, number>();

  constructor(
    private readonly bytes: Uint8Array,
    private readonly size: number,
    private readonly reading: Reading,
  ) {}

  eachRow(section: Section, visit: (cursor: Cursor) => void): void {
    const cursor = new PajekCursor(this.bytes, " ", section);
    cursor.next();
    for (let row = 0; row < section.rows && cursor.next(); row++) visit(cursor);
    cursor.numerals.check(false, this.reading.notes);
  }

  /** The labels of those vertices that have a line. */
  readVertices(section: Section): Map<number, string> {
    const labels = new Map<number, string>();
    this.eachRow(section, (cursor) => {
      const node = this.vertex(cursor, 0);
      if (labels.has(node)) throw malformed(`Vertex ${node + 1} is listed twice.`, cursor.line);
      labels.set(node, cursor.text(1));
    });
    for (const [node, label] of labels) if (label) this.byLabel.set(label, node);
    return labels;
  }

  readEdges(section: Section): void {
    const direction = section.keyword.startsWith("arcs") ? DIRECTED : UNDIRECTED;
    const list = section.keyword.endsWith("list");
    this.eachRow(section, (cursor) => {
      // A row may start with its relation, as in "2: 1 3".
      const first = cursor.natural(0) < 0 && /^\d+:$/.test(cursor.text(0)) ? 1 : 0;
      const source = this.vertex(cursor, first);
      // A list has any number of targets, and an edge has one, with its weight after it.
      for (let k = first + 1; k < (list ? cursor.width : first + 2); k++) {
        const target = this.vertex(cursor, k);
        this.edges.add(source, target, this.weight(cursor, list ? cursor.width : k + 1), direction);
      }
    });
  }

  /** Pajek's matrices run from row to column. A two-mode one has a row per node of the first mode. */
  readMatrix(section: Section, firstMode: number): void {
    const columns = this.size - firstMode;
    const expected = (firstMode || this.size) * columns;
    let found = 0;
    this.eachRow(section, (cursor) => {
      for (let k = 0; k < cursor.width; k++, found++) {
        if (found >= expected)
          throw malformed(`The matrix has more than ${expected} entries.`, cursor.line);
        const entry = this.number(cursor, k);
        if (entry === 0) continue;
        const weight = this.reading.weight === "none" ? 1 : entry;
        const [source, target] = [Math.floor(found / columns), firstMode + (found % columns)];
        this.edges.add(source, target, weight, firstMode ? UNDIRECTED : DIRECTED);
      }
    });
    if (found < expected) throw truncated("entries", expected, found);
    const note =
      "In a Pajek matrix, arcs run from row to column. If rows are the inputs, use `transpose`.";
    if (firstMode === 0) this.reading.notes.add("pajek-matrix", note);
  }

  private vertex(cursor: Cursor, column: number): number {
    const number = cursor.number(column);
    if (number >= 1 && number <= this.size && Number.isInteger(number)) return number - 1;
    const node = Number.isNaN(number) ? this.byLabel.get(cursor.text(column)) : undefined;
    if (node !== undefined) return node;
    throw malformed(
      `${quote(cursor.text(column))} is not a vertex from 1 to ${this.size}.`,
      cursor.line,
    );
  }

  private weight(cursor: Cursor, column: number): number {
    const { weight, quantity } = this.reading;
    const absent = quantity ? Number.NaN : 1;
    if (column >= cursor.width || weight === "none") return absent;
    const isDrawing = Number.isNaN(cursor.number(column)) && DRAWING.test(cursor.text(column));
    return isDrawing ? absent : this.number(cursor, column);
  }

  private number(cursor: Cursor, column: number): number {
    const number = cursor.number(column);
    return Number.isNaN(number)
      ? missingWeight(cursor.text(column), this.reading, cursor.line)
      : number;
  }
}
