// Section VI C: order against coupling.
import { plotCurves } from "@ks/plot";
import type { Experiment, SummaryRow } from "@ks/sweep";
import { type Claim, claimsOf } from "./check.js";

/** The paper's study, with the exact method added. It does not say how long it simulates. */
export const ORDER_STUDY = {
  network: "regular:100,4",
  frequencies: "uniform:-1,1",
  coupling: [0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.8, 1],
  tuning: ["none", "type2", "linear", "exact"],
  model: ["linear", "nonlinear"],
  realisations: 10,
  duration: 200,
  seed: 1,
} as const satisfies Experiment;

const TUNINGS = {
  none: "No lags",
  type2: "Type II",
  linear: "Linear tuning",
  exact: "Exact tuning",
};
const MODELS = { linear: "Linear model", nonlinear: "Sine model" };

function curve(summary: readonly SummaryRow[], model: string, tuning: string): SummaryRow[] {
  return summary.filter((row) => row.model === model && row.tuning === tuning);
}

/** The figure prints no numbers, but the text says which curve lies above. */
export function orderClaims(summary: readonly SummaryRow[]): Claim[] {
  const [linear, typeTwo] = ["linear", "type2"].map((tuning) =>
    curve(summary, "linear", tuning).map(({ orderMean }) => orderMean ?? Number.NaN),
  );
  const lead = Math.min(...linear.map((order, k) => order - typeTwo[k]));
  return [claimsOf("VI C")("Least lead in r over type II", "0..1", [lead])];
}

export function plotOrderStudy(summary: readonly SummaryRow[]): string {
  const curves = ORDER_STUDY.model.flatMap((model) =>
    ORDER_STUDY.tuning.map((tuning) => {
      // A mean over only the realisations that have a solution would flatter the method.
      const rows = curve(summary, model, tuning).filter(
        (row) => row.ok + row.unstable === row.runs,
      );
      const shifted = (deviations: number) =>
        rows.map(({ orderMean, orderSd }) =>
          Math.max(0, Math.min(1, (orderMean ?? Number.NaN) + deviations * (orderSd ?? 0))),
        );
      const x = rows.map(({ coupling }) => coupling);
      const [low, y, high] = [-1, 0, 1].map(shifted);
      return { name: TUNINGS[tuning], panel: MODELS[model], x, y, low, high };
    }),
  );
  return plotCurves(curves, {
    xLabel: "Coupling K",
    yLabel: "Mean order parameter r",
    yRange: [0, 1],
    bandLabel: "±1 standard deviation",
  });
}
