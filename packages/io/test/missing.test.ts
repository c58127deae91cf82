import { describe, expect, test } from "vitest";
import { readEdgeValues, readNetwork } from "../src/index.js";
import { dense, read, refused } from "./helpers.js";

/** A symmetric matrix without zeros off its diagonal, whose entries are fractions or whole. */
const symmetric = (size, unit) =>
  Array.from({ length: size }, (_, i) =>
    Array.from({ length: size }, (_, j) =>
      i === j ? 0 : (1 + ((3 * i * j + 5 * (i + j) + 2) % 7)) * unit,
    ),
  );
const names = (size) => Array.from({ length: size }, (_, i) => `n${i}x`);

/** The rows as text, with labels on the given sides. `cell` may replace an entry, or leave it out. */
function text(rows, sides, separator, cell) {
  const labels = names(rows.length);
  const [top, left] = [/top|both/.test(sides), /left|both/.test(sides)];
  const body = rows.map((row, i) => [
    ...(left ? [labels[i]] : []),
    ...row.map((x, j) => cell(i, j, x)).filter((x) => x !== undefined),
  ]);
  const header = [...(left && separator !== " " ? [""] : []), ...labels];
  return `${[...(top ? [header] : []), ...body].map((row) => row.join(separator)).join("\n")}\n`;
}

const SHAPES = ["none", "top", "left", "both"].flatMap((sides) =>
  [",", "\t", " "].map((separator) => ({ sides, separator })),
);
const MATRICES = [symmetric(4, 0.25), symmetric(5, 1), symmetric(12, 1.5)];
const marksFor = (separator) => ["NaN", "n/a", "NA", "-", ...(separator === " " ? [] : [""])];

describe.each(SHAPES)("labels on $sides, separator $separator", ({ sides, separator }) => {
  async function expectMatrix(rows, cell, right, code, options = {}) {
    const data = text(rows, sides, separator, cell);
    const file = await readNetwork(data, options).catch((error) => expect.fail(`${data}${error}`));
    expect(dense(file.network), data).toEqual(right);
    expect(file.network.directed, data).toBe(false);
    expect(file.noteCodes, data).toContain(code);
    return file;
  }

  test("a missing diagonal means no self-loops", async () => {
    for (const rows of MATRICES) {
      for (const mark of [...marksFor(separator), "Inf"])
        await expectMatrix(rows, (i, j, x) => (i === j ? mark : x), rows, "missing-diagonal");
    }
  });

  test("a triangle is mirrored, whether its other half is marked, empty or not typed", async () => {
    for (const rows of [...MATRICES, symmetric(230, 0.5)]) {
      for (const mark of rows.length > 200 ? [undefined] : [...marksFor(separator), undefined]) {
        await expectMatrix(rows, (i, j, x) => (j > i ? mark : x), rows, "triangle");
        await expectMatrix(rows, (i, j, x) => (j < i ? mark : x), rows, "triangle");
      }
    }
  });

  test("a triangle without its diagonal is read if anything shows its size", async () => {
    for (const rows of MATRICES) {
      for (const mark of [...marksFor(separator), undefined]) {
        for (const side of [1, -1]) {
          const cell = (i, j, x) => (side * (j - i) >= 0 ? mark : x);
          if (mark === undefined && sides === "none")
            await refused(read(text(rows, sides, separator, cell)), "ambiguous-triangle");
          else await expectMatrix(rows, cell, rows, "triangle");
        }
      }
    }
  });

  test("a node without data is refused, dropped or left without edges", async () => {
    for (const rows of MATRICES.slice(1)) {
      for (const mark of marksFor(separator)) {
        for (const lost of [0, 2, rows.length - 1]) {
          const cell = (i, j, x) => (i === lost || j === lost ? mark : x);
          const rest = (list) => list.filter((_, k) => k !== lost);
          const dropped = await expectMatrix(rows, cell, rest(rows).map(rest), "missing-drop", {
            missing: "drop",
          });
          expect(dropped.network.labels).toEqual(
            rest(sides === "none" ? [...rows.keys()].map(String) : names(rows.length)),
          );
          const zeroed = rows.map((row, i) =>
            row.map((x, j) => (i === lost || j === lost ? 0 : x)),
          );
          await expectMatrix(rows, cell, zeroed, "missing-zero", { missing: "zero" });
          // That is also how a spreadsheet saves a table that starts in B2.
          if (lost === 0 && mark === "" && sides === "none") {
            await expectMatrix(rows, cell, rest(rows).map(rest), "blank-border");
            continue;
          }
          await refused(read(text(rows, sides, separator, cell)), "bad-weight", /missing: "drop"/);
        }
      }
    }
  });

  test("missing cells are no edges only if that is asked for", async () => {
    const ring = symmetric(9, 1).map((row, i) =>
      row.map((_, j) => ([1, 8].includes(Math.abs(i - j)) ? 1 : 0)),
    );
    for (const mark of marksFor(separator)) {
      const cell = (_, __, x) => x || mark;
      await expectMatrix(ring, cell, ring, "missing-zero", { missing: "zero" });
      for (const missing of [undefined, "drop"])
        await refused(
          read(text(ring, sides, separator, cell), { missing }),
          "bad-weight",
          /missing: "zero"/,
        );
    }
  });
});

test("a bare triangle with ones on its diagonal is a correlation, unless all is whole", async () => {
  expect((await read("1\n0.5,1\n0.25,0.75,1")).labels).toHaveLength(3);
  await refused(read("1\n0,1\n1,0,1"), "ambiguous-triangle", /3 nodes.*4/);
});

test("a triangle stands as it is if the network is said to be directed", async () => {
  expect((await read("0,,\n2,0,\n3,4,0", { directed: true })).arcs).toBe("0>1:2 0>2:3 1>2:4");
});

test("the diagonal is found by label", async () => {
  expect((await read(",c,b,a\na,1,2,NA\nb,3,NA,2\nc,NA,3,1")).arcs).toBe(
    "a>b:2 a>c:1 b>a:2 b>c:3 c>a:1 c>b:3",
  );
});

test("an infinite weight between nodes is never missing", () =>
  refused(read("0,1,Inf\n1,0,1\n0.5,1,0", { missing: "zero" }), "bad-weight", /column 3 is "Inf"/));

test.each([
  "source,target,weight\na,b,2\nb,c,\nc,a,NA",
  '{"nodes": ["a", "b", "c"], "links": [["a", "b", 2], ["b", "c", null], ["c", "a", NaN]]}',
  '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Edges\n1 2 2\n2 3 NA',
  ",a,b,c\na,0,2,0\nb,2,0,#N/A\nc,0,#N/A,0",
])("a missing weight can be no edge in %j", async (data) => {
  await refused(read(data), "bad-weight", /missing: "zero"/);
  expect(await read(data, { missing: "zero" })).toMatchObject({
    arcs: "a>b:2 b>a:2",
    labels: ["a", "b", "c"],
  });
  expect((await read(data, { missing: "zero", weight: "1/weight" })).arcs).toBe("a>b:0.5 b>a:0.5");
});

test("a triangle of delays serves both arcs", async () => {
  const { network } = await readNetwork("a b\nb c");
  const { values } = await readEdgeValues(",a,b,c\na,,2,9\nb,,,3\nc,,,", {
    network,
    quantity: "delay",
  });
  expect([...values]).toEqual([2, 2, 3, 3]);
});
