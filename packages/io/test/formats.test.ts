import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { attributeGroups, attributeValues, readNetwork } from "../src/index.js";
import { dense, fixture, fixtures, LABELS, read, refused, transposed, V, W } from "./helpers.js";

const LABELS_BY_PREFIX = {
  named: LABELS,
  list: LABELS,
  zero: ["0", "1", "2", "3"],
  one: ["1", "2", "3", "4"],
};

describe.each(fixtures("networks"))(
  "one asymmetric network, written by other programs as %s",
  (name) => {
    const prefix = /^[a-z]+/.exec(name)[0];
    const labels = LABELS_BY_PREFIX[prefix];
    const bytes = fixture(`networks/${name}`);
    const options = prefix === "list" || name.includes(".edge") ? { directed: true } : {};

    test("gives W the right way round, with its name, a wrong one or gzipped", async () => {
      for (const [data, given] of [
        [bytes, name],
        [bytes, "wrong.gml"],
        [gzipSync(bytes), undefined],
      ]) {
        const file = await readNetwork(data, { ...options, name: given });
        expect(dense(file.network, labels)).toEqual(W);
        expect(file.ordered).toBe(prefix !== "list");
        if (file.ordered) expect(file.network.labels).toEqual(labels);
      }
    });

    test("can be transposed, unweighted, and read in the format that it reports", async () => {
      const { network, format } = await readNetwork(bytes, { ...options, transpose: true });
      expect(dense(network, labels)).toEqual(transposed(W));
      const plain = await readNetwork(bytes, { ...options, format, weight: "none" });
      expect(dense(plain.network, labels)).toEqual(W.map((row) => row.map((x) => (x ? 1 : 0))));
    });
  },
);

test.each(["named.graphml", "named.gexf", "named.gml", "named-links.node-link"])(
  "%s offers its node attributes",
  async (name) => {
    const file = await readNetwork(fixture(`networks/${name}`));
    expect([...attributeValues(file, "Omega").values]).toEqual(V);
    expect(attributeGroups(file, "side")).toMatchObject({
      groups: ["left", "right", "right", "left"],
      order: ["left", "right"],
    });
    expect(() => attributeValues(file, "side")).toThrow(/"Zürich" has the value "left"/);
    expect(() => attributeValues(file, "speed")).toThrow(/no attribute "speed".*"omega"/);
  },
);

describe("arrays", () => {
  test("several candidates are listed, and variable picks one", async () => {
    await refused(
      read(fixture("other/two.npz")),
      "several-candidates",
      /"C" and "D".*`variable: NAME`/,
    );
    await refused(
      read(fixture("other/two.npz"), { variable: "E" }),
      "unknown-variable",
      /"C" and "D"/,
    );
    expect(dense((await read(fixture("other/two.npz"), { variable: "D" })).network)).toEqual(
      transposed(W),
    );
    const tracts = await read(fixture("networks/named-tvb.zip"), { variable: "tract_lengths" });
    expect(dense(tracts.network)).toEqual(transposed(W));
  });

  test("a field of a struct goes by its path or its own name, and vectors are attributes", async () => {
    for (const variable of ["data.brain.W", "W"]) {
      const file = await read(fixture("networks/named-struct.mat"), { variable });
      expect(dense(file.network)).toEqual(W);
      expect(file.attributes.get("data.omega")).toEqual(V);
    }
  });

  test("cells and logical sparse arrays are read", async () => {
    const cell = await read(fixture("other/cells.mat"), { variable: "C{2}" });
    expect(dense(cell.network)).toEqual(transposed(W));
    const logical = await read(fixture("other/cells.mat"), { variable: "A" });
    expect(dense(logical.network)).toEqual(W.map((row) => row.map((x) => (x ? 1 : 0))));
  });

  test("a big-endian MAT-file with small elements and doubles stored as bytes is read", async () => {
    const header = Buffer.from(`${"MATLAB 5.0 MAT-file".padEnd(124)}\x01\0MI`, "latin1");
    const words =
      "0000000e 00000030 00000006 00000008 00000006 00000000 00000005 00000008 00000002 00000002 00010001 57000000 00040002 00030500";
    const file = await read(Buffer.concat([header, Buffer.from(words.replaceAll(" ", ""), "hex")]));
    expect(file.arcs).toBe("0>1:3 1>0:5");
  });

  test.each([
    ["stack", /stack of 2 matrices, each 4 × 4.*slice/],
    ["complex", /is complex/],
    ["objects", /pickled/],
  ])("%s.npy is refused with the reason", (name, reason) =>
    refused(read(fixture(`other/${name}.npy`)), "bad-variable", reason),
  );

  test("an array of edges needs the format edgelist", async () => {
    await refused(read(fixture("other/edges.npy")), "not-square", /3 × 2.*`format: "edgelist"`/);
    const file = await read(fixture("other/edges.npy"), { format: "edgelist", directed: true });
    expect(file.arcs).toBe("0>1:1 1>2:1 2>5:1");
  });

  test("an array with an edge in each column is turned", async () => {
    const file = await read(fixture("other/edge-index.npy"), {
      format: "edgelist",
      directed: true,
    });
    expect(file.arcs).toBe("0>1:1 1>2:1 2>3:1 3>0:1");
  });

  test("a formula that was never calculated is refused", () =>
    refused(read(fixture("other/formula.xlsx")), "bad-weight", /=1\+1/));

  test("a list in a zip archive is no connectivity of TVB, whatever its name", async () =>
    expect(await read(fixture("other/list.zip"))).toMatchObject({
      format: "edgelist",
      arcs: "a>b:2 b>a:2",
    }));

  test("a weight that Excel turned into a date is refused with its row", () =>
    refused(read(fixture("other/date.xlsx")), "bad-weight", /Line 4.*2024-05-01/));
});

describe("Matrix Market", () => {
  test.each([
    ["symmetric-array", 1],
    ["skew-array", -1],
    ["skew-coordinate", -1],
  ])("%s is mirrored", async (name, sign) => {
    const { network } = await read(fixture(`other/${name}.mtx`));
    expect(dense(network)).toEqual(W.map((row, i) => row.map((x, j) => x + sign * W[j][i] + 0)));
  });

  test("a banner may have one % and any case", async () => {
    const file = await read(
      "%MatrixMarket MATRIX coordinate Pattern symmetric\n% note\n\n3 3 2\n2 1\n3 3\n",
    );
    expect(file).toMatchObject({ format: "mtx", arcs: "1>2:1 2>1:1 3>3:1" });
  });

  const banner = "%%MatrixMarket matrix coordinate real general\n";
  test.each([
    [`${banner}2 2 2\n1 2 1\n`, "truncated-file", /2 entries.*holds 1/],
    [`${banner}2 2 1\n1 2 1\n2 1 1\n`, "malformed-file", /Line 4.*more than/],
    [`${banner}2 2 1\n0 1 1\n`, "malformed-file", /Line 3.*from 1 to 2/],
    [`${banner}2 2 1\n1 2 inf\n`, "bad-weight", /Line 3/],
    [`${banner}2 3 1\n1 2 1\n`, "not-square", /2 × 3/],
    [`${banner.replace("real", "complex")}2 2 1\n1 2 1 1\n`, "bad-variable", /complex/],
  ])("refuses %j", (text, code, pattern) => refused(read(text), code, pattern));

  test("a .mtx file without a banner is not taken for an edge list", () =>
    refused(read("3 3 3\n1 2 1\n2 3 1\n1 3 1\n", { name: "a.mtx" }), "ambiguous-format", /banner/));
});

describe("MATPOWER", () => {
  const grid = `function mpc = three
% mpc.bus = [ 9 ]; is a comment
mpc.version = '2'; mpc.baseMVA = 200/2;
%{
mpc.branch = [];
%}
mpc.bus = [
  10 3  0 0 0 0 1 1 0 20 1 1.1 0.9;
  5  1 60 0 0 0 2 1 0 20 1 1.1 0.9  % no semicolon
  7, 1, 20, 0, 0, 0, 2, 1, 0, ...
    135/sqrt(3), 1, 1.1, 0.9];
mpc.gen = [10 50 0 Inf -Inf 1 100 1; 10 30 0 0 0 1 100 1; 5 99 0 0 0 1 100 0];
mpc.branch = [
  10 5 0.1 0.5  0 0 0 0 0 0 1;
  5 10 0.1 0.25 0 0 0 0 0 0 1;
  5  7 0.1 0.1  0 0 0 0 0 0 1;
  10 7 0.1 0    0 0 0 0 0 0 0;
];
mpc.bus_name = { 'a; 100%'; 'b'; 'c' };
`;

  test("branches in service have the weight 1/x, and injections are per unit", async () => {
    for (const text of [grid, grid.replaceAll("mpc.", "")]) {
      const file = await read(text);
      expect(file).toMatchObject({ labels: ["10", "5", "7"], arcs: "10>5:6 5>10:6 5>7:10 7>5:10" });
      expect([...attributeValues(file, "injection").values]).toEqual([0.8, -0.6, -0.2]);
      expect(file.notes).toMatch(/1 line out of service.*attr:injection/s);
    }
  });

  test("a case in a MAT-file is read too", async () => {
    const file = await read(fixture("other/grid.mat"));
    expect(file.arcs).toBe("3>7:4 7>3:4");
    expect(file.attributes.get("injection")).toEqual([0.5, -0.4]);
  });

  test("the usual conversions from ohms and kilowatts are applied", async () => {
    const file = await read(`${grid}Vbase = mpc.bus(1, BASE_KV) * 1e3; Sbase = mpc.baseMVA * 1e6;
mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / (Vbase^2 / Sbase);
mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
mpc.gen(k, PMIN) = 0;`);
    // The base impedance is (20 kV)² / 100 MVA = 4 Ω.
    expect(file.arcs).toBe("10>5:24 5>10:24 5>7:40 7>5:40");
    expect(file.attributes.get("injection")[1]).toBeCloseTo(-0.0006, 15);
  });

  test("other code is neither run nor ignored", async () => {
    await refused(read(`${grid}mpc.branch(2, 11) = 0;`), "unsupported-format", /Line 20.*savecase/);
    await refused(read(`${grid}if x, mpc.branch(2, 11) = 0; end`), "unsupported-format");
    await refused(read(`${grid}mpc = scale_load(2, mpc);`), "unsupported-format", /Line 20/);
    await refused(read(`${grid}mpc.branch(:, [BR_X, BR_B]) = 1;`), "unsupported-format");
    await refused(read(`${grid}mpc.branch(mpc.branch(:, 4) == 0, 4) = 1;`), "unsupported-format");
    await refused(read("function mpc = b\nmpc = loadcase('a');"), "malformed-file", /never run/);
    const file = await read(`${grid}mpc.bus(:, PD) = mpc.bus(:, PD) * pf;`);
    expect(file.attributes.has("injection")).toBe(false);
  });

  test("a branch without reactance, an unknown bus and an open table are refused", async () => {
    await refused(read(grid.replace("0 0 0;\n]", "0 0 1;\n]")), "bad-weight", /bus 10 to bus 7/);
    await refused(read(grid.replace("5  7", "5  8")), "unknown-node", /Line 16.*bus 8/);
    await refused(read(grid.slice(0, grid.indexOf("  5  7"))), "malformed-file", /truncated/);
  });
});

test.each([
  ["# Created by Octave 8\n# name: W\n# type: sparse matrix\n1 2 3\n", /Octave/],
  ["digraph G {\n a -> b\n}", /Graphviz/],
  ["<!DOCTYPE html>\n<html></html>", /web page/],
  ["version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 5\n", /git lfs pull/],
  ["DL n=3\nformat=edgelist1\ndata:\n1 2\n", /UCINET/],
  ['<?xml version="1.0"?><svg/>', /root "svg"/],
])("a format that is not read is named: %j", (text, pattern) =>
  refused(read(text), "unsupported-format", pattern),
);

test("a refusal starts with the file's name, and bad options are refused", async () => {
  await refused(read("", { name: "a.csv" }), "empty-file", /^a\.csv: It is empty/);
  await refused(read("a b", { format: "dot" }), "bad-option", /"graphml"/);
  await refused(read("a b", { format: "npy" }), "wrong-format");
  await refused(read("a b", { symmetrize: "min" }), "bad-option");
  await refused(read("a b", { symmetrize: "max", directed: true }), "bad-option");
});
