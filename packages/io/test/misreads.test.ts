import { describe, expect, test } from "vitest";
import {
  readEdgeValues,
  readLabels,
  readNetwork,
  readNodeGroups,
  readNodeValues,
} from "../src/index.js";
import { dense, read, refused, workbook } from "./helpers.js";

const csv = (rows) => rows.map((row) => row.join()).join("\n");
const square = (size, entry) =>
  Array.from({ length: size }, (_, i) =>
    Array.from({ length: size }, (_, j) => (i === j ? 0 : entry(i, j))),
  );
const framed = (corner, ids, rows) => [[corner, ...ids], ...rows.map((row, i) => [ids[i], ...row])];
const fractions = (i, j) => ((i * j + i + j) % 5) + 0.5;
const whole = (i, j) => (i * j + i + j) % 5;

describe("numbers around a matrix", () => {
  test.each([
    [0, [1, 2, 3, 4], fractions],
    [0, [0, 1, 2, 3, 4], (i, j) => (i + j) % 2],
    ["NaN", [1001, 1004, 1007], whole],
    [0, [2, 4, 6, 8, 10, 12, 14, 16], whole],
    [0, [1001, 1002, 2001, 2002, 10, 49], fractions],
  ])("are labels, with %s in the corner of %j", async (corner, ids, entry) => {
    const rows = square(ids.length, entry);
    for (const data of [csv(framed(corner, ids, rows)), JSON.stringify(framed(0, ids, rows))]) {
      const { network } = await readNetwork(data);
      expect(network.labels).toEqual(ids.map(String));
      expect(dense(network)).toEqual(rows);
    }
  });

  test("are labels on one side too", async () => {
    const [ids, rows] = [[11, 14, 17, 20, 23], square(5, fractions)];
    for (const table of [[ids, ...rows], framed(0, ids, rows).slice(1)]) {
      const { network } = await readNetwork(csv(table));
      expect([network.labels, dense(network)]).toEqual([ids.map(String), rows]);
    }
  });

  test("are refused where they could be weights", async () => {
    const table = framed(
      0,
      [1, 2, 3, 4, 5],
      square(5, (i, j) => 9 - (whole(i, j) % 7)),
    );
    await refused(read(csv(table)), "ambiguous-frame", /format: "matrix"/);
    expect(dense((await readNetwork(csv(table), { format: "matrix" })).network)).toEqual(table);
  });

  test.each([
    [square(12, (i, j) => Math.abs(i - j))],
    [square(12, (i, j) => (i * j === 0 ? i + j : 0))],
    [square(4, (i, j) => i + j)],
    [
      framed(
        0,
        [70, 12, 45, 9, 31, 88],
        square(6, (i, j) => 7 * whole(i, j)),
      ),
    ],
  ])("are not found in %j", async (rows) => {
    expect(dense((await readNetwork(csv(rows))).network)).toEqual(rows);
  });
});

describe("a line that counts nodes and edges", () => {
  test.each([
    ["3 3\n", "0 1\n1 2\n2 0"],
    ["4 5\n", "1 2\n2 3\n3 4\n4 1\n1 3"],
    ["9 10\n", "1 2\n2 3\n3 4\n4 1\n1 3\n2 4\n1 5\n2 5\n3 5\n4 5"],
    ["4 3\n", "a b\nb c\nc d"],
    ["4 3\n", "1 2 0.5\n2 3 2\n3 4 1\n"],
    ["4\n4\n", "1 2\n2 3\n3 4\n4 1"],
  ])("%j is skipped", async (counts, edges) => {
    const { arcs, notes } = await read(counts + edges, {});
    expect(arcs).toBe((await read(edges, { format: "edgelist" })).arcs);
    expect(notes).toMatch(/line/i);
  });

  test("is refused where it could be an edge", async () => {
    const ring = "5 4\n4 3\n3 2\n2 1\n1 5";
    await refused(read(ring), "ambiguous-format", /Line 1.*edgelist/);
    expect((await read(ring, { format: "edgelist" })).arcs).toContain("5>4:1");
  });
});

describe("the columns of the ends", () => {
  const right = "1>2:1 1>3:1 2>1:1 2>3:1 3>1:1 3>2:1 3>4:1 4>3:1";
  const numbered = "1 1 2\n2 1 3\n3 2 3\n4 3 4";

  test("row numbers are not taken for sources", async () => {
    await refused(read(numbered), "unknown-columns", /ends: "2,3"/);
    await refused(read(`k p q\n${numbered}`), "unknown-columns", /ends: "2,3"/);
    expect((await read(numbered, { ends: [2, 3] })).arcs).toBe(right);
    expect((await read(numbered, { ends: "1,2", directed: true })).arcs).toBe(
      "1>1:2 2>1:3 3>2:3 4>3:4",
    );
    expect((await read("1 2 3\n2 3 1\n3 4 2\n4 1 2")).arcs).toContain("1>2:3");
  });

  test.each(["nr p q", "k site_a site_b", "k from_town to_town"])(
    "are found under %j",
    async (header) => {
      expect((await read(`${header}\n${numbered}`)).arcs).toBe(right);
    },
  );

  test("are found beside the names of lines", async () => {
    const file = await read("line,here,there,mw\nL1,a,b,2\nL2,b,c,3", { directed: true });
    expect(file.arcs).toBe("a>b:2 b>c:3");
  });

  test.each([
    ["Lines\n\nmw,Here,There\n2,a,b\n3,b,c", "there,here"],
    ["# mw here there\n2 a b\n3 b c", ["there", "here"]],
    ["2,a,b\n3,b,c", [3, 2]],
    ["source,target,weight\na,b,2\nb,c,3", "2,1"],
    ['[{"p": "a", "q": "b", "weight": 2}, {"p": "b", "q": "c", "weight": 3}]', "q,p"],
  ])("can be named in %j", async (data, ends) => {
    expect((await read(data, { ends, directed: true })).arcs).toBe("b>a:2 c>b:3");
  });

  test("that do not exist are refused, and a matrix says that it has none", async () => {
    await refused(read("p,q\na,b", { ends: "p,r" }), "unknown-columns", /"p" and "q"/);
    await refused(read("a,b\nb,c", { ends: "1,3" }), "unknown-columns", /2 columns/);
    for (const ends of ["1", "1,1", [1, 2, 3]]) await refused(read("a,b", { ends }), "bad-option");
    const { noteCodes } = await read(",a,b\na,0,1\nb,1,0", {
      ends: "1,2",
      slice: 1,
      missing: "drop",
    });
    expect(noteCodes).toEqual(["unused-ends", "unused-slice", "unused-missing"]);
  });

  test("serve a file of edge values, unless that has its own", async () => {
    const { network } = await readNetwork("a b\nb c");
    for (const [data, ends] of [
      ["tau,p,q\n2,a,b\n3,b,c", "p,q"],
      ["source,target,tau\na,b,2\nb,c,3", "p,q"],
      ["2 a b\n3 b c", "2,3"],
      ["a b 2\nb c 3", "2,3"],
    ]) {
      const { values } = await readEdgeValues(data, { network, ends, quantity: "delay" });
      expect([...values], data).toEqual([2, 2, 3, 3]);
    }
  });
});

describe("one node under two names", () => {
  const [one, two] = ["é".normalize("NFC"), "é".normalize("NFD")];

  test.each([
    `a ${one}\n${two} b`,
    JSON.stringify({
      nodes: ["a", one, "b"],
      links: [
        ["a", one],
        [two, "b"],
      ],
    }),
    JSON.stringify({
      nodes: ["a", two, "b", one],
      links: [
        ["a", one],
        [two, "b"],
      ],
    }),
    `,a,${two},b\na,0,1,0\n${one},1,0,1\nb,0,1,0`,
  ])("accents are composed in %j", async (data) => {
    const { network } = await readNetwork(data);
    expect(network.labels).toEqual(["a", one, "b"]);
    expect(dense(network).flat()).toEqual([0, 1, 0, 1, 0, 1, 0, 1, 0]);
  });

  test("accents are composed in labels and groups", async () => {
    expect((await readLabels(`a\n${two}`)).labels).toEqual(["a", one]);
    expect((await readNodeGroups(`a,${one}\nb,${two}`, { labels: ["a", "b"] })).order).toEqual([
      one,
    ]);
  });

  test.each(["bern", "Bern.", "Ｂｅｒｎ"])(
    "%s is kept apart from Bern, and finds it if alone",
    async (twin) => {
      const { labels, notes } = await read(`Bern,Chur\nChur,${twin}`);
      expect(labels).toEqual(["Bern", "Chur", twin]);
      expect(notes).toContain(`"Bern" and "${twin}" differ`);
      const file = await readNodeValues(`Chur,1\n${twin},2`, { labels: ["Bern", "Chur"] });
      expect([[...file.values], file.noteCodes]).toEqual([[2, 1], ["loose-label"]]);
      await refused(
        readNodeValues(`Chur,1\nBERN,2\n${twin},3`, { labels }),
        "unknown-node",
        /BERN/,
      );
    },
  );
});

describe("what is no weight", () => {
  test.each(["reactance", "Resistance (ohm)", "length_km", "Distance", "x_pu"])(
    "%s",
    async (name) => {
      const data = `from,to,${name}\na,b,4\nb,c,0.5\na,b,4`;
      const plain = await read(data, { directed: true });
      expect(plain.arcs).toBe("a>b:2 b>c:1");
      expect(plain.notes).toContain(`\`weight: "1/${name}"\``);
      expect((await read(data, { directed: true, weight: `1/${name}` })).arcs).toBe(
        "a>b:0.5 b>c:2",
      );
    },
  );

  test("a column that is called 1/x wins, and an inverse must be finite", async () => {
    expect((await read("from,to,x,1/x\na,b,4,7", { weight: "1/x" })).arcs).toBe("a>b:7 b>a:7");
    expect((await read("a b 4\nb c 2", { weight: "1/3", directed: true })).arcs).toBe(
      "a>b:0.25 b>c:0.5",
    );
    await refused(read("from,to,x\na,b,0", { weight: "1/x" }), "bad-weight", /"a" and "b"/);
    await refused(read("from,to,x\na,b,1", { weight: "1/y" }), "unknown-weight", /"y"/);
  });

  test("lengths that gave the weights remain for the delays", async () => {
    const gml = "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 length 8 ] ]";
    const { network } = await readNetwork(gml, { weight: "1/length", edgeAttributes: ["length"] });
    expect([...network.weights.values, ...network.edgeAttributes.get("length")]).toEqual([
      0.125, 0.125, 8, 8,
    ]);
  });

  const rows = [
    ["source", "target", "weight"],
    ["a", "b", 45000],
  ];
  test.each([14, 22, 27, 36, 45, 50, 58, 71, 81, "mmm", "[h]", "[$-411]ge.m.d"])(
    "a number in the format %s",
    (format) => refused(read(workbook(rows, format)), "bad-weight", /date/),
  );

  test.each([0, 11, 37, 49, "0.00E+00", '0.0 "days"', "[Red]#,##0_);General"])(
    "but not one in %s",
    async (format) => {
      expect((await read(workbook(rows, format))).arcs).toBe("a>b:45000 b>a:45000");
    },
  );
});

describe("forms in which people save and type", () => {
  const right = "a>b:1204.5 b>c:-2.5";
  test.each([
    "```csv\nsource,target,weight\na,b,1204.5\nb,c,-2.5\n```\n",
    'source,target,weight\n,,-\na,b,"1,204.5"\nb,c,(2.5)\nTotal,,1202',
    "source;target;weight\n;;[a.u.]\na;b;1.204,5\nb;c;2,5-",
    "source;target;weight\na;b;1\u202f204,5\nb;c;－２,５",
    "a\tb\t1'204.5\nb\tc\t-2.5",
    "| source | target | weight |\n|---|---|--:|\n| a | b | 1204.5 |\n| b | c | -2.5 |",
    ",a,b,c\n,-,-,-\na,0,0,0\nb,1204.5,0,0\nc,0,-2.5,0\nTotal,1204.5,-2.5,0",
    '// by hand\n{"links": [["a", "b", 1204.5], /* "x */ ["b", "c", -2.5],],}',
  ])("%j", async (data) => {
    expect((await read(data, { directed: true })).arcs).toBe(right);
  });

  test("a row of no-break spaces is no margin", async () => {
    const reading = readNodeGroups("\u00a0,\u00a0\n", { labels: ["a", "b", "c"] });
    await refused(reading, "wrong-length");
  });

  test("a row of units converts degrees, and a row of totals is no node", async () => {
    const { values } = await readNodeValues("node,phase\n,deg\na,90\nb,180\nSum,270", {
      labels: ["a", "b"],
    });
    expect([...values]).toEqual([Math.PI / 2, Math.PI]);
  });

  test("a sheet may hold one triangle", async () => {
    const sheet = workbook([["", "a", "b", "c"], ["a"], ["b", 2], ["c", 3, 4]]);
    expect(dense((await readNetwork(sheet)).network).flat()).toEqual([0, 2, 3, 2, 0, 4, 3, 4, 0]);
  });

  test.each([false, true])("the adjacency form of networkx, directed: %s", async (directed) => {
    const to = (id) => [2, 3].map((weight, key) => ({ id, weight, key }));
    const adjacency = [to("b"), [...to("a"), { id: "b", weight: 1 }]];
    const file = await read(
      JSON.stringify({ directed, nodes: [{ id: "a" }, { id: "b" }], adjacency }),
    );
    expect(file.arcs).toBe("a>b:5 b>a:5 b>b:1");
  });

  test.each([
    "0, 100.00, 33, 0, 1, 60.00 / PSS(R)E-33.0\n\n\n1,'A',1.0,3",
    "0 100.0\r\ntitle\r\n\r\n  1,'ONE     ', 138.0000,3,1,1\r\n",
    "@!IC, SBASE,REV,XFRRAT,NXFRAT,BASFRQ\n0,100.0,35",
  ])("PSS/E is named in %j", (data) => refused(read(data), "unsupported-format", /PSS.*psse2mpc/));
});
