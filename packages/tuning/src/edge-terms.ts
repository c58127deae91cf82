// The terms of the equation that have a value on each arc. A new one is a row of `EDGE_TERMS`.
import type { EdgeValues, Network } from "@ks/graph";
import { arcValues, carryValues, describeArc } from "@ks/graph/internal";
import { InputError } from "@ks/linalg";

const EDGE_TERMS = {
  delays: { noun: "delay", least: 0, valid: "a finite number, 0 or more" },
  shifts: { noun: "shift", least: -Infinity, valid: "a finite number of radians" },
} as const;

export type EdgeTerm = keyof typeof EDGE_TERMS;
export const EDGE_TERM_NAMES = Object.keys(EDGE_TERMS) as EdgeTerm[];

/** Beyond this size, squares and products of the inputs overflow. */
export const LARGEST_VALUE = 1e100;

/** A term with an entry per arc, or `null` if all are zero. */
export function checkEdgeTerm(
  term: EdgeTerm,
  network: Network,
  given: EdgeValues | string | null | undefined,
): Float64Array | null {
  if (given == null || given === 0) return null;
  const { noun, least, valid } = EDGE_TERMS[term];
  const values = arcValues(network, given, term);
  const bad = values.findIndex((value) => !(value >= least && Math.abs(value) <= LARGEST_VALUE));
  if (bad < 0) return values.some((value) => value !== 0) ? values : null;
  const { place, ends } = describeArc(network, bad);
  const found = Number.isNaN(values[bad]) ? "missing" : values[bad];
  throw new InputError(`bad-${noun}`, `The ${noun} ${place} is ${found}. Give ${valid}.`, ends);
}

/** A term of one network on another with the same labels. An arc that is new is refused. */
export function carryEdgeTerm(
  term: EdgeTerm,
  given: EdgeValues | string,
  from: Network,
  to: Network,
): Float64Array | null {
  const isUniform = typeof given === "number";
  return checkEdgeTerm(
    term,
    to,
    isUniform ? given : carryValues(arcValues(from, given, term), from, to),
  );
}
