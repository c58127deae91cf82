import { toEdges } from "@ks/graph";
import { tuneLinear } from "@ks/tuning";
import { expect, test } from "vitest";
import { loadSystem } from "../src/index.js";

// Node x lies apart. The others form the path a, b, c, d.
const FILE = JSON.stringify({
  nodes: [
    { id: "x", region: "west", rate: 9 },
    { id: "a", region: "north", rate: 1, "hub size": 5 },
    { id: "b", region: "south", rate: 2, "hub size": 6 },
    { id: "c", region: "north", rate: 4, "hub size": 7 },
    { id: "d", rate: 8, "hub size": 8 },
  ],
  links: ["ab", "bc", "cd"].map(([source, target]) => ({ source, target })),
});
const host = {
  exists: (path) => ["net.json", "rates.mjs"].includes(path),
  read: async () => new TextEncoder().encode(FILE),
  importModule: async () => ({
    default: { name: "rates", generate: ({ attributes }) => attributes.rate.map((x) => x / 100) },
  }),
};
const load = (words) =>
  loadSystem({ network: "net.json", largestComponent: true, ...words }, { host });

test("attributes follow their nodes into targets and costs", async () => {
  const { system, targetAt } = await load({ without: ["a"], target: "rates.mjs" });
  expect({ ...system.attributes }).toMatchObject({
    rate: [2, 4, 8],
    region: ["south", "north", null],
  });
  expect([...targetAt()]).toEqual([0.02, 0.04, 0.08]);
});

test.each([
  ['rate * (region == "north")', 4],
  ['rate * ("north" != region)', 10],
  ['attr("hub size") * (label == "c" ? 0 : 1)', 14],
  ['region == "west"', 0],
  ["coupling / size + presentLag + frequency", 1 + 0.75 + 6],
])("the formula %s sums to %s", async (formula, value) => {
  const words = { without: ["a"], lags: "0.25", frequencies: "2", cost: `expr:${formula}` };
  const { system, cost } = await load(words);
  expect(tuneLinear(system, { cost }).cost.value).toBeCloseTo(value, 12);
});

test.each([
  ["rat * lag", /unknown name "rat". Did you mean rate/],
  ['region == "nort"', /region "nort", which no node has/],
  ["region * lag", /region of node "a" is the text "north"/],
  ['label == "d" ? region : 0', /needs region, which node "d" lacks/],
  ['attr("constructor")', /attribute "constructor", but the nodes have region, rate, hub size/],
  ['lag == "a"', /compares the number lag with text/],
  ["abs(finalWeight)", /finalWeight, which is for `adjust: "weights"`/],
])("the formula %s is refused", async (formula, message) => {
  const tuned = load({ cost: `expr:${formula}` }).then(({ system, cost }) =>
    tuneLinear(system, { cost }),
  );
  await expect(tuned).rejects.toThrow(message);
});

test("under adjusted weights, weighted: reads a price for each edge that remains", async () => {
  const files = {
    "net.csv": "source,target,weight,toll\nc,d,1,7\na,b,2,3\nb,c,1,5\n",
    "prices.csv": "source,target,price\nb,a,3\nd,c,7\nb,c,4\nc,b,6\n",
  };
  const read = async (path) => new TextEncoder().encode(files[path]);
  const options = { host: { exists: (path) => path in files, read }, adjust: "weights" };
  for (const cost of ["weighted:attr:toll", "weighted:prices.csv"]) {
    const loaded = await loadSystem({ network: "net.csv", without: ["a"], cost }, options);
    const edges = toEdges(loaded.system.network).map(([a, b]) => [a, b].sort().join(""));
    const priceOf = (edge) =>
      loaded.cost.evaluate(
        Float64Array.from(edges, (one) => Number(one === edge)),
        { edges: { weights: edges } },
      );
    expect(["bc", "cd"].map(priceOf)).toEqual([5, 7]);
    expect(loaded.noteCodes.includes("mean-prices")).toBe(cost.endsWith("csv"));
  }
});
