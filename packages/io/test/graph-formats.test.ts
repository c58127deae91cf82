import { describe, expect, test } from "vitest";
import { read, refused } from "./helpers.js";

describe("GraphML", () => {
  const graphml = (keys, body, direction = 'edgedefault="directed"') =>
    `<graphml>${keys}<graph ${direction}><node id="a"/><node id="b"/>${body}</graph></graphml>`;
  const edge = (data = "", more = "") => `<edge source="a" target="b" ${more}>${data}</edge>`;
  const back = '<edge source="b" target="a"/>';

  test.each([
    [
      "a default",
      '<key id="k" for="edge" attr.name="weight"><default>3</default></key>',
      edge('<data key="k"> 2e0 </data>') + back,
      "a>b:2 b>a:3",
    ],
    ["no attr.name", '<key id="weight" for="edge"/>', edge('<data key="weight">2</data>'), "a>b:2"],
    ["no for", '<key id="k" attr.name="Weight"><default>4</default></key>', edge(), "a>b:4"],
    [
      "weights called value",
      '<key id="k" for="edge" attr.name="value"/>',
      edge('<data key="k"><![CDATA[5]]></data>'),
      "a>b:5",
    ],
    [
      "a weight for nodes only",
      '<key id="k" for="node" attr.name="weight"><default>4</default></key>',
      edge(),
      "a>b:1",
    ],
    ["mixed directions", "", edge("", 'directed="false"') + back, "a>b:1 b>a:2"],
    [
      "a nested graph",
      "",
      '<node id="c"><graph edgedefault="undirected"><node id="d"/><edge source="d" target="a"/></graph></node>' +
        edge(),
      "a>b:1 a>d:1 d>a:1",
    ],
    ["an edge before its node", "", '<edge source="a" target="c"/><node id="c"/>', "a>c:1"],
  ])("with %s", async (_, keys, body, arcs) =>
    expect((await read(graphml(keys, body))).arcs).toBe(arcs),
  );

  test("a number that is not called a weight is offered, not taken", async () => {
    const text = graphml(
      '<key id="k" for="edge" attr.name="length"/>',
      edge('<data key="k">7</data>'),
    );
    expect(await read(text)).toMatchObject({
      arcs: "a>b:1",
      notes: expect.stringMatching(/"length".*`weight`/),
    });
    expect((await read(text, { weight: "length" })).arcs).toBe("a>b:7");
    await refused(read(text, { weight: "size" }), "unknown-weight", /"length"/);
  });

  test("labels come from yEd, from igraph's names, and only if all are distinct", async () => {
    const nodes = (key, ...texts) =>
      `<graphml xmlns:y="y"><key id="k" attr.name="${key}"/><graph>${texts.map((text, k) => `<node id="n${k}"><data key="k">${text}</data></node>`).join("")}</graph></graphml>`;
    const yed = (text) =>
      `<y:ShapeNode><y:NodeLabel>${text}<y:LabelModel/></y:NodeLabel></y:ShapeNode>`;
    expect((await read(nodes("shape", yed("x"), yed("y")))).labels).toEqual(["x", "y"]);
    expect((await read(nodes("name", "x", "y &amp; z"))).labels).toEqual(["x", "y & z"]);
    expect((await read(nodes("label", "x", "x"))).labels).toEqual(["n0", "n1"]);
  });

  test("a declared encoding is used", async () => {
    const text = `<?xml version="1.0" encoding="ISO-8859-2"?>${graphml("", '<node id="\xb3"/>')}`;
    expect((await read(Buffer.from(text, "latin1"))).labels).toEqual(["a", "b", "ł"]);
  });

  test("several graphs are listed", async () => {
    const text =
      '<graphml><graph id="G"><node id="a"/></graph><graph id="H"><node id="b"/></graph></graphml>';
    await refused(read(text), "several-candidates", /"G" and "H"/);
    expect((await read(text, { variable: "H" })).labels).toEqual(["b"]);
  });

  test.each([
    [graphml("", '<edge source="a" target="z"/>'), "unknown-node", /"z"/],
    [graphml("", '<node id="a"/>'), "repeated-label", /"a"/],
    [graphml("", "<hyperedge/>"), "unsupported-format", /hyperedge/],
    [graphml("", `\n${edge('<data key="weight">NaN</data>')}`), "bad-weight", /Line 2/],
    [
      `<!DOCTYPE graphml [<!ENTITY e "x">]>${graphml("", '<node id="&e;"/>')}`,
      "malformed-file",
      /never expanded/,
    ],
    [
      `<!DOCTYPE graphml [<!ENTITY e SYSTEM "other.txt">]>${graphml("", '<node id="c">&e;</node>')}`,
      "malformed-file",
      /never expanded/,
    ],
  ])("refuses %s", (text, code, pattern) => refused(read(text), code, pattern));
});

describe("GEXF", () => {
  const gexf = (graph, edges, head = "") =>
    `<gexf><graph ${graph}>${head}<nodes><node id="0" label="a"/><node id="1" label="b"/></nodes><edges>${edges}</edges></graph></gexf>`;
  const edge = (more, inner = "") => `<edge source="0" target="1" ${more}>${inner}</edge>`;
  const declared =
    '<attributes class="edge"><attribute id="0" title="weight"><default>6</default></attribute></attributes>';

  test.each([
    ["no direction, which means undirected", gexf("", edge("")), "a>b:1 b>a:1"],
    ["the words of version 1.0", gexf('type="static"', edge('type="dir" cardinal="2"')), "a>b:2"],
    [
      "a mutual edge",
      gexf('defaultedgetype="directed"', edge('type="mutual" weight="2"') + edge("")),
      "a>b:3 b>a:2",
    ],
    [
      "a weight as an attribute",
      gexf(
        'defaultedgetype="directed"',
        edge("", '<attvalues><attvalue for="0" value="2"/></attvalues>') + edge(""),
        declared,
      ),
      "a>b:8",
    ],
  ])("with %s", async (_, text, arcs) => expect((await read(text)).arcs).toBe(arcs));

  test("a weight that changes over time is refused, and other times are noted", async () => {
    const text = gexf(
      "",
      edge(
        "",
        '<attvalue for="weight" value="1" start="0"/><attvalue for="weight" value="2" start="1"/>',
      ),
    );
    await refused(read(text), "bad-weight", /1, then 2/);
    expect((await read(text, { weight: "none" })).notes).toMatch(/changes over time/);
  });
});

describe("GML", () => {
  test("without labels, with exponents, repeats, comments and nested lists", async () => {
    const file =
      await read(`Creator "a [b"\n# a comment\ngraph\n[ node [ id 5 graphics [ x 1 id 9 ] ] node [ id 2 ]
      edge [ source 5 target 2 value 1.5E-1 ] edge [source 5 target 2 value +1e1] directed 1 ]`);
    expect(file).toMatchObject({ labels: ["5", "2"], arcs: "5>2:10.15" });
    expect(file.notes).toMatch(/"value".*1 repeated edge/s);
  });

  test("labels hold entities, brackets and #", async () => {
    const file = await read(
      'graph [ node [ id 0 label "&quot;#]&#233;&#x41;" ] node [ id 1 label "__proto__" __proto__ 1 ] edge [ source 0 target 1 ] ]',
    );
    expect(file.labels).toEqual(['"#]éA', "__proto__"]);
    expect(file.network.directed).toBe(false);
    expect(file.attributes.get("__proto__")).toEqual([null, "1"]);
  });

  test.each([
    ["graph [ node [ id 0 ]", "malformed-file", /truncated/],
    ['graph [\nnode [ label "a" ] ]', "malformed-file", /Line 2.*no id/],
    ["graph [ node [ id 0 ]\nedge [ source 0 target 0 weight INF ] ]", "bad-weight", /Line 2/],
    ["graph [ node [ id 0 ] edge [ source 0 ] ]", "bad-edge", /lacks an end/],
  ])("refuses %j", (text, code, pattern) => refused(read(text), code, pattern));
});

describe("Pajek", () => {
  test.each([
    ["no vertex lines", "*Vertices 3\n*Edges\n1 2\n", ["1", "2", "3"], "1>2:1 2>1:1"],
    [
      "empty and repeated sections",
      "*Vertices 2\n*Arcs\n*Edges\n1 2 2\n*Edges\n\n*Arcs\n1 2 c Blue\n",
      ["1", "2"],
      "1>2:3 2>1:2",
    ],
    [
      "quoted labels with commas",
      '% c\n*Network n\n*vertices 2\n 2 "Doe, J" 0.1 0.2\n 1 "*a b"\n*arcs\n1 2 0.5 c Red',
      ["*a b", "Doe, J"],
      "*a b>Doe, J:0.5",
    ],
    [
      "lists",
      "*Vertices 3\n*Arcslist\n1 2 3\n2\n*Edgeslist\n2 3",
      ["1", "2", "3"],
      "1>2:1 1>3:1 2>3:1 3>2:1",
    ],
    ["a matrix", "*Vertices 2\n*Matrix\n0 2\n0 0", ["1", "2"], "1>2:2"],
    ["a two-mode matrix", "*Vertices 3 1\n*Matrix\n0 2", ["1", "2", "3"], "1>3:2 3>1:2"],
    ["some labels", '*Vertices 2\n1 "a"\n*Arcs\n1 2', ["1", "2"], "1>2:1"],
    [
      "backslashes and quotes in labels",
      '*Vertices 2\n1 "the \\"a\\" one"\n2 "b"\n*Arcs\n1 2',
      ['the "a" one', "b"],
      'the "a" one>b:1',
    ],
  ])("with %s", async (_, text, labels, arcs) =>
    expect(await read(text)).toMatchObject({ format: "pajek", labels, arcs }),
  );

  test("a project has relations and partitions", async () => {
    const text =
      '*Network n\n*Vertices 2\n*Arcs :1 "likes"\n1 2\n*Arcs :2 "fears"\n2 1\n*Partition side\n*Vertices 2\n7\n8\n';
    const file = await read(text);
    expect(file).toMatchObject({
      arcs: "1>2:1 2>1:1",
      notes: expect.stringMatching(/2 relations/),
    });
    expect(file.attributes.get("side")).toEqual(["7", "8"]);
    expect((await read(text, { variable: "fears" })).arcs).toBe("2>1:1");
  });

  test.each([
    ['*Vertices 3\n1 "a"\n', "truncated-file", /3 vertices/],
    ["*Vertices 2\n*Matrix\n0 1\n1", "truncated-file", /4 entries/],
    ["*Vertices 2\n*Arcs\n0 1", "malformed-file", /Line 3.*from 1 to 2/],
    ["*Vertices 2\n*Arcs\n1 2 NaN", "bad-weight", /Line 3/],
  ])("refuses %j", (text, code, pattern) => refused(read(text), code, pattern));
});

describe("JSON", () => {
  const named = [{ name: "a" }, { name: "b" }];
  const ids = [{ id: "a" }, { id: "b" }];

  test.each([
    [
      "d3 links by position",
      { nodes: named, links: [{ source: 1, target: 0, value: 2 }] },
      "a>b:2 b>a:2",
    ],
    ["d3 links by name", { nodes: named, links: [{ source: "a", target: "b" }] }, "a>b:1 b>a:1"],
    [
      "d3 links to objects",
      { nodes: ids, links: [{ source: ids[0], target: ids[1] }] },
      "a>b:1 b>a:1",
    ],
    [
      "positions beside ids",
      { directed: true, nodes: ids, links: [{ source: 1, target: 0 }] },
      "b>a:1",
    ],
    [
      "numbers as ids",
      {
        directed: true,
        nodes: [{ id: 1 }, { id: 0 }, { id: 7 }],
        edges: [{ source: 1, target: 7 }],
      },
      "1>7:1",
    ],
    [
      "numbers for ids that are text",
      { directed: true, nodes: [{ id: "1" }, { id: "0" }], edges: [{ source: 1, target: 0 }] },
      "1>0:1",
    ],
    [
      "names beside ids",
      {
        directed: true,
        nodes: [
          { id: 1, name: "a" },
          { id: 2, name: "b" },
        ],
        links: [{ source: "b", target: "a" }],
      },
      "2>1:1",
    ],
    [
      "a multigraph",
      {
        directed: false,
        nodes: ids,
        links: [
          { source: "a", target: "b", key: 0 },
          { source: "b", target: "a", key: 1 },
        ],
      },
      "a>b:2 b>a:2",
    ],
    [
      "graphology",
      {
        options: { type: "mixed" },
        nodes: [{ key: "a", attributes: { id: 4 } }, { key: "b" }],
        edges: [
          { key: "e", source: "a", target: "b", attributes: { weight: 2, source: "x" } },
          { source: "a", target: "b", undirected: true },
        ],
      },
      "a>b:3 b>a:1",
    ],
    [
      "the JSON Graph Format",
      {
        graph: {
          directed: true,
          nodes: { 1: { label: "a" }, 2: { label: "b" } },
          edges: [{ source: "1", target: "2", metadata: { weight: 3 } }],
        },
      },
      "a>b:3",
    ],
    ["only links", [{ from: "a", to: "b" }], "a>b:1 b>a:1"],
    [
      "a matrix",
      [
        [0, 0.5],
        [0, 0],
      ],
      "1>0:0.5",
    ],
  ])("with %s", async (_, document, arcs) => {
    const file = await read(JSON.stringify(document));
    expect(file).toMatchObject({ format: "json", arcs });
    expect(file.notes).not.toMatch(/"key"|"id"/);
  });

  test("Python's NaN and long ids survive, but not as weights", async () => {
    const text =
      '{"nodes":[{"id":9007199254740993,"x":NaN},{"id":9007199254740992}],"links":[{"source":0,"target":1,"weight":1.2345678901234567}]}';
    expect((await read(text)).labels).toEqual(["9007199254740993", "9007199254740992"]);
    await refused(read(text.replace("1.2345678901234567", "-Infinity")), "bad-weight", /edge 1/);
  });

  test.each([
    ['{"nodes":[{"id":"a"}],"links":[{"source":"a","target":"z"}]}', "unknown-node", /"z"/],
    ['{"nodes":[{"id":"a"},{"id":"a"}],"links":[]}', "repeated-label", /id/],
    ['{"links":[{"source":"a","target":"b","weight":null}]}', "bad-weight", /null/],
    ['{"labels":[]}', "no-candidate", /"labels"/],
    ['{"links":[\n{"source" 1}]}', "malformed-file", /Line 2/],
  ])("refuses %s", (text, code, pattern) => refused(read(text), code, pattern));
});
