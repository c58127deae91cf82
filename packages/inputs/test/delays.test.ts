import { expect, test } from "vitest";
import { type Host, loadNetwork, loadSystem, type SystemWords } from "../src/index.js";

// Each length spells its arc: 10 × source + target. Node 4 drives nobody.
const ARCS = [12, 21, 23, 31, 34, 11];
const files: Record<string, string> = {
  "net.csv": `source,target,type,length\n${ARCS.map((arc) => `${[...`${arc}`]},Directed,${arc}`).join("\n")}`,
  "matrix.txt": "11 21 31 0\n12 0 0 0\n0 23 0 0\n0 0 34 0\n",
  "list.txt": ARCS.map((arc) => `${[...`${arc}`].join(" ")} ${arc}`).join("\n"),
  "part.csv": "source,target,delay\n1,2,12\n2,1,21\n2,3,23\n3,1,31\n1,1,11\n",
  "negative.txt": "0 1 -1\n1 0 1\n1 1 0\n",
  "zeros.txt": "0 1 0\n1 0 1\n1 1 0\n",
  "names.txt": "n1\nn2\nn3\nn4\n",
};
const host: Host = {
  exists: (path) => path in files,
  read: async (path) => new TextEncoder().encode(files[path]),
};
const load = (words: Partial<SystemWords>) =>
  loadSystem({ network: "net.csv", ...words }, { host });

const WAYS = [
  { speed: 1 },
  { delays: "attr:length" },
  { delays: "net.csv#length" },
  { delays: "matrix.txt" },
  { lengths: "list.txt", speed: "0.001m/s" },
];

test.each<Partial<SystemWords>>([
  {},
  { transpose: true },
  { without: ["2"], labels: undefined },
  { largestComponent: true, dropSelfLoops: true, normalize: "strength" },
  { labels: "names.txt", without: ["n1"], transpose: true },
  { symmetrize: "mean" },
])("delays follow their arcs under %j", async (options) => {
  for (const way of WAYS) {
    const { network, delays } = (await load({ ...options, ...way })).system;
    const { rowStarts, columns } = network.weights;
    const digit = (node: number) => network.labels[node].slice(-1);
    const expected = Array.from(columns, (j, k) => {
      const ends = [digit(j), digit(rowStarts.findIndex((start) => start > k) - 1)];
      const [own, opposite] = [ends.join(""), ends.toReversed().join("")].map(Number);
      return options.transpose || !ARCS.includes(own) ? opposite : own;
    });
    expect([...(delays ?? [])]).toEqual(expected);
  }
});

test("a network that was loaded before keeps its lengths, also without a host", async () => {
  const network = await loadNetwork("net.csv", { host, transpose: true });
  const { system } = await loadSystem({ network, speed: 2 });
  expect([...(system.delays ?? [])]).toEqual([5.5, 6, 10.5, 11.5, 15.5, 17]);
});

test("only the arcs that remain need a delay", async () => {
  await expect(load({ delays: "part.csv" })).rejects.toThrow(
    /"3" to node "4" in "part.csv" is missing/,
  );
  expect((await load({ delays: "part.csv", largestComponent: true })).system.delays).toHaveLength(
    5,
  );
  const { system, intact } = await load({ delays: "part.csv", without: ["4"] });
  expect([system.delays?.length, intact]).toEqual([5, null]);
});

test("suffixes mean seconds and millimetres", async () => {
  const network = "ring:3";
  const typed = await load({
    network,
    frequencies: "normal:10Hz,0.1Hz",
    delays: "5ms",
    startFrequency: "1Hz",
  });
  const bare = await load({ network, frequencies: `normal:${20 * Math.PI},${0.2 * Math.PI}` });
  expect(typed.system).toMatchObject({
    frequencies: bare.system.frequencies,
    delays: new Float64Array(6).fill(0.005),
    startFrequency: 2 * Math.PI,
  });
  const listed = await load({ network, frequencies: "1Hz,0.5Hz,0", lengths: 30, speed: "15m/s" });
  expect([...listed.system.frequencies]).toEqual([2 * Math.PI, Math.PI, 0]);
  expect([listed.system.delays?.[0], listed.notes]).toEqual([0.002, []]);
});

test.each<[Partial<SystemWords>, string[]]>([
  [{ network: "net.csv", dropSelfLoops: true, weight: "none" }, ["unused-lengths"]],
  [{ network: "net.csv", dropSelfLoops: true, weight: "none", speed: 1 }, []],
  [{ delays: "zeros.txt" }, ["zero-delays"]],
  [{ delays: 10, frequencies: "10Hz" }, ["long-delays"]],
  [{ delays: "10ms", frequencies: "normal:10Hz,0.1" }, ["mixed-units"]],
  [{ startFrequency: 1 }, ["unused-start-frequency"]],
])("%j gets the notes %j", async (words, codes) => {
  expect((await load({ network: "ring:3", ...words })).noteCodes).toEqual(codes);
});

test.each<[Partial<SystemWords>, RegExp]>([
  [{ lengths: 1 }, /`lengths` needs a speed/],
  [{ delays: 1, speed: 1 }, /Keep one/],
  [{ speed: 1 }, /comes without any/],
  [{ speed: 0, lengths: 1 }, /above 0/],
  [{ delays: "-1ms" }, /The delay is -0.001/],
  [
    { lengths: "negative.txt", speed: 1 },
    /length from node "2" to node "0" in "negative.txt" is -1/,
  ],
  [{ delays: "matrix.txt" }, /4 × 4, and the network has 3 nodes/],
  [{ delays: "attr:tau" }, /no "tau"/],
  [{ delays: "10Hz" }, /"10Hz" is a frequency/],
  [{ lengths: "5ms", speed: 1 }, /"5ms" is a time/],
  [{ lengths: 1, speed: "5ms" }, /"5ms" is a time.*m\/s/],
  [{ frequencies: "uniform:1Hz,2m/s" }, /"2m\/s" is a speed.*Hz/],
  [{ lags: "1Hz" }, /"1Hz" is a frequency/],
  [{ target: "0,1ms,0" }, /"1ms" is a time/],
])("%j is refused", async (words, message) => {
  await expect(load({ network: "ring:3", ...words })).rejects.toThrow(message);
});
