import { describe, expect, test } from "vitest";
import { fromGraphology, toGraphology } from "../src/graphology.js";
import {
  complete,
  fromEdgeArrays,
  fromEdges,
  fromMatrix,
  largestComponent,
  listEdgeAttribute,
  type Network,
  normalize,
  relabel,
  ring,
  subnetwork,
  transpose,
  withEdgeAttribute,
  withoutNodes,
  withoutSelfLoops,
} from "../src/index.js";

/** Each value spells its arc: 10 × source + target. */
const spelt = (size: number) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => 10 * j + i));
const rows = (network: Network) => listEdgeAttribute(network, "x");
const refusal = (code: string, text: string) =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });

const directed = fromMatrix(
  [
    [2, 1, 0, 0],
    [0, 0, 3, 0],
    [1, 4, 1, 0],
    [0, 5, 0, 0],
  ],
  { attributes: { x: spelt(4) } },
);

describe.each([
  ["directed", directed],
  ["undirected", withEdgeAttribute(ring(4), "x", spelt(4))],
  ["complete", withEdgeAttribute(complete(4), "x", spelt(4))],
])("on a %s network, values follow their arcs", (_, network) => {
  test.each<[string, (network: Network) => Network]>([
    ["subnetwork", (n) => subnetwork(n, ["2", "0", "1"])],
    ["withoutNodes", (n) => withoutNodes(n, ["0"])],
    ["withoutSelfLoops", withoutSelfLoops],
    ["normalize", (n) => normalize(n, "strength")],
    ["largestComponent", largestComponent],
    ["graphology", (n) => fromGraphology(toGraphology(n), { attributes: ["x"] })],
  ])("through %s", (_, transform) => {
    const result = transform(network);
    expect(rows(result)).toHaveLength(result.arcs);
    for (const [source, target, value] of rows(result)) expect(value).toBe(Number(source + target));
  });

  test("through transpose and relabel", () => {
    const result = rows(relabel(transpose(network), ["3", "2", "1", "0"]));
    expect(result).toHaveLength(network.arcs);
    for (const [source, target, value] of result) expect(value).toBe(33 - Number(target + source));
  });
});

test("values beside undirected edges serve both arcs, and repeats must agree", () => {
  const edges = [
    ["b", "a"],
    ["b", "c"],
    ["a", "b"],
  ] as const;
  expect(rows(fromEdges(edges, { attributes: { x: [1, 0, 1] } }))).toEqual([
    ["a", "b", 1],
    ["c", "b", 0],
    ["b", "a", 1],
    ["b", "c", 0],
  ]);
  expect(() => fromEdges(edges, { attributes: { x: [1, 0, 2] } })).toThrow(
    refusal("repeated-edge", 'from node "a" to node "b"'),
  );
  const short = { size: 2, sources: [0], targets: [1], attributes: { x: [] } };
  expect(() => fromEdgeArrays(short)).toThrow(refusal("wrong-length", "0 values"));
});

test("a listed edge serves its reverse only if that has no row", () => {
  const network = withEdgeAttribute(ring(3), "x", {
    edges: [
      [0, 1, 5],
      [1, 2, 6],
      [2, 1, 7],
    ],
  });
  expect([...(network.edgeAttributes?.get("x") ?? [])]).toEqual([
    5,
    Number.NaN,
    5,
    7,
    Number.NaN,
    6,
  ]);
  expect(() => withEdgeAttribute(directed, "y", { edges: [[0, 1, 1]] })).toThrow(
    refusal("bad-edge", 'from "0" to "1"'),
  );
});

test("wrong shapes, text and unknown names are refused", () => {
  const attach = (values: unknown) => () => withEdgeAttribute(ring(3), "x", values as number);
  expect(attach(spelt(4))).toThrow(refusal("wrong-length", "3 × 3"));
  expect(
    attach([
      [0, 1, 1],
      [1, 0],
      [1, 1, 0],
    ]),
  ).toThrow(refusal("wrong-length", "Row 1"));
  expect(attach([1, 1, "", 1, 1, 1])).toThrow(refusal("bad-value", 'from node "0" to node "1"'));
  expect(() => rows(ring(3))).toThrow(refusal("unknown-attribute", '"x"'));
});
