import { InputError } from "@ks/linalg";

/** Options of the random generators. */
export interface GeneratorOptions {
  /** The same seed gives the same network. 1 by default. */
  readonly seed?: number;
}

/** Refuses the parameters of a generator unless they are `valid`. */
export function check(valid: boolean, message: string): void {
  if (!valid) throw new InputError("bad-generator", message);
}

export function checkCount(name: string, value: number, least: number, most = Infinity): void {
  const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  const valid = Number.isInteger(value) && value >= least && value <= most;
  check(valid, `The ${name} is ${value}. Give a whole number ${range}.`);
}

export function checkProbability(value: number): void {
  check(value >= 0 && value <= 1, `The probability is ${value}. Give a number from 0 to 1.`);
}
