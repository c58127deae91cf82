import * as math from "mathjs";
import { Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import {
  fromEdges,
  fromGraphology,
  fromMatrix,
  listEdgeAttribute,
  toEdges,
  toGraphology,
  withEdgeAttribute,
} from "../src/index.js";

const ROWS = [
  [0, 2, 0],
  [0, 0, -1],
  [4, 0.5, 3],
];
const EDGES = [
  ["1", "0", 2],
  ["2", "1", -1],
  ["0", "2", 4],
  ["1", "2", 0.5],
  ["2", "2", 3],
];
const failing = (code, words) =>
  expect.objectContaining({ code, message: expect.stringContaining(words) });

describe.each([
  ["ml-matrix", (rows) => new Matrix(rows)],
  ["dense mathjs", (rows) => math.matrix(rows)],
  ["sparse mathjs", (rows) => math.sparse(rows)],
  ["mathjs big numbers", (rows) => math.bignumber(math.matrix(rows))],
  ["mathjs fractions", (rows) => math.fraction(math.matrix(rows))],
])("a matrix of %s", (_, make) => {
  it("has the inputs of node i in row i", () => {
    expect(toEdges(fromMatrix(make(ROWS)))).toEqual(EDGES);
  });

  it("gives values on edges, zeros included", () => {
    const lengths = make([
      [9, 1, 9],
      [9, 9, 0],
      [3, 4, 5],
    ]);
    const expected = EDGES.map(([from, to], k) => [from, to, [1, 0, 3, 4, 5][k]]);
    const networks = [
      fromMatrix(ROWS, { attributes: { length: lengths } }),
      withEdgeAttribute(fromMatrix(ROWS), "length", lengths),
    ];
    for (const network of networks) expect(listEdgeAttribute(network, "length")).toEqual(expected);
  });

  it("is refused in another shape or size", () => {
    expect(() => fromMatrix(make(ROWS.slice(1)))).toThrow(failing("not-square", "2 × 3"));
    expect(() => withEdgeAttribute(fromMatrix(ROWS), "a", make([[1]]))).toThrow(
      failing("wrong-length", "1 entries, not 3"),
    );
  });
});

describe("a matrix of mathjs", () => {
  it("stays sparse", () => {
    const size = 200_000;
    const diagonal = math.identity(size, size, "sparse");
    const network = withEdgeAttribute(fromMatrix(diagonal), "a", diagonal);
    expect([network.size, network.arcs]).toEqual([size, size]);
  });

  it("may be a comparison, but neither complex nor a vector", () => {
    expect(toEdges(fromMatrix(math.larger(math.matrix(ROWS), 3)))).toEqual([["0", "2", 1]]);
    expect(() => fromMatrix(math.matrix([[math.complex(1, 2)]]))).toThrow(
      expect.objectContaining({ code: "bad-weight" }),
    );
    expect(() => fromMatrix(math.matrix([1, 2]))).toThrow(failing("not-square", "shape 2."));
  });
});

describe("toGraphology", () => {
  it.each(["constructor", "__proto__", "toString"])("refuses the label %s by name", (label) => {
    expect(() => toGraphology(fromEdges([["a", label]]))).toThrow(failing("bad-label", label));
  });

  it("keeps other labels that name properties", () => {
    const network = fromEdges([
      ["length", "name", 2],
      ["name", "prototype", 3],
    ]);
    expect(toEdges(fromGraphology(toGraphology(network)))).toEqual(toEdges(network));
  });
});
