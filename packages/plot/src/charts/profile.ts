import type { FamilyProfile, Tuning, Verdict } from "@ks/tuning";
import { rect } from "@observablehq/plot";
import { linearAxis, tightAxis } from "../canvas/axis.js";
import { chart } from "../canvas/chart.js";
import { BLUE, RED } from "../canvas/colors.js";
import type { FigureOptions } from "../canvas/figure.js";
import { type Key, marker } from "../canvas/legend.js";
import { INK, MUTED } from "../canvas/svg.js";
import { costLabel, formatNumber } from "../canvas/text.js";
import { bounds, numbers } from "../canvas/values.js";
import { type Series, seriesMarks } from "./series.js";

/** Options of {@link plotProfile}. */
export interface ProfilePlotOptions extends FigureOptions {
  /** The member to mark. It also names the cost. */
  readonly tuning?: Pick<Tuning, "collectiveFrequency" | "cost">;
  /** Of what is adjusted. `rad` by default, as for lags. */
  readonly unit?: string;
}

const STYLES: Record<Verdict, Key> = {
  stable: { name: "Stable", line: { color: BLUE, width: 2 } },
  unstable: { name: "Unstable", line: { color: RED, dash: "5 3" }, patch: "#fbe9dd" },
  marginal: { name: "Marginal", line: { color: INK, dash: "2 2" }, patch: "#fbf3cf" },
  unknown: { name: "Stability unknown", line: { color: MUTED, dash: "8 2 2 2" }, patch: "#ececec" },
};
const CHOICE = { shape: "diamond", color: INK } as const;

/** Cost along the family of lags that lock a target, with its unstable parts shaded. */
export function plotProfile(profile: FamilyProfile, options: ProfilePlotOptions = {}): string {
  const { verdicts } = profile;
  const { tuning } = options;
  const omegas = numbers(profile.collectiveFrequencies, verdicts.length, "collective frequencies");
  const costs = numbers(profile.costs, verdicts.length, "costs");
  const chosen = (value?: number) => Float64Array.from(value === undefined ? [] : [value]);
  const along = [omegas, chosen(tuning?.collectiveFrequency)];
  const x = tightAxis("Collective frequency Ω (rad per unit of time)", along);
  const y = linearAxis(
    tuning ? costLabel(tuning.cost.name, options.unit) : "Cost",
    bounds([0], costs, chosen(tuning?.cost.value)),
  );

  // A run of one verdict reaches halfway to the samples on either side.
  const runs: (Series & { style: Key })[] = [];
  for (let start = 0, end = 1; start < verdicts.length; start = end++) {
    while (verdicts[end] === verdicts[start]) end++;
    const part = (list: Float64Array) => {
      const halfway = (k: number, other: number) => (list[k] + (list[other] ?? list[k])) / 2;
      return Float64Array.from([
        halfway(start, start - 1),
        ...list.subarray(start, end),
        halfway(end - 1, end),
      ]);
    };
    const style = STYLES[verdicts[start]];
    runs.push({ x: part(omegas), y: part(costs), line: style.line, style });
  }
  const shades = rect(
    runs.filter(({ style }) => style.patch),
    {
      x1: ({ x }) => x[0],
      x2: ({ x }) => x.at(-1),
      fill: ({ style }) => style.patch,
      // So that a part as thin as a hair still shows.
      stroke: ({ style }) => style.patch,
      strokeWidth: 2,
    },
  );
  const keys = Object.values(STYLES).filter((style) => runs.some((run) => run.style === style));
  if (tuning)
    keys.push({ name: `Chosen: cost ${formatNumber(tuning.cost.value, 4)}`, marker: CHOICE });
  return chart(options, {
    x,
    y,
    marks: [shades, ...seriesMarks(runs)],
    overlay: (frame) =>
      tuning
        ? marker(CHOICE, frame.x(tuning.collectiveFrequency), frame.y(tuning.cost.value), 4.5)
        : "",
    keys,
    notes: [costs.some(Number.isNaN) && "The curve has gaps where the cost forbids the lags."],
  });
}
