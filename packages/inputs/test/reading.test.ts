import { expect, test } from "vitest";
import { loadSystem } from "../src/index.js";

const hostOf = (files) => ({
  exists: (path) => path in files,
  read: async (path) => Buffer.from(files[path]),
});

test("labels, values and lengths follow the nodes that `missing` leaves", async () => {
  const host = hostOf({
    "w.csv": "0,NaN,1.5,2\nNaN,NaN,NaN,NaN\n1.5,NaN,0,3\n2,NaN,3,0",
    "len.csv": "0,NaN,10.5,20\nNaN,NaN,NaN,NaN\n10.5,NaN,0,30\n20,NaN,30,0",
    "names.txt": "a\nb\nc\nd",
    "omega.txt": "1\nNaN\n3\n4",
  });
  const files = {
    network: "w.csv",
    labels: "names.txt",
    frequencies: "omega.txt",
    lengths: "len.csv",
  };
  const { system } = await loadSystem({ ...files, missing: "drop", speed: 10 }, { host });
  expect(system.network.labels).toEqual(["a", "c", "d"]);
  expect([...system.frequencies]).toEqual([1, 3, 4]);
  expect([...system.delays]).toEqual([1.05, 2, 1.05, 3, 2, 3]);
});

test("a node may be named with its accents decomposed", async () => {
  const name = "é".normalize("NFD");
  const host = hostOf({ "n.csv": `a,b\nb,${name}` });
  const { system, removed } = await loadSystem({ network: "n.csv", without: [name] }, { host });
  expect([system.network.labels, removed]).toEqual([["a", "b"], [name.normalize()]]);
});
