import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readNetwork } from "../src/index.js";
import { dense, read, refused } from "./helpers.js";

describe("direction", () => {
  test.each([
    ["no pair in both orders", "a b\nb c", {}, "a>b:1 b>a:1 b>c:1 c>b:1", /`directed: true`/],
    ["every pair in both orders", "a b 2\nb a 2\na a 3", {}, "a>a:3 a>b:2 b>a:2", /1 self-loop/],
    ["directed", "a b\nb c", { directed: true }, "a>b:1 b>c:1", /^$/],
    ["undirected", "a b 2\nb a 2\nb c 1", { directed: false }, "a>b:2 b>a:2 b>c:1 c>b:1", /once/],
    [
      "the mean",
      "a b 2\nb a 4\nb c 1",
      { symmetrize: "mean" },
      "a>b:3 b>a:3 b>c:1 c>b:1",
      /full weight for 1/,
    ],
    ["the larger", "a b -2\nb a -4", { symmetrize: "max" }, "a>b:-2 b>a:-2", /max/],
    [
      "the sum, with a loop once",
      "a b 2\nb a 2\na a 1",
      { symmetrize: "sum" },
      "a>a:1 a>b:4 b>a:4",
      /sum/,
    ],
    [
      "SNAP",
      "# Directed graph: x\n# Nodes: 2 Edges: 1\n# FromNodeId\tToNodeId\n1\t2",
      {},
      "1>2:1",
      /^$/,
    ],
    [
      "a flag against the file",
      "# Directed graph\n1 2",
      { directed: false },
      "1>2:1 2>1:1",
      /are directed; read as undirected/,
    ],
    ["a comment that denies it", "# directed: false\n1 2", {}, "1>2:1 2>1:1", /^$/],
    [
      "KONECT, with a repeat",
      "% sym positive\n1 2 1 900\n2 1 2 901\n",
      {},
      "1>2:3 2>1:3",
      /1 repeated edge/,
    ],
    ["KONECT, bipartite", "% bip unweighted\n% 1 1 1\n1 1\n", {}, "L1>R1:1 R1>L1:1", /bipartite/],
    [
      "Gephi",
      "Source,Target,Type,Id,Label,Weight\na,b,Directed,0,,2\nb,c,Undirected,1,,3",
      {},
      "a>b:2 b>c:3 c>b:3",
      /^$/,
    ],
    ["repeats", "a b 1\na b 2", { directed: true }, "a>b:3", /1 repeated edge/],
    ["half a matrix", "0 1.5\n0 0", { directed: false }, "0>1:1.5 1>0:1.5", /mirrored/],
    ["an asymmetric matrix", "0 1.5\n2 0", {}, "0>1:2 1>0:1.5", /`transpose`/],
  ])("%s", async (_, text, options, arcs, notes) =>
    expect(await read(text, options)).toMatchObject({ arcs, notes: expect.stringMatching(notes) }),
  );

  test("what could be either is refused", async () => {
    await refused(
      read("a b\nb a\nb c"),
      "ambiguous-direction",
      /`directed: true` or `directed: false`/,
    );
    await refused(read("a b 1\nb a 0"), "ambiguous-direction");
    await refused(
      read("a b 1\nb a 2", { directed: false }),
      "unequal-weights",
      /`symmetrize: mean\|max\|sum`/,
    );
  });

  test("random lists follow the rules, as brute force applies them", async () => {
    const seen = { ambiguous: 0, unequal: 0, read: 0 };
    const node = fc.integer({ min: 0, max: 4 });
    const lists = fc.array(fc.tuple(node, node, fc.integer({ min: 1, max: 2 })), {
      minLength: 1,
      maxLength: 8,
    });
    const property = fc.asyncProperty(
      lists,
      fc.constantFrom(undefined, true, false),
      async (edges, directed) => {
        const nodes = [...new Set(edges.flatMap((edge) => edge.slice(0, 2)))].sort();
        const total = (a, b) =>
          edges.reduce((sum, [s, t, w]) => sum + (s === a && t === b ? w : 0), 0);
        const pairs = nodes.flatMap((a) =>
          nodes.filter((b) => a < b).map((b) => [total(a, b), total(b, a)]),
        );
        const both = pairs.filter(([x, y]) => x && y);
        const reading = readNetwork(edges.map((edge) => edge.join(" ")).join("\n"), {
          directed,
          format: "edgelist",
        });
        if (directed === undefined && both.length > 0 && pairs.some(([x, y]) => x !== y)) {
          seen.ambiguous++;
          return refused(reading, "ambiguous-direction");
        }
        if (directed === false && both.some(([x, y]) => x !== y)) {
          seen.unequal++;
          return refused(reading, "unequal-weights");
        }
        const expected = nodes.map((i) =>
          nodes.map((j) => (directed ? total(j, i) : total(j, i) || total(i, j))),
        );
        expect(dense((await reading).network)).toEqual(expected);
        seen.read++;
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 500 });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
  });
});

describe("edge lists as people save and type them", () => {
  const plain = "source,target,weight\nÅs,b,-1.5\nb,c,2\n";
  const utf16 = Buffer.from(`\ufeff${plain}`, "utf16le");
  test.each([
    ["a byte-order mark", `\ufeff${plain}`],
    ["UTF-16", utf16],
    ["big-endian UTF-16", Buffer.from(utf16).swap16()],
    ["UTF-16 without a mark", utf16.subarray(2)],
    ["Windows-1252 with a dash", Buffer.from(plain.replace("-", "\x96"), "latin1")],
    ["CR line ends", plain.replaceAll("\n", "\r")],
    ["tabs", plain.replaceAll(",", "\t")],
    ["semicolons and decimal commas", "source;target;weight\r\nÅs;b;-1,5\r\nb;c;2\r\n"],
    ["spaces and decimal commas", "Ås b -1,5\nb c 2,0\n"],
    ["a sep= line", `sep=:\n${plain.replaceAll(",", ":")}`],
    ["padding", " source ,\ttarget ,\tweight \n Ås\u00a0,\tb ,\t-1.5 \nb,\tc,\t2"],
    ["quotes", '"source","target","weight"\n"Ås","b","-1,5"\n"b","c","2"'],
    ["empty rows and columns", ",,,,\n,source,target,weight,\n,Ås,b,-1.5,\n\n,,,,\n,b,c,2,"],
    ["a title", `Our network, 2020\nFrom the lab\n\n${plain}`],
    ["a title and no header", "Our network\nÅs,b,-1.5\nb,c,2"],
    ["another order and case", "WEIGHT,Note,To,From\n-1.5,x;y,b,Ås\n2,,c,b"],
    ["R's row names", '"source" "target" "weight"\n"1" "Ås" "b" -1.5\n"2" "b" "c" 2'],
    ["an index and no names", ",0,1,2\n0,Ås,b,-1.5\n1,b,c,2"],
    ["other names", "Quelle,Ziel,Gewicht\nÅs,b,-1.5\nb,c,2"],
    ["twin names", "id,node_1,node_2,synapses\n1,Ås,b,-1.5\n2,b,c,2"],
    ["a header in a comment", "# target source weight\nb Ås -1.5\nc b 2 # the last"],
    ["a typographic minus", plain.replace("-", "−")],
    [
      "dicts",
      "Ås b {'tags': ['x', 'y'], 'a': {'weight': 9}, 'weight': np.float64(-1.5)}\nb c {'note': \"it's, }\", 'weight': 2}",
    ],
  ])("%s", async (_, data) =>
    expect((await read(data, { directed: true })).arcs).toBe("b>c:2 Ås>b:-1.5"),
  );

  test.each([
    ["10 9\n9 2\n2 -1", ["-1", "2", "9", "10"], true],
    ["900000000 5\n5 70000\n5 6", ["5", "6", "70000", "900000000"], true],
    [
      "9007199254740993 9007199254740992\n007 7\n7 8",
      ["7", "007", "8", "9007199254740992", "9007199254740993"],
      true,
    ],
    ["10 x\n9 10\n9 8", ["10", "x", "9", "8"], false],
    [
      "__proto__ constructor\nconstructor toString",
      ["__proto__", "constructor", "toString"],
      false,
    ],
    ["New York,Los Angeles\nLos Angeles,Rome", ["New York", "Los Angeles", "Rome"], false],
    ["node1 node2\nnode2 node3", ["node1", "node2", "node3"], false],
    ["1 2\t0.5\n2 3\t0.5", ["1", "2", "3"], true],
    ["Smith, J;Doe, K\nDoe, K;Roe, L", ["Smith, J", "Doe, K", "Roe, L"], false],
    ["hub 1 1\nhub 2 1\n1 2 1", ["hub", "1", "2"], false],
    ["a b\n1 2\n2 3\n3 a", ["a", "b", "1", "2", "3"], false],
  ])("%j has its nodes in order", async (text, labels, ordered) => {
    const file = await read(text);
    expect(file.ordered).toBe(ordered);
    expect(file.labels).toEqual(labels);
  });

  test.each([
    ["source,target\n#tag,b\nb,c", /line 2.*comments/],
    ["Person,Friend\na,b\nb,c", /Line 1 was read as an edge/],
    ["source,target,year\na,b,1999", /weight 1.*"year"/],
    ["source,target,weight,Sign\na,b,2,-1", /"Sign" was not used/],
    ["# Nodes: 3 Edges: 1\n1 2", /3 nodes.*only 2/],
    ["a;b;1.234\nb;c;2", /decimal point/],
  ])("%j gets a note", async (text, note) => expect((await read(text)).notes).toMatch(note));

  test.each([
    ["a,b,1\r\n\r\nb,c,\r\nc,d,1", "bad-weight", /Line 3.*empty/],
    ["a b NaN\nb c 1", "bad-weight", /Line 1.*NaN/],
    ["a b 1\nb c 1e999", "bad-weight", /Line 2/],
    ["a b 1\nb c 0x10", "bad-weight", /Line 2/],
    ["a b 1\nb c\nc d 1", "bad-weight", /Line 2.*empty/],
    ["a,b,\nb,c,\nc,d,2", "ragged-table", /Line 3/],
    ["source,target,weight\na,b,\nb,c,", "bad-weight", /Line 2.*empty/],
    ["1 2 0.5\n2 3 x\n3 4 1\n4 5 1", "bad-weight", /Line 2/],
    ["1 2 abc\n2 3 1\n3 4 1\n4 5 1", "bad-weight", /Line 1/],
    ["a b friend\nb c foe", "bad-weight", /`weight: "none"`/],
    ["a b\nb c\nc d 2", "ragged-table", /Line 3/],
    ["source,target,weight\na,b,0,5", "ragged-table", /Line 2/],
    ["a,b\n,c", "bad-edge", /Line 2/],
    ["a b\nc\nd e", "bad-edge", /Line 2/],
    ['a,b\n"c,d\ne,f', "malformed-file", /Line 2.*quote/],
    ["a\tb\t1,234\nb\tc\t5", "ambiguous-number", /1,234/],
    ["a;b;1,5\nb;c;1.234", "ambiguous-number", /line 2/],
    [
      "source,target,fibres,volume\na,b,1,2",
      "several-candidates",
      /"fibres" and "volume".*`weight`/,
    ],
    ["source,target,type\na,b,Directed\nb,c,Odd", "bad-edge", /Line 3/],
    ["source,target\n", "empty-network", /no edges/],
    ["# nothing\n", "empty-file", /empty/],
    ["% asym unweighted\n% 3 3 3\n1 2\n", "truncated-file", /3 edges/],
    ["a b {'weight': 1", "malformed-file", /dict/],
    ["\0\x01\x02\x03\x04\x05", "unknown-format", /binary/],
  ])("%j is refused", (text, code, pattern) => refused(read(text), code, pattern));

  test("weight names a column, or its number where there is no header", async () => {
    expect(
      (await read("source,target,weight,km\na,b,1,2", { weight: "KM", directed: true })).arcs,
    ).toBe("a>b:2");
    expect((await read("a b x 7", { weight: "4", directed: true })).arcs).toBe("a>b:7");
    await refused(read("a b 1", { weight: "km" }), "unknown-weight");
  });

  test("weights are read to the last bit", async () => {
    const numeral = fc.oneof(
      fc.double({ noNaN: true, min: -1e300, max: 1e300 }).map(String),
      fc
        .tuple(fc.double({ noNaN: true, min: -1e6, max: 1e6 }), fc.nat(12))
        .map(([x, digits]) => x.toFixed(digits)),
      fc.stringMatching(/^-?\d{0,9}\.\d{1,9}$/),
    );
    const property = fc.asyncProperty(
      fc.array(numeral, { minLength: 1, maxLength: 40 }),
      async (numerals) => {
        const text = numerals.map((weight, k) => `hub ${k} ${weight}`).join("\n");
        const { network } = await readNetwork(text, { directed: true, format: "edgelist" });
        expect([...network.strengths].slice(1)).toEqual(
          numerals.map((weight) => Number(weight) + 0),
        );
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 200 });
  });
});

describe("matrix or edge list", () => {
  test.each([
    ["0 1 1\n1 0 1\n1 1 0", "matrix", 3],
    ["0 1\n1 0", "matrix", 2],
    ["0", "matrix", 1],
    ["1 0.5\n0.5 1", "matrix", 2],
    ["1 2 0.5\n2 3 0.5\n3 4 1.5", "edgelist", 4],
    ["0 1 2\n1 2 1\n2 3 1\n3 0 1", "edgelist", 4],
    ["0 1\n1 2\n2 0", "edgelist", 3],
    ["0 1", "edgelist", 2],
    ["0 1 2 3\n1 0 1 2\n2 1 0 1\n3 2 1 0", "matrix", 4],
    ["a,b\n0,1\n1,0", "matrix", 2],
    [",a,b\na,0,1\nb,1,0", "matrix", 2],
    ["a b c\na 0 1 2\nb 1 0 0\nc 2 0 0", "matrix", 3],
    ["source,target,weight\n0,1,1\n1,2,1\n2,3,0", "edgelist", 4],
    [",source,target\nsource,0,1\ntarget,1,0", "matrix", 2],
    ["id,7,9\n7,0,1\n9,1,0", "matrix", 2],
    ['"","V1","V2"\n"a",0,1\n"b",1,0', "matrix", 2],
    ["Subject 12\n0 1 1\n1 0 1\n1 1 0", "matrix", 3],
    ["a 1 2\nb 3 4", "edgelist", 4],
  ])("%j is a %s of %i nodes", async (text, format, size) =>
    expect(await read(text)).toMatchObject({ format, network: { size } }),
  );

  test("a small square without evidence needs a format, or a telling name", async () => {
    const text = "0 1 1\n1 2 1\n2 0 1";
    await refused(read(text), "ambiguous-format", /`format: "matrix"` or `format: "edgelist"`/);
    expect((await read(text, { format: "matrix" })).network.arcs).toBe(7);
    expect((await read(text, { format: "edgelist" })).network.arcs).toBe(6);
    expect((await read(text, { name: "a.edges" })).format).toBe("edgelist");
  });

  test.each([
    ["0 1 0 1\n1 0 1 0\n0 1 0 1", "not-square", /3 × 4/],
    ["0 1 0 1\n1 0 1 0\n0 1 0\n1 0 1 0", "ragged-table", /Line 3/],
    ["0 1 0\n1 0 1 0\n0 1 0 1\n1 0 1 0", "ragged-table", /Line 1/],
    ["0,1,0,1\n1,0,,0\n0,1,0,1\n1,0,1,0", "bad-weight", /Line 2.*column 3 is empty/],
    ["0,1,0,1\n1,0,1,0\nx,1,0,1\n1,0,1,0", "bad-weight", /Line 3/],
    ["0.5\n0.25\n1", "not-square", /3 × 1/],
    [",a,b\na,0,1\nc,1,0", "label-mismatch", /"b"/],
    [",a,a\na,0,1\na,1,0", "label-mismatch", /repeated/],
    [",a,b,c\na,0,1,1\nb,1,0,1", "not-square", /2 × 3/],
  ])("%j is refused", (text, code, pattern) => refused(read(text), code, pattern));

  test("matrices of any size, labelling and separator read back", async () => {
    const property = fc.asyncProperty(
      fc.constantFrom(4, 5, 9, 199, 200, 201, 260),
      fc.constantFrom(",", ";", "\t", " "),
      fc.constantFrom("none", "above", "left", "corner", "empty corner", "no corner"),
      fc.constantFrom(
        (i) => `r${i}`,
        String,
        (i) => String(i + 1),
      ),
      async (size, separator, labelling, name) => {
        const numbered = name(0) !== "r0";
        const corner = { corner: ["id"], "empty corner": ['""'] }[labelling] ?? [];
        const rows = Array.from({ length: size }, (_, i) =>
          Array.from({ length: size }, (_, j) => (i * 7 + j * j) % 5),
        );
        const labels = rows.map((_, i) => (labelling === "none" ? String(i) : name(i)));
        const lines = rows.map((row, i) =>
          /none|above/.test(labelling) ? row : [labels[i], ...row],
        );
        if (!/none|left/.test(labelling)) lines.unshift([...corner, ...labels]);
        fc.pre(!(numbered && labelling === "left"));
        const { network } = await readNetwork(lines.map((line) => line.join(separator)).join("\n"));
        expect(network.labels).toEqual(labels);
        expect(dense(network).join()).toBe(rows.join());
      },
    );
    await fc.assert(property, { seed: 3, numRuns: 60 });
  });
});
