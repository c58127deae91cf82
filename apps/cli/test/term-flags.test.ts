import { expect, it } from "vitest";
import { near, workspace } from "./ks.js";

const { ks, json } = workspace({
  "sine.mjs": 'export default { name: "sine", evaluate: Math.sin };',
  "twice.ts":
    'export const times = (n: number) => ({ name: "times", evaluate: (x: number) => n * Math.sin(x) });',
});
const figures = ({ lags, frequencies, phases, costs, scores, weights }) => ({
  ...{ lags, frequencies, phases, costs, scores, weights },
});
const COMMANDS = [
  "tune ring:5 --target random:0.3",
  "tune ring:5 --target random:0.3 --adjust frequencies",
  "tune ring:5 --without 1",
  "select ring:5 --target random:0.3 --count 1",
  "predict ring:5",
  "simulate ring:5 --duration 2",
  "landscape ring:5",
  "rank paper7 --by removal",
].map((command) => `${command} --frequencies normal:0.2,0.1`);

it.each(COMMANDS)("ks %s honours each term, and their defaults change nothing", (line) => {
  const plain = json(line);
  expect(json(`${line} --shifts 0 --inertia 0 --damping 1 --interaction sine.mjs`)).toEqual(plain);
  for (const [flags, stated] of [
    ["--shifts -0.1", { shiftRange: [-0.1, -0.1] }],
    ["--inertia 0.1 --damping uniform:1,2", { inertiaRange: [0.1, 0.1] }],
    ["--interaction expr:sin(x)+0.2*cos(2*x)", { interactionName: "expr:sin(x)+0.2*cos(2*x)" }],
  ]) {
    const found = json(`${line} ${flags}`);
    expect(found).toMatchObject(stated);
    expect(figures(found)).not.toEqual(figures(plain));
  }
});

it("twice the sine at half the coupling is the sine, to 1e-9", () => {
  const line = "tune karate --frequencies uniform:-0.3,0.3 --target random:0.8";
  const [own, sine] = [json(`${line} --interaction twice.ts#times:2 --coupling 0.5`), json(line)];
  expect(own).toMatchObject({
    reached: true,
    lags: near(sine.lags, 1e-9),
    cost: { ...sine.cost, value: near(sine.cost.value, 1e-9) },
    stability: { growthRate: near(sine.stability.growthRate, 1e-9) },
    minimumCoupling: near(sine.minimumCoupling / 2, 1e-9),
    verification: { phases: near(sine.verification.phases, 1e-9) },
  });
});

it("keeps shifts with a saved network, and misses them beside saved lags", () => {
  const system = "--frequencies normal:2,0.1 --target random:0.3";
  const tuned = json(`tune ring:4 --shifts 10° ${system} --out lags.json --out tuned.graphml`);
  expect(json(`tune tuned.graphml --shifts attr:shift ${system}`).lags).toEqual(tuned.lags);
  const codes = (more) => json(`simulate ring:4 --lags lags.json --duration 1${more}`).noteCodes;
  expect(codes("")).toContain("tuned-with-shifts");
  expect(codes(" --shifts 10°")).not.toContain("tuned-with-shifts");
});

it("ends on a network without damping, and calls it marginal", () => {
  const { status, stdout } = ks("tune ring:4 --inertia 1 --damping 0 --frequencies 0.1,0,0.2,0");
  expect([status, stdout]).toEqual([3, expect.stringMatching(/Damping +0\n/)]);
  expect(stdout).toContain("marginal");
});

it("refuses the linear method under an interaction, by the flags' names", () => {
  const { status, stderr } = ks("predict ring:4 --method linear --interaction expr:sin(2*x)");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/--interaction.*--method exact/s)]);
});
