// Ordinary files that resemble frames, counts and row numbers, and the reverse.
import { expect, test } from "vitest";
import { readNetwork } from "../src/index.js";

const range = (size) => Array.from({ length: size }, (_, i) => i);
const square = (size, entry) =>
  range(size).map((i) => range(size).map((j) => (i === j ? 0 : entry(i, j))));
const bordered = (ids, rows) => [[0, ...ids], ...rows.map((row, i) => [ids[i], ...row])];
const text = (rows) => rows.map((row) => row.join()).join("\n");
const counts = (i, j) => 1 + ((i * j * 977 + (i + j) ** 3 * 31) % 4999);
const rim = (i, j) => Number([1, 5].includes(Math.abs(i - j)));

test.each([
  ["a wheel", bordered([5, 3, 8, 2, 7, 4], square(6, rim)), {}],
  [
    "a heavy hub",
    bordered(
      [120, 340, 560],
      square(3, (i, j) => 10 + i + j),
    ),
    {},
  ],
  ["products of the nodes' numbers", square(9, (i, j) => (i + 1) * (j + 1)), {}],
  [
    "a frame that is called a matrix",
    bordered(
      range(9).map((i) => 1001 + i),
      square(9, counts),
    ),
    { format: "matrix" },
  ],
])("%s keeps its first node", async (_, rows, options) => {
  const { network } = await readNetwork(text(rows), options);
  expect([...network.strengths]).toEqual(rows.map((row) => row.reduce((a, b) => a + b)));
});

test("an atlas's numbers around whole weights are labels, though they do not rise", async () => {
  const ids = [10, 11, 12, 13, 17, 18, 49, 50, 51, 52, 26, 58];
  const { network } = await readNetwork(text(bordered(ids, square(12, counts))));
  expect(network.labels).toEqual(ids.map(String));
});

const edges = range(6).flatMap((i) => range(i).map((j) => [i, j]));
test.each([
  ["the edges first", [[15, 6], ...edges]],
  ["a third cell", [[6, 15, 0], ...edges.map((edge) => [...edge, 1])]],
  ["each edge listed both ways", [[6, 15], ...edges, ...edges.map(([i, j]) => [j, i])]],
])("a line of counts with %s is skipped", async (_, rows) => {
  const { network, noteCodes } = await readNetwork(text(rows), { directed: false });
  expect([...network.strengths]).toEqual(range(6).map(() => 5));
  expect(noteCodes).not.toContain("nodes-without-edges");
});

test("the first edge of a star is no line of counts", async () => {
  expect((await readNetwork("5 4\n5 3\n5 2\n5 1\n5 0")).network.size).toBe(6);
});

test("row numbers are suspected though a pair repeats", async () => {
  const rows = [...edges, edges[4]].map((edge, k) => [k + 1, ...edge]);
  const said = await readNetwork(text(rows)).then(
    ({ notes }) => notes.join(),
    ({ message }) => message,
  );
  expect(said).toContain("`ends:");
});

test.each([
  "0,1,#N/A,4\n1,0,2,1\n#N/A,2,0,3\n4,1,3,0",
  "[[0,1,null,4],[1,0,2,1],[null,2,0,3],[4,1,3,0]]",
])("a missing value may start a row: %j", async (data) => {
  const { network } = await readNetwork(data, { missing: "zero" });
  expect([...network.strengths]).toEqual([5, 4, 5, 8]);
});

test("a last node of nulls is not dropped in silence", async () => {
  await expect(readNetwork("[[0,1,null],[1,0,null],[null,null,null]]")).rejects.toThrow(/missing/);
});
