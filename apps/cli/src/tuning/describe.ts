import { listLabels, nodeIndices } from "@ks/graph";
import type { Basin } from "@ks/nonlinear";
import type { Fact } from "@ks/plot";
import { facts, frequencyText, methodText, networkText, stabilityText } from "../facts.js";
import type { Table } from "../outcome.js";
import { figuresOf } from "../output/json.js";
import { counted, rounded } from "../output/text.js";
import type { Setting } from "../setting.js";
import type { Checks } from "./checks.js";
import type { Solution } from "./solve.js";
import { verificationText } from "./verdict.js";

const OPTIMALITY = {
  proven: "proven least",
  searched: "the least that a search found",
  pinned: "pinned, not minimised",
};

/** The JSON fields that `tune` and `select` share. */
export function solutionFields(solution: Solution, { verification, basin, sensitivity }: Checks) {
  return {
    method: solution.method,
    coupling: solution.coupling,
    cost: solution.cost,
    stability: solution.stability,
    collectiveFrequency: solution.collectiveFrequency,
    minimumCoupling: solution.minimumCoupling,
    mismatch: solution.mismatch,
    reference: solution.reference,
    controlNodes: solution.controlNodes,
    labels: solution.labels,
    frequencies: solution.frequencies,
    target: solution.target,
    lags: solution.lags,
    phases: solution.phases,
    verification: figuresOf(verification, "trajectory"),
    basin: figuresOf(basin),
    sensitivity: figuresOf(sensitivity),
  };
}

export function solutionFacts(
  { system }: Setting,
  solution: Solution,
  { verification, basin, sensitivity }: Checks,
): Fact[] {
  const { cost, method, coupling, minimumCoupling, mismatch, controlNodes, nodes } = solution;
  // Ten digits with their zeros, as a reader compares costs digit by digit.
  const price = cost.value === 0 ? "0" : cost.value.toPrecision(10);
  const simulated = verification?.locked ? `, simulated ${rounded(verification.mismatch)} rad` : "";
  const least = minimumCoupling ? ` (this target needs over ${rounded(minimumCoupling)})` : "";
  const unchanged = cost.optimality === "pinned" ? "" : " (left unchanged)";
  return facts(
    ["Cost", `${price} (${cost.name}, ${OPTIMALITY[cost.optimality]})`],
    ["Stability", stabilityText(solution.stability, method)],
    ["Verification", verificationText(verification)],
    [
      "Mismatch",
      mismatch !== undefined && `${rounded(mismatch)} rad in the method's model${simulated}`,
    ],
    ["Basin", basin && basinText(basin)],
    [
      "Sensitivity",
      sensitivity &&
        `${rounded(sensitivity.typical, 3)} rad per rad of error in the lags, ` +
          `${rounded(sensitivity.worst, 3)} at worst${method === "linear" ? ", in the linear model" : ""}`,
    ],
    ["Network", networkText(system.network)],
    ["Method", methodText(method)],
    ["Coupling", `${coupling}${least}`],
    ["Collective frequency", frequencyText(solution.collectiveFrequency, solution.frequencies)],
    nodes
      ? ["Tuned nodes", listLabels(nodes, 20)]
      : [
          "Control nodes",
          !solution.network && controlNodes.length > 0 && listLabels(controlNodes) + unchanged,
        ],
  );
}

function basinText({ reached, runs, share, interval }: Basin): string {
  const [percent, low, high] = [share, ...interval].map((part) => `${rounded(100 * part, 3)}%`);
  return `${percent}, ${reached} of ${counted(runs, "random start")} (95% interval ${low} to ${high})`;
}

/** The lag table. `phase` is what the simulation locked on, and is left out if it did not. */
export function solutionTable(solution: Solution, { verification }: Checks): Table {
  const { labels, lags, frequencies, target } = solution;
  return {
    label: labels,
    lag: lags,
    frequency: frequencies,
    target,
    ...(verification?.locked && { phase: verification.phases }),
  };
}

/** The rows of a summary: the largest changes, where only some things change. */
export function changePreview(
  { system }: Setting,
  { changes, nodes, labels, lags, frequencies }: Solution,
  adjust: string,
): Table | undefined {
  const largest = <T extends { from: number; to: number }>(rows: readonly T[]) =>
    rows.toSorted((a, b) => Math.abs(b.to - b.from) - Math.abs(a.to - a.from));
  if (changes) {
    const rows = largest(changes);
    return rows.length > 0 ? columnsOf(rows, "source", "target", "from", "to") : undefined;
  }
  if (!nodes && adjust === "lags") return undefined;
  const [before, after, what] = nodes
    ? [system.lags, lags, "lag"]
    : [system.frequencies, frequencies, "frequency"];
  const indices = nodes ? nodeIndices(system.network, nodes) : [...labels.keys()];
  const rows = largest(indices.map((i) => ({ label: labels[i], from: before[i], to: after[i] })));
  const { label, from, to } = columnsOf(rows, "label", "from", "to");
  return { label, [`${what} before`]: from, [what]: to };
}

function columnsOf<Name extends string>(
  rows: readonly Record<NoInfer<Name>, string | number>[],
  ...names: Name[]
): Table {
  return Object.fromEntries(names.map((name) => [name, rows.map((row) => row[name])]));
}
