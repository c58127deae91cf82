import { gzipSync } from "node:zlib";
import { InputError } from "@ks/graph";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readLabels, readNetwork, readNodeGroups, readNodeValues } from "../src/index.js";
import { DistinctCount } from "../src/text/distinct-count.js";
import { fixture, refused } from "./helpers.js";

const onlyOurs = (error) => {
  if (!(error instanceof InputError)) throw error;
};

test("any jumble of cells gives a result or an input error", async () => {
  const words =
    '0 1 2 0.5 a b "" " source target weight label NaN # % {} Directed , , ; \t \n \n \n'.split(
      " ",
    );
  const texts = fc
    .array(fc.constantFrom(...words, " ", " "), { maxLength: 24, size: "max" })
    .map((list) => list.join(""));
  const outcomes = new Set();
  const record = (name, reading) =>
    reading.then(
      () => outcomes.add(`${name} read`),
      (error) => {
        onlyOurs(error);
        outcomes.add(`${name} refused`);
      },
    );
  const property = fc.asyncProperty(
    texts,
    fc.constantFrom(undefined, "matrix", "edgelist"),
    async (text, format) => {
      await record("network", readNetwork(text, { format }));
      await record("values", readNodeValues(text, { labels: ["a", "1"] }));
      await record("groups", readNodeGroups(text, { labels: ["a", "1"] }));
      await record("labels", readLabels(text));
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 1500 });
  // Each of the four readers both read some and refused some.
  expect(outcomes.size).toBe(8);
});

const SIZED = [
  "zero.npy",
  "zero-csr.npz",
  "zero-sparse.mat",
  "named-struct.mat",
  "zero.edges.gz",
  "named-tvb.zip",
  "zero-level4-sparse.mat",
  "named-tvb.h5",
  "named-73.mat",
  "named.gml",
  "named.graphml",
  "named.gexf",
  "named-links.node-link",
  "one-coordinate.mtx",
  "one-array.mtx",
];

test.each(SIZED)("%s is refused wherever it is cut short", async (name) => {
  const bytes = fixture(`networks/${name}`);
  // Text cut inside its last number is still whole, and its first few letters could be anything.
  const end = name.endsWith(".mtx") ? bytes.lastIndexOf("\n", -2) : bytes.length - 1;
  for (let length = 16; length < end; length += Math.ceil(end / 100)) {
    await expect(
      readNetwork(bytes.subarray(0, length), { directed: true }),
      `${length} bytes`,
    ).rejects.toThrow(InputError);
  }
});

describe("limits", () => {
  const npy = (shape) =>
    Buffer.from(
      `\x93NUMPY\x01\0\x64\0${`{'descr': '<f8', 'fortran_order': False, 'shape': ${shape}}`.padEnd(100)}`,
      "latin1",
    );
  const nested = (open, close) => open.repeat(5000) + close.repeat(5000);
  const zip = Buffer.from(fixture("networks/named-tvb.zip"));
  zip.writeUInt32LE(3e9, zip.indexOf("PK\x01\x02") + 24);

  test.each([
    [
      "nodes in Matrix Market",
      "%%MatrixMarket matrix coordinate real general\n20000000 20000000 1\n1 1 1",
    ],
    [
      "entries in Matrix Market",
      "%%MatrixMarket matrix coordinate real general\n9 9 200000000\n1 1 1",
    ],
    ["vertices in Pajek", "*Vertices 2000000000\n*Edges\n1 2"],
    ["edges in KONECT", "% sym unweighted\n% 2000000000 5 5\n1 2"],
    ["rows in NumPy", npy("(20000000, 20000000)")],
    ["entries in NumPy", npy("(100000, 100000)")],
    ["bytes in a zip archive", zip],
    ["nodes in GEXF", '<gexf><graph><nodes count="20000000"/></graph></gexf>'],
    ["edges in GraphML", '<graphml><graph parse.edges="200000000"/></graphml>'],
    ["levels in JSON", nested("[", "]")],
    ["levels in GML", `graph [ ${nested("a [ ", "] ")} ]`],
    ["levels in XML", `<graphml>${nested("<a>", "</a>")}</graphml>`],
  ])("too many %s are refused at once", (_, data) =>
    refused(readNetwork(data), "too-large", /limit/),
  );

  test("a small file that unpacks to a gigabyte is refused part of the way", () => {
    const member = gzipSync(Buffer.alloc(1e7, "\n"));
    return refused(
      readNetwork(Buffer.concat(Array(100).fill(member))),
      "too-large",
      /times its size/,
    );
  });

  test("a bzip2 bomb is refused within its first block", () => {
    // 45 MB of the digit 0.
    const block = Buffer.from(
      "QlpoOTFBWSZTWYPZxk0BWKsIIMAAEAAACCAAMMwFKaZSSFJsVJIUni7kinChIQezjJo=",
      "base64",
    );
    return refused(readNetwork(block), "too-large", /times its size/);
  });

  test("values and labels for far too many nodes are refused by their count", async () => {
    const rows = "a,1\n".repeat(150_000);
    await refused(readNodeValues(rows, { labels: ["a"] }), "wrong-length", /150,000 rows/);
    await refused(readLabels(rows, { size: 3 }), "wrong-length", /150,000 rows/);
  });

  test("distinct labels are counted without being kept", () => {
    const bytes = Buffer.from(
      Array.from({ length: 2e5 }, (_, k) => `n${1e5 + (k % 15e4)}`).join(""),
    );
    const distinct = new DistinctCount(bytes);
    for (let at = 0; at < bytes.length; at += 7) distinct.add(at, at + 7);
    expect(distinct.count).toBe(15e4);
  });

  test("wrappers do not go on for ever", () => {
    const packed = Array.from({ length: 6 }).reduce((bytes) => gzipSync(bytes), Buffer.from("a b"));
    return refused(readNetwork(packed), "malformed-file", /packed more than/);
  });

  test.each(["zero.edges.gz", "named-tvb.zip"])(
    "a changed byte in %s fails its checksum",
    (name) => {
      const bytes = Buffer.from(fixture(`networks/${name}`));
      if (name.endsWith(".gz")) bytes[bytes.length - 6] ^= 1;
      else for (const at of [14, bytes.indexOf("PK\x01\x02") + 16]) bytes[at] ^= 1;
      return refused(readNetwork(bytes), "malformed-file", /damaged/);
    },
  );
});
