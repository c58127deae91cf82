import { expect, it } from "vitest";
import { workspace } from "./ks.js";

const { ks, json } = workspace({ "net.csv": "source,target,weight,length\n0,1,1,20\n1,2,1,50\n" });

it("lists edge attributes, and names --speed where lengths go unused", () => {
  const { edgeAttributes, notes } = json("info net.csv");
  expect(edgeAttributes).toEqual(["length"]);
  expect(notes.join()).toContain("--speed 10m/s");
});

it("says in the summary and the document that delays were on", () => {
  const line = "simulate net.csv --speed 10m/s --start-frequency 1Hz --duration 20ms";
  const expected = { delayRange: [0.002, 0.005], startFrequency: 2 * Math.PI, duration: 0.02 };
  expect(json(line)).toMatchObject(expected);
  expect(ks(line).stdout).toMatch(/Delays +0.002 to 0.005/);
});

it.each([
  "tune ring:5 --target random:0.3",
  "tune ring:5 --target random:0.3 --adjust frequencies",
  "tune ring:5 --target random:0.3 --nodes 0,2",
  "tune ring:5 --without 1",
  "select ring:5 --target random:0.3 --count 1",
  "predict ring:5",
  "landscape ring:5",
  "rank paper7 --by removal",
  "rank paper7 --by functionability",
])("ks %s honours delays, and delays of 0 change nothing", (command) => {
  const line = `${command} --frequencies normal:2,0.1`;
  const figures = ({ lags, frequencies, phases, costs, scores }) => ({
    lags,
    frequencies,
    phases,
    costs,
    scores,
  });
  const [plain, delayed] = [json(line), json(`${line} --delays 0.1`)];
  expect(json(`${line} --delays 0`)).toEqual(plain);
  expect(delayed.delayRange).toEqual([0.1, 0.1]);
  expect(figures(delayed)).not.toEqual(figures(plain));
});

it("keeps delays with a saved network, and misses them beside saved lags", () => {
  const system = "--frequencies normal:2,0.1 --target random:0.3";
  const tuned = json(`tune net.csv --speed 0.1m/s ${system} --out lags.json --out tuned.graphml`);
  const again = json(`tune tuned.graphml --delays attr:delay ${system}`);
  expect([again.delayRange, again.lags]).toEqual([[0.2, 0.5], tuned.lags]);
  const codes = (more) => json(`simulate net.csv --lags lags.json --duration 1${more}`).noteCodes;
  expect(codes("")).toContain("tuned-with-delays");
  expect(codes(" --speed 0.1m/s")).not.toContain("tuned-with-delays");
});
