import { fromMatrix, ring, withEdgeAttribute } from "@ks/graph";
import { describe, expect, test } from "vitest";
import { parseMeasure, readEdgeValues, readNetwork, writeNetwork } from "../src/index.js";
import { dense, fixture, fixtures, LABELS, refused, transposed, W } from "./helpers.js";

/** Values on the arcs as a matrix, with 0 where there is no arc. */
const matrixOf = (network, values) =>
  dense({ ...network, weights: { ...network.weights, values } });
async function attribute(data, name, options = {}) {
  const { network } = await readNetwork(data, { ...options, edgeAttributes: [name] });
  return matrixOf(network, network.edgeAttributes.get(name));
}
async function delays(data, network, options = {}) {
  const { values, noteCodes } = await readEdgeValues(data, {
    network,
    quantity: "delay",
    ...options,
  });
  return { matrix: matrixOf(network, values), noteCodes };
}
const onArcs = (matrix) => matrix.map((row, i) => row.map((x, j) => (W[i][j] ? x : 0)));

test.each(fixtures("networks"))("%s gives edge values the right way round", async (name) => {
  const labels = { zero: undefined, one: ["1", "2", "3", "4"] };
  const prefix = /^[a-z]+/.exec(name)[0];
  const options = { labels: prefix in labels ? labels[prefix] : LABELS };
  const column = name.includes("tvb") ? "weights" : undefined;
  const bytes = fixture(`networks/${name}`);
  expect((await delays(bytes, fromMatrix(W, options), { column })).matrix).toEqual(W);
  const turned = await delays(bytes, fromMatrix(transposed(W), options), {
    column,
    transpose: true,
  });
  expect(turned.matrix).toEqual(transposed(W));
});

describe("the network's own file", () => {
  test.each([
    "source,target,weight,length\n0,1,2,5\n1,2,3,0.5\n",
    "0 1 {'weight': 2, 'length': 5}\n1 2 {'length': np.float64(0.5)}\n",
    '{"links": [{"source": 0, "target": 1, "length": 5}, {"source": 1, "target": 2, "length": 0.5}]}',
    "graph [ edge [ source 0 target 1 length 5 ] edge [ source 1 target 2 length 0.5 ] ]",
    `<graphml><key id="a" for="edge" attr.name="length"><default>5</default></key><graph>
     <edge source="0" target="1"/><edge source="1" target="2"><data key="a">0.5</data></edge></graph></graphml>`,
    `<gexf><graph><attributes class="edge"><attribute id="0" title="length"/></attributes><edges>
     <edge source="0" target="1"><attvalues><attvalue for="0" value="5"/></attvalues></edge>
     <edge source="1" target="2"><attvalues><attvalue for="0" value="0.5"/></attvalues></edge></edges></graph></gexf>`,
  ])("has lengths in %s", async (text) => {
    const file = await readNetwork(text);
    expect(file.edgeAttributes).toEqual(["length"]);
    expect(file.network.edgeAttributes).toBeUndefined();
    expect(await attribute(text, "length")).toEqual([
      [0, 5, 0],
      [5, 0, 0.5],
      [0, 0.5, 0],
    ]);
    const turned = await attribute(text, "length", { directed: true, transpose: true });
    expect(turned).toEqual([
      [0, 5, 0],
      [0, 0, 0.5],
      [0, 0, 0],
    ]);
  });

  test("has them in a second matrix", async () => {
    const expected = onArcs(transposed(W));
    expect(await attribute(fixture("networks/named-tvb.zip"), "tract_lengths")).toEqual(expected);
    expect(await attribute(fixture("other/two.npz"), "D", { variable: "C" })).toEqual(expected);
  });

  test("keeps each arc's value when it is symmetrised, and a gap as NaN", async () => {
    const text = "source,target,weight,delay\n0,1,1,5\n1,0,3,7\n1,2,1,9\n2,3,1,\n";
    expect(await attribute(text, "delay", { symmetrize: "mean" })).toEqual([
      [0, 7, 0, 0],
      [5, 0, 9, 0],
      [0, 9, 0, Number.NaN],
      [0, 0, Number.NaN, 0],
    ]);
  });

  test("is refused if repeated edges differ, but only where the values are asked for", async () => {
    const text = "# undirected\nsource,target,weight,delay\na,b,1,5\nb,a,1,7\nb,c,1,1\n";
    expect((await readNetwork(text)).network.arcs).toBe(4);
    await refused(attribute(text, "delay"), "repeated-edge", /"b" to node "a".*5 and 7/);
    await refused(attribute(text, "lag"), "unknown-attribute", /"lag"; they have "delay"/);
  });

  test.each(["graphml", "gexf", "csv"])("reads back from %s", async (format) => {
    const matrix = [
      [0, 1, 2],
      [3, 0, 4],
      [5, 6, 0],
    ];
    const bytes = writeNetwork(withEdgeAttribute(ring(3), "tau", matrix), { format });
    expect(await attribute(bytes, "tau")).toEqual(matrix);
  });
});

describe("a file of its own", () => {
  const path = fromMatrix(
    [
      [0, 1, 0],
      [1, 0, 1],
      [0, 1, 0],
    ],
    { labels: ["a", "b", "c"] },
  );

  test("is matched by its labels, and may hold anything off the arcs", async () => {
    const read = await delays(",c,b,a\nc,NaN,1,inf\nb,2,0,3\na,9,4,0\n", path);
    expect(read).toEqual({
      matrix: [
        [0, 4, 0],
        [3, 0, 2],
        [0, 1, 0],
      ],
      noteCodes: ["values-off-arcs"],
    });
  });

  test("gives the column that is named for the quantity, or the user's", async () => {
    const text = "from,to,weight,delay (s)\nb,a,1,2\nb,c,3,4\nc,b,5,6\n";
    expect((await delays(text, path)).matrix).toEqual([
      [0, 2, 0],
      [2, 0, 6],
      [0, 4, 0],
    ]);
    expect((await delays(text, path, { column: "weight" })).matrix[0][1]).toBe(1);
  });

  test("is mirrored only with the network", async () => {
    const half = "0 1.5 0\n0 0 2\n0 0 0\n";
    expect((await delays(half, path)).matrix[1]).toEqual([0, 0, 2]);
    const mirrored = await delays(half, path, { directed: false });
    expect(mirrored).toMatchObject({ matrix: { 1: [1.5, 0, 2] }, noteCodes: ["mirrored-values"] });
  });

  test.each([
    ["0 2\n3 0\n", "wrong-length", /2 × 2, and the network has 3 nodes/],
    ["0.5\n1.5\n2.5\n", "wrong-length", /3 × 1/],
    ["source,target\na,b\nb,c\n", "no-candidate", /no column of delays/],
    ["source,target,delay\na,b,1\nb,x,1\n", "unknown-node", /"x"/],
    [",a,b,x\na,0,1,0\nb,1,0,1\nx,0,1,0\n", "unknown-node", /"x"/],
    ["source,target,delay\na,b,1\nb,c,soon\n", "bad-value", /Line 3: The delay is "soon"/],
    ["source,target,delay\na,b,1\nb,c,1\na,b,2\n", "repeated-edge", /different delays: 1 and 2/],
    ["source,target,x,y\na,b,1,2\nb,c,1,2\n", "several-candidates", /"x" and "y".*FILE#NAME/],
  ])("is refused: %j", (text, code, message) => refused(delays(text, path), code, message));

  test("needs labels where the nodes have no order", () =>
    refused(delays("0 1 0\n1 0 1\n0 1 0\n", path, { ordered: false }), "unordered-nodes"));
});

test("suffixes give seconds and millimetres", () => {
  const values = ["10Hz", "5 ms", "1.5e1m/s", "5", "ms", "5mm"].map(
    (text) => parseMeasure(text)?.value,
  );
  expect(values).toEqual([20 * Math.PI, 0.005, 15000, undefined, undefined, undefined]);
});
