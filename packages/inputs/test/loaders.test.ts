import { describe, expect, it } from "vitest";
import { loadCost, loadNetwork, loadNodes, loadTarget, loadValues } from "../src/index.js";

const files = {
  "net.txt": "0 1\n1 2\n2 0\n3 4\n",
  "named.csv": 'source,target\n"Paris, TX",Rome\nRome,all\n',
  "values.csv": "label,lag,frequency\n2,90°,30\n0,0,10\n1,pi,20\n",
  "bare.txt": "1\n2\n3\n4\n5\n",
  "groups.csv": "label,group\n3,far\n2,right\n0,left\n1,left\n4,far\n",
  "names.txt": "e\nd\nc\nb\na\n",
  "net.gml": "graph [ node [ id 0 w 3 ] node [ id 1 w 4 ] edge [ source 0 target 1 ] ]",
  karate: "0 1\n",
  "cost.js": "",
};
const host = {
  exists: (path) => Object.hasOwn(files, path),
  read: async (path) => new TextEncoder().encode(files[path]),
};
const core = () => loadNetwork("net.txt", { host, largestComponent: true });
const values = async (text, loaded, options = {}) => [
  ...(await loadValues(text, await loaded, { host, quantity: "frequency", ...options })).values,
];

describe("networks", () => {
  it("come from a generator, which wins over a file of its name with a note", async () => {
    const { network, notes } = await loadNetwork("karate", { host });
    expect(network.size).toBe(34);
    expect(notes.join()).toContain("./karate");
    expect((await loadNetwork("grid:3, 4")).network.arcs).toBe(34);
  });

  it("are renamed, then cut, then normalised", async () => {
    const options = { host, labels: "names.txt", largestComponent: true, normalize: "size" };
    const { network } = await loadNetwork("net.txt", options);
    expect(network.labels).toEqual(["e", "d", "c"]);
    expect(network.strengths[0]).toBe(2 / 3);
  });

  it.each([
    ["ring", {}, /Write ring:N/],
    ["ring:a", {}, /Write ring:N/],
    ["constructor", {}, /no file "constructor".*paper7/],
    ["ring:5", { directed: true }, /`directed` is for files/],
    ["named.csv", { labels: "names.txt" }, /no order/],
  ])("are refused with a remedy: %s", async (text, options, message) => {
    await expect(loadNetwork(text, { host, ...options })).rejects.toThrow(message);
  });
});

describe("node values", () => {
  it("follow their nodes into the largest component", async () => {
    expect(await values("bare.txt", core())).toEqual([1, 2, 3]);
    expect(await values("values.csv", core())).toEqual([10, 20, 30]);
    const drawn = await values("uniform:0,1", loadNetwork("net.txt", { host }));
    expect(await values("uniform:0,1", core())).toEqual(drawn.slice(0, 3));
  });

  it("come from a number, a list, a column or an attribute", async () => {
    expect(await values("-pi/2", loadNetwork("star:2"))).toEqual([-Math.PI / 2, -Math.PI / 2]);
    expect(await values("1,-2,3", loadNetwork("ring:3"))).toEqual([1, -2, 3]);
    expect(await values("values.csv#lag", core())).toEqual([0, Math.PI, Math.PI / 2]);
    expect(await values("attr:w", loadNetwork("net.gml", { host }))).toEqual([3, 4]);
  });

  it.each([
    ["uniform:1,5", [2, 3, 4]],
    ["normal:1,2", [1 - 1.349, 1, 1 + 1.349]],
    ["lorentz:3,0.5", [2.5, 3, 3.5]],
  ])("have the quartiles of %s", async (text, quartiles) => {
    const sorted = (await values(text, loadNetwork("ring:100000"))).sort((a, b) => a - b);
    expect([1, 2, 3].map((k) => sorted[25_000 * k])).toEqual(
      quartiles.map((q) => expect.closeTo(q, 1)),
    );
  });

  it("are drawn apart for each quantity and seed", async () => {
    const draw = (options) => values("normal:0,1", loadNetwork("ring:3"), options);
    expect(await draw({ seed: 1 })).toEqual(await draw({}));
    expect(await draw({ seed: 2 })).not.toEqual(await draw({}));
    expect(await draw({ quantity: "lag" })).not.toEqual(await draw({}));
  });

  it.each([
    ["uniform:1,0", /lower end first/],
    ["normal:0,-1", /0 or more/],
    ["1,2", /2 values for 3 nodes/],
    ["NaN", /give a number/],
    ["attr:w", /no node attributes/],
  ])("are refused with a remedy: %s", async (text, message) => {
    await expect(values(text, loadNetwork("ring:3"))).rejects.toThrow(message);
  });

  it("are refused without labels where the nodes have no order", async () => {
    await expect(values("1,2,3", loadNetwork("named.csv", { host }))).rejects.toThrow(
      /label,value/,
    );
  });
});

describe("targets and costs", () => {
  it("space the groups that remain in the order of their file", async () => {
    const phases = async (options) => [
      ...(await loadTarget("clusters:groups.csv", await core(), { host, ...options })).target,
    ];
    expect(await phases({})).toEqual([Math.PI, Math.PI, 0]);
    expect(await phases({ clusterPhases: [1, 2] })).toEqual([2, 2, 1]);
    await expect(phases({ clusterPhases: [1] })).rejects.toThrow(/1 cluster phases for 2 groups/);
  });

  it("warn of degrees that were read as radians", async () => {
    expect((await loadTarget("0,90,180", await loadNetwork("ring:3"))).notes.join()).toContain(
      "90°",
    );
  });

  it.each([
    ["l2", 14],
    ["weighted:bare.txt", 14],
    ["expr:abs(lag)*strength", 12],
  ])("price by %s", async (text, price) => {
    const loaded = await core();
    const { cost } = await loadCost(text, loaded, { host });
    expect(cost.evaluate(Float64Array.of(1, -2, 3), loaded.network)).toBe(price);
  });

  it("run no code on a host that cannot import", async () => {
    await expect(loadCost("cost.js", await core(), { host })).rejects.toThrow(/cannot run here/);
  });
});

describe("lists of nodes", () => {
  it("take labels with commas, and let a label win over the word all", async () => {
    const { network } = await loadNetwork("named.csv", { host });
    expect(await loadNodes("Paris, TX, Rome,Rome", network)).toEqual(["Paris, TX", "Rome"]);
    expect(await loadNodes("all", network)).toEqual(["all"]);
    expect(await loadNodes("all", (await core()).network)).toEqual(["0", "1", "2"]);
    await expect(loadNodes("Rome,Oslo", network)).rejects.toThrow(/no node "Oslo"/);
  });
});
