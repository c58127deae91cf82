import { expect, it } from "vitest";
import { near, workspace } from "./ks.js";

const samples = (valueAt) =>
  Array.from({ length: 2500 }, (_, k) => [0, 1, 2].map((i) => valueAt(k / 250, i)).join()).join(
    "\n",
  );
const { ks, json } = workspace({
  "costs.mjs": `
    const sum = (lags) => lags.reduce((total, lag) => total + Math.abs(lag), 0);
    export const spreading = {
      name: "spreading",
      evaluate: (lags, context) => sum(lags) * { ...context }.labels.length,
      marginalPrices: (lags, context, out) => out.fill(lags.length),
    };
    export const plain = (rate) => ({ name: "plain", evaluate: (lags) => rate * sum(lags) });
    export const open = (rate = 3, power = 1) => ({ name: "open", evaluate: (lags) => rate * sum(lags) ** power });`,
  "dropout.csv": samples((t, i) =>
    i === 1 && t > 4 && t < 5 ? 0 : Math.sin(20 * Math.PI * t + i),
  ),
  "lines.csv": samples((t, i) => (20 * Math.PI * t + i).toFixed(4)),
});
const PAIR = "tune complete:2 --frequencies 0.3,-0.3 --no-verify";
const l1 = 2 * Math.asin(0.3);

it("keeps the proof of a cost that spreads its context", () => {
  expect(json(`${PAIR} --cost costs.mjs#spreading`).cost).toMatchObject({
    optimality: "proven",
    value: near(2 * l1),
  });
});

it("reads a factory's fractions and gaps, and refuses an argument too many", () => {
  expect(json(`${PAIR} --cost costs.mjs#plain:1/2`).cost.value).toEqual(near(l1 / 2));
  expect(json(`${PAIR} --cost costs.mjs#open:,2`).cost.value).toEqual(near(3 * l1 ** 2));
  expect(ks(`${PAIR} --cost costs.mjs#plain:0,5`).stderr).toContain("takes 1 and was given 2");
});

it("says that a cost does not depend on what is adjusted", () => {
  expect(json(`${PAIR} --cost expr:abs(finalFrequency)`).noteCodes).toContain("idle-cost");
  expect(json(`${PAIR} --cost expr:abs(finalLag)`).noteCodes).not.toContain("idle-cost");
});

it("finds a lag beyond a gap that the cost forbids", () => {
  const cost = "expr:lag!=0?(abs(lag)<0.2?Infinity:(abs(lag)>0.45?Infinity:1)):0";
  const { lags } = json(`${PAIR} --nodes 0 --method linear --cost ${cost}`);
  expect(lags).toEqual(near([0.45, 0]));
});

it("names a channel that drops out, and refuses straight lines that were rounded", () => {
  const line = (file) =>
    `tune ring:3 --sampling 250 --band 8,12 --no-verify --target signals:${file}`;
  expect(json(line("dropout.csv")).notes.join()).toContain('signal of "1" stands still');
  expect(json(line("lines.csv"), 2).error.flat).toEqual(["0", "1", "2"]);
});
