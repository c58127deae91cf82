import { expect, test } from "vitest";
import { type Host, loadSystem, type SystemWords } from "../src/index.js";

// A chain 1-2-3 with generators at its ends, and the dead island 4-5.
const bus = (number: number, type: number, load: number) =>
  `${number} ${type} ${load} 0 0 0 ${number} 1 0 20 1 1.1 0.9`;
const line = (from: number, to: number) => `${from} ${to} 0 0.1 0 0 0 0 0 0 1`;
const files: Record<string, string> = {
  "grid.m": `mpc.baseMVA = 100;
mpc.bus = [${[bus(4, 1, 5), bus(1, 3, 0), bus(2, 1, 100), bus(3, 2, 0), bus(5, 1, 5)].join(";")}];
mpc.gen = [1 0 0 9 -9 1 100 1; 3 30 0 9 -9 1 100 1];
mpc.branch = [${[line(1, 2), line(2, 3), line(4, 5)].join(";")}];`,
  "names.txt": "d\na\nb\nc\ne\n",
  "inertia.txt": "4\n1\n2\n3\n5\n",
};
const host: Host = {
  exists: (path) => path in files,
  read: async (path) => new TextEncoder().encode(files[path]),
};
const load = (words: Partial<SystemWords>) =>
  loadSystem({ network: "grid.m", grid: "dc", largestComponent: true, ...words }, { host });
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 12));

test("the largest island is cut out before the flow, and values follow their buses", async () => {
  const { system, targetAt } = await load({
    labels: "names.txt",
    inertia: "inertia.txt",
    target: "attr:angle",
  });
  expect(system.network.labels).toEqual(["a", "b", "c"]);
  expect([...system.frequencies]).toEqual(near([0.7, -1, 0.3]));
  expect([...system.inertia]).toEqual([1, 2, 3]);
  expect([...targetAt()]).toEqual(near([0, -0.07, -0.04]));
  expect(system.startFrequency).toBe(0);
  await expect(load({ largestComponent: false })).rejects.toMatchObject({ code: "no-slack" });
});

test("after an outage the slack bus takes over, and the target keeps the old angles", async () => {
  const words = { labels: "names.txt", without: ["c"], target: "attr:angle", start: "attr:angle" };
  const { system, targetAt, start, intact } = await load(words);
  expect([...system.frequencies]).toEqual(near([1, -1]));
  expect([[...start], [...targetAt()]]).toEqual([near([0, -0.1]), near([0, -0.07])]);
  expect(intact).toBeNull();
});

test("attr:injection names the grid's own frequencies, and other words replace them", async () => {
  const [own, named, other] = await Promise.all(
    [undefined, "attr:injection", "0"].map((frequencies) => load({ grid: "ac", frequencies })),
  );
  expect([named.system, named.notes]).toEqual([own.system, own.notes]);
  expect([...other.system.frequencies]).toEqual([0, 0, 0]);
  expect(other.noteCodes).toContain("grid-frequencies");
  expect((await load({ grid: "ac", coupling: 2 })).noteCodes).toContain("not-the-flow");
});

test("machines may be rows, and a word replaces only its own term", async () => {
  const machines = [3, 1].map((number) => ({ bus: number, reactance: 0.2, H: number, D: 9 }));
  const words = { grid: "machines", machines, hertz: 50, damping: "0", lags: "attr:area" } as const;
  const { system, noteCodes } = await load(words);
  expect([...system.inertia]).toEqual(near([1, 3].map((H) => H / (50 * Math.PI))));
  expect([[...system.damping], [...system.lags]]).toEqual([
    [0, 0],
    [1, 3],
  ]);
  expect(noteCodes).toEqual(["largest-component", "grid-motion"]);
});

test.each([
  ["4 2", 38],
  ["2 4", -40],
])("a DC line %s between the islands goes on carrying its power", async (ends, megawatts) => {
  files["linked.m"] =
    `${files["grid.m"]}\nmpc.dcline = [${ends} 1 40 0 0 0 1 1 0 99 -9 9 -9 9 2 0];`;
  const { system } = await load({ network: "linked.m" });
  expect([...system.frequencies]).toEqual(
    near([70 - megawatts, megawatts - 100, 30].map((mw) => mw / 100)),
  );
});
