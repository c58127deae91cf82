// The brain that the rows with delays share: 94 regions at 10 Hz, with conduction at 20 m/s.
import { readFileSync } from "node:fs";
import { normalize } from "@ks/graph";
import { readNetwork } from "@ks/io";
import { normalRandom, seededRandom } from "@ks/linalg";
import { type Command, KS, networkFile } from "../harness/tools.js";
import type { Problem } from "./problem.js";

/** In millimetres a second. */
const SPEED = 20_000;

const file = (part: string) => networkFile(`hcp_101309_${part}.mat`, "KS_DATA");

export async function connectomeProblem(): Promise<Problem> {
  const read = async (name: string) => (await readNetwork(readFileSync(name), { name })).network;
  const network = normalize(await read(file("weights")), "max");
  const lengths = await read(file("lengths"));
  if (lengths.weights.columns.join() !== network.weights.columns.join()) {
    throw new Error("The lengths have other arcs than the weights.");
  }
  const random = seededRandom(1, "benchmark");
  const normal = normalRandom(random);
  const draw = (value: () => number) => Float64Array.from({ length: network.size }, value);
  return {
    network,
    coupling: 100,
    duration: 10,
    frequencies: draw(() => 2 * Math.PI * (10 + 0.08 * normal())),
    lags: draw(() => 0),
    start: draw(() => Math.PI * (2 * random() - 1)),
    delays: lengths.weights.values.map((length) => length / SPEED),
  };
}

/** The command that simulates the same problem from the public files, and prints JSON. */
export function connectomeCommand({ coupling, duration, frequencies, start }: Problem): Command {
  return [
    ...[...KS, "simulate", file("weights"), "--normalize=max", "--json"],
    ...[`--lengths=${file("lengths")}`, `--speed=${SPEED}`, `--coupling=${coupling}`],
    ...[`--frequencies=${frequencies}`, `--start=${start}`, `--duration=${duration}`],
  ];
}
