import { expect, test } from "vitest";
import { loadSystem } from "../src/index.js";

const files = {
  "net.csv": "source,target,weight,shift\na,b,2,0.1\nb,c,1,-0.3\n",
  "bare.csv": "source,target,shift\n0,1,0.1\n1,2,-0.3\n",
  "degrees.csv": "source,target,Shift (deg)\na,b,90\nb,c,-45\n",
  "matrix.txt": "0 0.1 0\n-0.2 0 0.3\n0 -0.4 0\n",
  "twice.csv": "source,target,weight,shift,delay\na,b,2,0.5,1\na,b,1,-0.7,2\nb,c,1,0.2,1\n",
  "nodes.csv": "label,inertia,damping\nc,3,0.5\na,1,0\nb,0,2\n",
  "two.csv": "label,damping\na,2\nb,3\n",
};
const host = {
  exists: (path) => path in files,
  read: async (path) => new TextEncoder().encode(files[path]),
};
const load = (words) => loadSystem({ network: "net.csv", ...words }, { host });
const near = (values) => values.map((value) => expect.closeTo(value, 14));

test.each([
  [{ shifts: "attr:shift" }, [0.1, 0.1, -0.3, -0.3]],
  [{ shifts: "attr:shift", transpose: true }, [0.1, 0.1, -0.3, -0.3]],
  [{ shifts: "attr:shift", without: ["a"] }, [-0.3, -0.3]],
  [{ shifts: "-30°" }, [-1, -1, -1, -1].map((x) => (x * Math.PI) / 6)],
  [{ shifts: "degrees.csv" }, [2, 2, -1, -1].map((x) => (x * Math.PI) / 4)],
  [{ network: "bare.csv", shifts: "attr:shift" }, [0.1, 0.1, -0.3, -0.3]],
  [{ network: "bare.csv", shifts: "matrix.txt" }, [0.1, -0.2, 0.3, -0.4]],
  [{ network: "bare.csv", shifts: "matrix.txt", transpose: true }, [-0.2, 0.1, -0.4, 0.3]],
])("shifts follow their arcs and keep their signs: %j", async (words, expected) => {
  expect([...(await load(words)).system.shifts]).toEqual(near(expected));
});

test("shifts that go unused, or look like degrees, get a note", async () => {
  expect((await load({})).noteCodes).toContain("unused-shifts");
  expect((await load({ shifts: 30 })).noteCodes).toContain("wide-shifts");
  expect([...(await load({ network: "bare.csv" })).system.network.strengths]).toEqual([1, 2, 1]);
});

test("repeated edges pull as their rows do together", async () => {
  for (const [method, pull] of [
    ["exact", Math.sin],
    ["linear", (x) => x],
  ]) {
    const { system, noteCodes } = await load({
      network: "twice.csv",
      shifts: "attr:shift",
      method,
    });
    expect(noteCodes).toContain("merged-shifts");
    expect(system.network.directed).toBe(false);
    for (const [arc, x] of [
      [0, 0.3],
      [1, -2],
    ]) {
      const merged = system.network.weights.values[arc] * pull(x - system.shifts[arc]);
      expect(merged).toBeCloseTo(2 * pull(x - 0.5) + pull(x + 0.7), 14);
    }
  }
});

test.each([{ interaction: "expr:sin(2 x)" }, { delays: "attr:delay" }])(
  "repeated edges that no one edge can stand for are refused: %j",
  async (words) => {
    await expect(
      load({ network: "twice.csv", shifts: "attr:shift", ...words }),
    ).rejects.toMatchObject({
      code: "repeated-edge",
      message: expect.stringMatching(/"a".*"b"/),
    });
  },
);

test("inertia and damping find their columns, and their nodes", async () => {
  const { system } = await load({ inertia: "nodes.csv", damping: "nodes.csv" });
  expect([[...system.inertia], [...system.damping]]).toEqual([
    [1, 0, 3],
    [0, 2, 0.5],
  ]);
  expect([...(await load({ damping: "two.csv", without: ["c"] })).system.damping]).toEqual([2, 3]);
});

test.each([
  [{ inertia: "-1" }, "bad-inertia"],
  [{ damping: "nodes.csv" }, "bad-damping"],
  [{ interaction: "cosine" }, "bad-interaction"],
  [{ interaction: "expr:sin(y)" }, "bad-expression"],
  [{ interaction: "expr:x" }, "bad-plugin"],
])("%j is refused", async (words, code) => {
  await expect(load(words)).rejects.toMatchObject({ code });
});
