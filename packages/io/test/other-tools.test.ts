import { describe, expect, test } from "vitest";
import { readLabels, readNetwork, readNodeGroups, readNodeValues } from "../src/index.js";
import { read, refused } from "./helpers.js";

describe("tables in the shapes that other programs save", () => {
  test.each([
    ["R's write.csv", '"","V1","V2","V3"\n"1",0,1,2\n"2",0,0,0\n"3",3,0,0', "1>3:3 2>1:1 3>1:2"],
    ["R's write.table", '"V1" "V2" "V3"\n"1" 0 1 2\n"2" 0 0 0\n"3" 3 0 0', "1>3:3 2>1:1 3>1:2"],
    ["R's respelt names", '"","a.1","X2"\n"a-1",0,1\n"2",3,0', "2>a-1:1 a-1>2:3"],
    [
      "booleans",
      ",0,1,2\n0,False,True,False\n1,False,False,True\n2,False,False,False",
      "1>0:1 2>1:1",
    ],
    ["Gephi's matrix", ";a;b\na;0;1\nb;3;0", "a>b:3 b>a:1"],
    ["a header in capitals", ",A,B\na,0,1\nb,3,0", "a>b:3 b>a:1"],
    ["labels on the right", "b,a,name\n1,0,a\n0,3,b", "a>b:3 b>a:1"],
    ["an index and remarks", ",name,a,b,remark\n0,a,0,1,ok\n1,b,3,0,", "a>b:3 b>a:1"],
    ["nodes called NA and pi", ",NA,pi\nNA,0,1\npi,3,0", "NA>pi:3 pi>NA:1"],
    [
      "nodes called source and sink",
      "source,a,b,sink\n0,1,0,0\n0,0,0,0\n0,0,0,0\n3,0,0,0",
      "a>source:1 source>sink:3",
    ],
    ["numbered rows alone", "1,0,1,0,0\n2,0,0,0,0\n3,0,0,0,0\n4,3,0,0,0", "1>4:3 2>1:1"],
    ["a line with the size", "4\n0 1 0 0\n0 0 0 0\n0 0 0 0\n3 0 0 0", "0>3:3 1>0:1"],
    [
      "a title with a word per node",
      "Our own small network\n\n0 1 0 0\n0 0 0 0\n0 0 0 0\n3 0 0 0",
      "0>3:3 1>0:1",
    ],
    [
      "JSON split by pandas",
      '{"columns":["a","b"],"index":["a","b"],"data":[[0,1],[3,0]]}',
      "a>b:3 b>a:1",
    ],
  ])("a matrix with %s", async (_, text, arcs) => expect((await read(text)).arcs).toBe(arcs));

  test.each([
    ["R's unnamed columns", '"X1" "X2" "X3"\n"1" "a" "b" 2\n"2" "b" "c" 3'],
    ["MATLAB's edge table", "Weight,EndNodes_1,EndNodes_2\n2,a,b\n3,b,c"],
    ["the weights first", "weight,one,other\n2,a,b\n3,b,c"],
    ["ids first", "id,one,other,w\n1,a,b,2\n2,b,c,3"],
    ["the column numbers of pandas", "0,1,2\na,b,2\nb,c,3"],
    ["a repeated header", "source,target,weight\na,b,2\nsource,target,weight\nb,c,3"],
    ["a like-named column", "source,target,Weight (log),Weight\na,b,9,2\nb,c,9,3"],
    ["tabs that line it up", "a\t\tb\t1\na\tb\t\t1\nb\tc\t1\nb\tc\t1\nb\tc\t0.5\nb\tc\t0.5"],
    ["a title in words", "Our network of 2020\n\na b 2\nb c 3"],
  ])("an edge list with %s", async (_, text) =>
    expect((await read(text, { directed: true })).arcs).toBe("a>b:2 b>c:3"),
  );

  test.each([
    ["arrows", "a -> b 2\nb -- c 3", "a>b:2 b>c:3 c>b:3"],
    ["a column of booleans", "source,target,directed\na,b,true\nb,c,false", "a>b:1 b>c:1 c>b:1"],
    ["Cytoscape's SIF", "1\tpp\t2\n2\tpp\t3", "1>2:1 2>1:1 2>3:1 3>2:1"],
    ["a lattice of networkx", "(0, 0) (0, 1) {}", "(0, 0)>(0, 1):1 (0, 1)>(0, 0):1"],
    ["labels like a header", "v1 v2\nv3 v4", "v1>v2:1 v2>v1:1 v3>v4:1 v4>v3:1"],
    [
      "four rows of KONECT",
      "% asym positive\n1 2 1 5\n2 3 1 6\n3 4 1 7\n4 1 1 8",
      "1>2:1 2>3:1 3>4:1 4>1:1",
    ],
    ["a sentence on direction", "# This is a directed network\n1 2", "1>2:1"],
    ["a comment on both directions", "# directed and undirected ties\n1 2", "1>2:1 2>1:1"],
  ])("edges with %s", async (_, text, arcs) => expect((await read(text)).arcs).toBe(arcs));

  test.each([
    ["0,1,2\n5,6,1\n6,7,1\n7,8,1", /Line 1 was read as an edge.*header/],
    ["5 3\n1 2\n2 3\n3 4", /counts the nodes and edges/],
    ["1 2 1217567877\n2 3 1217573801", /Unix times/],
  ])("%j may mean something else, and gets a note", async (text, note) =>
    expect((await read(text)).notes).toMatch(note),
  );

  test.each([
    [
      "#s.py\n# GMT Mon Jan  6 10:00:00 2020\n# \n0 1 2\n1 0 2\n2 0 1",
      "unsupported-format",
      /adjacency list/,
    ],
    ["1 Ann\n2 Bob\n#\n1 2", "unsupported-format", /Trivial Graph Format/],
    ["# a\nb 1\nc 2\n# b\nc 3", "unsupported-format", /LGL/],
    ["p edge 3 2\ne 1 2\ne 2 3", "unsupported-format", /DIMACS/],
    [
      "SUID,interaction,name\n80,pp,a (pp) b\n81,pp,b (pp) c",
      "unknown-columns",
      /source and target/,
    ],
    ["label,size\na,1\nb,2\nc,3", "unknown-columns", /source and target/],
    [
      Array.from({ length: 12 }, (_, k) => `${k},${k % 5},${(3 * k) % 7},0.5`).join("\n"),
      "unknown-columns",
      /number the rows/,
    ],
    ["a,0.5\nb,1.5\nc,2", "not-square", /3 × 1/],
    [",x,y,z\na,0,1,1\nb,1,0,1", "not-square", /2 × 3/],
    ["0,1,0,1,a\n1,0,1,0,b\n0,1,0,1,c\n1,0,1,0,d", "bad-weight", /column 5/],
    [",a,b,c\na,,1,2\nb,1,,\nc,2,,", "bad-weight", /Line 3.*empty.*missing/],
    [",a,b,Total\na,0,1,1\nb,2,0,2\nTotal,2,1,3", "total-row", /Remove/],
    ["source,target,weight,weight\na,b,1,2", "several-candidates", /weights/],
  ])("%j is refused", (text, code, pattern) => refused(read(text), code, pattern));

  test("a stray byte leaves the rest of UTF-8 text as it is", async () => {
    const bytes = Buffer.concat([Buffer.from("Zürich,𝛼\n𝛼,caf"), Buffer.from([0xe9])]);
    expect((await read(bytes)).labels).toEqual(["Zürich", "𝛼", "café"]);
  });

  test("thousands of text labels each stay one node", async () => {
    const label = (k) => `${k % 2 ? "é" : "a node called "}${k % 3000}`;
    const lines = Array.from({ length: 9000 }, (_, k) => `${label(k)},${label(k + 1)},${1 / 3}`);
    const { network } = await readNetwork(lines.join("\n").replace(label(1), `"${label(1)}"`));
    expect(network.labels).toEqual(Array.from({ length: 3000 }, (_, k) => label(k)));
    expect([...new Set(network.strengths)]).toEqual([2]);
  });
});

describe("graph files in the shapes that other programs save", () => {
  test.each([
    [
      "GraphML with one id for two keys",
      '<graphml><key id="d" for="edge" attr.name="weight"/><key id="d" for="node" attr.name="size"/><graph edgedefault="directed"><node id="a"/><node id="b"/><edge source="a" target="b"><data key="d">2</data></edge></graph></graphml>',
      "a>b:2",
    ],
    [
      "GML with capitals and entities",
      'Graph [ Directed 1 Node [ Id 1 label "M&uuml;ller" ] Node [ Id 2 label "b" ] Edge [ Source 1 Target 2 ] ]',
      "Müller>b:1",
    ],
    ["Pajek with times", '*Vertices 2\n1 "a\\" [1-5]\n2 "b" [1-5]\n*Arcs\n1 2 [1-3]', "a\\>b:1"],
    [
      "Matrix Market with commented sizes",
      "%MatrixMarket matrix coordinate pattern general\n% 2 2 1\n2 1",
      "1>2:1",
    ],
    [
      "a Matrix Market pattern with ones",
      "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n2 1 1",
      "1>2:1",
    ],
    [
      "one list of Cytoscape.js elements",
      '[{"data":{"id":"a"}},{"data":{"id":"b"}},{"data":{"source":"a","target":"b"}}]',
      "a>b:1 b>a:1",
    ],
    [
      "Gephi's table as JSON records",
      '[{"Source":"a","Target":"b","Type":"Directed","Weight":2}]',
      "a>b:2",
    ],
  ])("%s", async (_, text, arcs) => expect((await read(text)).arcs).toBe(arcs));
});

describe("node values in the shapes that other programs save", () => {
  const options = { labels: ["a", "b", "c"], quantity: "frequency" };

  test.each([
    '{"name":null,"index":["c","a","b"],"data":[2,0.5,-1]}',
    '{"columns":["x","omega"],"index":["c","a","b"],"data":[[9,2],[9,0.5],[9,-1]]}',
    "Measured in 2020, run 2\n\nc 2\na 0.5\nb -1",
  ])("%j", async (text) =>
    expect([...(await readNodeValues(text, options)).values]).toEqual([0.5, -1, 2]),
  );

  test.each([
    ["node,Frequency (Hz),Frequency (rad/s)\na,1,6\nb,1,6\nc,1,6", "several-candidates", /Hz/],
    ["0\n0.5\n-1.0\n2.0", "wrong-length", /header that pandas writes/],
  ])("%j is refused", (text, code, pattern) =>
    refused(readNodeValues(text, options), code, pattern),
  );

  test("groups and labels that may be slips get a note", async () => {
    expect((await readNodeGroups("left\nLeft\nright", options)).notes[0]).toMatch(
      /apart from "left"/,
    );
    expect((await readNodeGroups("1\nNA\n2", options)).notes[0]).toMatch(/"NA".*its own/);
    expect((await readLabels("2 c\n1 a\n3 b")).notes[0]).toMatch(/order of the rows/);
  });

  test("groups may follow an index, with spaces between the cells", async () => {
    const text = '"" node club\n0 c 1\n1 a 2\n2 b 1';
    expect((await readNodeGroups(text, options)).groups).toEqual(["2", "1", "1"]);
  });
});
