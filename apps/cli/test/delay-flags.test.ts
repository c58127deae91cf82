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

it("refuses delays where they could have no effect", () => {
  expect(json("rank net.csv --delays 1 --by functionability", 2).error.message).toContain(
    "--by removal",
  );
});
