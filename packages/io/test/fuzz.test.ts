import { InputError } from "@ks/graph";
import { expect, test } from "vitest";
import * as io from "../src/index.js";
import { mutations } from "./mutations.js";

const RUNS = Number(process.env.KS_FUZZ_RUNS ?? 2500);
const SEED = Number(process.env.KS_FUZZ_SEED ?? 1);

test("damaged files give finite numbers or an input error", { timeout: 40 * RUNS }, async () => {
  const outcomes = { read: 0, refused: 0 };
  for (const { name, reader, options, read } of mutations(SEED, RUNS)) {
    const place = `Run ${outcomes.read + outcomes.refused}: ${name}, ${reader}, ${JSON.stringify(options)}`;
    const result = await read(io).catch((error) => {
      if (!(error instanceof InputError)) throw new Error(place, { cause: error });
    });
    expect(result?.every(Number.isFinite), place).not.toBe(false);
    outcomes[result ? "read" : "refused"]++;
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(RUNS / 20);
});
