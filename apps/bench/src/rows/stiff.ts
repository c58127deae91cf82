// Verification on a stiff power grid: what `auto` picks, against our own explicit pair.
import { readFileSync } from "node:fs";
import { readNetwork } from "@ks/io";
import { seededRandom } from "@ks/linalg";
import { type Integrator, tuneExact, verify } from "@ks/nonlinear";
import { type Line, speedLine } from "../harness/line.js";
import { race, timed } from "../harness/race.js";
import { networkFile } from "../harness/tools.js";

const name = "case1354pegase.m";

export default async function* (): AsyncIterable<Line> {
  const { network } = await readNetwork(readFileSync(networkFile(name)), { name });
  const random = seededRandom(1, "benchmark");
  const system = { network, frequencies: network.strengths.map(() => 2 * random() - 1) };
  const tuning = tuneExact(system);
  // Of the two explicit pairs, this one covers more time per evaluation at its stability limit.
  const integrators: Integrator[] = ["auto", "dopri5"];
  const errors = integrators.map(() => Infinity);
  const contestants = integrators.map((integrator, k) =>
    timed(() => {
      const { locked, maxError } = verify(system, tuning, {
        integrator,
        budget: 1e8,
        fromPresent: false,
      });
      if (!locked) throw new Error(`${integrator} did not reach the lock.`);
      errors[k] = maxError;
    }),
  );

  yield speedLine({
    work: `Verifying a tuning on \`${name}\``,
    against: "our own explicit adaptive method, `dopri5`",
    seconds: await race(contestants, 3),
    errors,
    goal: { faster: 10 },
    mostError: 1e-7,
  });
}
