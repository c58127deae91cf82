import { expect, test } from "vitest";
import { PRESETS } from "../playground/presets.js";
import { networkKey, withNetwork, withReading } from "../playground/scene.js";
import { verdictOf } from "../playground/verdict.js";
import { answerTo, file, scene } from "./scenes.js";

const verdictTo = async (wanted) => verdictOf(await answerTo(wanted));

test.each([
  ["Two camps", "bad"],
  ["Ripples", "warning"],
  ["The paper's network", "good"],
  ["1,000 nodes", "warning"],
])("exact lags reach %s, where the paper's are %s", async (name, tone) => {
  const preset = PRESETS.find((one) => one.name === name).scene;
  expect((await verdictTo({ ...preset, method: "exact" })).headline).toBe("Target reached");
  expect((await verdictTo({ ...preset, method: "linear" })).tone).toBe(tone);
  expect((await verdictTo({ ...preset, method: "none" })).tone).not.toBe("good");
});

test.each(["exact", "linear", "none"])(
  "two nodes need half their difference in frequency, and the offer works: %s",
  async (method) => {
    const pair = scene({ network: "complete:2", frequencies: "1,-2", coupling: 1, method });
    const answer = await answerTo(pair);
    expect(answer.refusal.weakness).toMatchObject({ fast: "0", slow: "1", minimumCoupling: 1.5 });
    const { remedy } = verdictOf(answer);
    expect((await verdictTo(remedy.apply(pair))).headline).toBe("Target reached");
  },
);

test("no coupling is offered where none holds the target", async () => {
  // Across the middle, each node's one opposite neighbour repels the whole other half.
  const target = Array.from({ length: 16 }, (_, node) => (node < 8 ? 0 : 3.1));
  const halves = scene({ network: "grid:4,4", target, coupling: 0.01 });
  const { remedy, detail } = await verdictTo(halves);
  expect(remedy).toBeUndefined();
  expect(detail).toMatch(/No stronger one/);
  expect((await verdictTo({ ...halves, coupling: 5 })).headline).toBe("The target is unstable");
});

test.each([
  ["network", { network: file("bad.csv", "a,b,1\nb,c,NaN\n") }, /line 2/i],
  ["network", { network: file("parts.txt", "0 1\n1 2\n5 6\n") }, /--largest-component/],
  ["network", { network: "ring:9000000" }, /playground takes up to/],
  ["network", { network: "er:5000,1" }, /playground takes up to/],
  ["network", { network: "grid:100,100" }, /playground takes up to/],
  ["frequencies", { frequencies: "uniform:1" }, /uniform:A,B/],
  ["target", { target: [0, 1] }, /2 phases for 34 nodes/],
  ["target", { target: file("target.js", "export default {}") }, /cannot run here/],
  ["cost", { cost: "plugin:anything" }, /cannot run here/],
  ["cost", { cost: "expr:lag.constructor" }, /not plain arithmetic/],
  ["cost", { cost: "expr:sqrt(lag)" }, /NaN/],
])("a fault of the %s is laid at its field", async (field, changes, message) => {
  const { refusal, tuning } = await answerTo(scene(changes));
  expect(refusal).toMatchObject({ field, message: expect.stringMatching(message) });
  expect(tuning).toBeUndefined();
});

test("two files of one name each go to their own field", async () => {
  const [frequencies, target] = ["0.1\n0\n-0.1\n", "0\n0.2\n0.3\n"].map((text) =>
    file("a.txt", text),
  );
  const { oscillators } = await answerTo(scene({ network: "ring:3", frequencies, target }));
  expect([...oscillators.frequencies]).toEqual([0.1, 0, -0.1]);
  expect([...oscillators.target]).toEqual([0, 0.2, 0.3]);
});

test("a network in parts is offered its largest", async () => {
  const parts = scene({ network: file("parts.txt", "0 1\n1 2\n5 6\n") });
  const { tuning } = await answerTo((await verdictTo(parts)).remedy.apply(parts));
  expect(tuning.labels).toEqual(["0", "1", "2"]);
});

test("values given node by node do not pass to other nodes", () => {
  const own = scene({ frequencies: "1,2,3", target: [0, 1, 2], reading: { transpose: true } });
  expect(withNetwork(own, "ring:3")).toEqual(scene({ network: "ring:3" }));
  const general = { frequencies: "normal:0,1", target: "splay" };
  expect(withNetwork(scene(general), "ring:3")).toMatchObject(general);
  expect(withReading(own, { largestComponent: true }).target).toBe("sync");
  expect(withReading(own, { normalize: "max" }).target).toBe(own.target);
});

test("a mended file of the same name is another network", () => {
  const [first, second] = ["0 1", "0 2"].map((text) => scene({ network: file("a.txt", text) }));
  expect(networkKey(first)).not.toBe(networkKey(second));
  expect(networkKey(first)).toBe(networkKey({ ...first, coupling: 2 }));
});
