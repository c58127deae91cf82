import { readFileSync } from "node:fs";
import { type Branch, type Bus, type PowerCase, readPowerCase } from "@ks/io";
import { expect } from "vitest";

export const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

export const awkward = await readPowerCase(fixture("awkward.m"));
/** From fixtures/make.py. */
export const scipy = JSON.parse(fixture("awkward.json").toString());

export function expectNear(found: ArrayLike<number>, right: ArrayLike<number>, digits = 10) {
  expect(Array.from(found)).toEqual(Array.from(right, (value) => expect.closeTo(value, digits)));
}

const BUS = { load: 0, reactiveLoad: 0, conductance: 0, susceptance: 0, voltage: 1, angle: 0 };
const LINE = { resistance: 0, reactance: 0.1, charging: 0, ratio: 1, shift: 0 };

/** Buses numbered from 1, on a base of 1 MVA. Each that is not PQ has an idling generator. */
export function gridOf(
  buses: Partial<Bus>[],
  branches: [from: number, to: number, rest?: Partial<Branch>][],
): PowerCase {
  const all = buses.map((bus, i): Bus => ({ ...BUS, number: i + 1, type: "PQ", ...bus }));
  return {
    baseMVA: 1,
    buses: all,
    branches: branches.map(([from, to, rest]) => ({ ...LINE, from, to, ...rest })),
    generators: all
      .filter(({ type }) => type !== "PQ")
      .map(({ number }) => ({ bus: number, power: 0, reactivePower: 0, voltage: 1 })),
  };
}

export const refusal = (code: string, pattern: RegExp) =>
  expect.objectContaining({ code, message: expect.stringMatching(pattern) });
