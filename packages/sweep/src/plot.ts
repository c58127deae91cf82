import { InputError } from "@ks/linalg";
import { type FigureOptions, type PanelOptions, plotCurves } from "@ks/plot";
import { greatest, groups } from "d3-array";
import { type Amount, amountOf } from "./experiment/amounts.js";
import type { Point } from "./experiment/types.js";
import { isPartial, type SummaryRow } from "./summary.js";

/** Options of {@link plotSweep}. Sizes are those of one panel. */
export interface PlotSweepOptions extends FigureOptions, PanelOptions {}

type Axis = keyof Point;

const TUNINGS = { none: "no tuning", type2: "type II", linear: "linear", exact: "exact" };

/** In the order in which they become curves. */
const CAPTIONS: Readonly<Record<Axis, (row: Point) => string>> = {
  tuning: ({ tuning }) => TUNINGS[tuning],
  noise: ({ noise }) => `noise ${noise}`,
  speed: ({ speed }) => `speed ${speed}`,
  delays: ({ delays }) => `delays ${delays}`,
  costFunction: ({ costFunction }) => `cost ${costFunction}`,
  target: ({ target }) => `target ${target}`,
  frequencies: ({ frequencies }) => `frequencies ${frequencies}`,
  network: ({ network }) => network,
  model: ({ model }) => (model === "linear" ? "Linear model" : "Nonlinear model"),
  coupling: ({ coupling }) => `coupling ${coupling}`,
};

/** What can run along the x-axis. Of those with equally many values, the first does. */
const X_LABELS = { coupling: "Coupling K", noise: "Noise σ", speed: "Speed", delays: "Delay τ" };
type Across = keyof typeof X_LABELS;

/** More than this cannot be read on a page. */
const MOST_PANELS = 12;
const MOST_CURVES = 8;

/**
 * The mean order of a sweep as SVG, with a band of one standard deviation. It is drawn against the
 * coupling, or against the noise, the speed or the delay if that has more values. Each tuning gets a
 * curve, and whatever else is swept gets panels, of which the first twelve are drawn.
 */
export function plotSweep(summary: readonly SummaryRow[], options: PlotSweepOptions = {}): string {
  if (summary.length === 0) {
    throw new InputError("empty-summary", "The summary has no rows. Give that of a sweep.");
  }
  const valuesOf = (axis: Axis) => new Set(summary.map((row) => row[axis])).size;
  const numeric = (Object.keys(X_LABELS) as Across[]).filter((axis) =>
    summary.every((row) => amountOf(row[axis] ?? "")),
  );
  const across = greatest(numeric, valuesOf) ?? "coupling";
  const { unit, xOf } = scaleOf(summary, across);
  const axes = Object.keys(CAPTIONS) as Axis[];
  const swept = axes.filter((axis) => axis !== across && valuesOf(axis) > 1);
  const curveAxis = swept.find((axis) => valuesOf(axis) <= MOST_CURVES) ?? "tuning";
  const panelAxes = swept.filter((axis) => axis !== curveAxis).reverse();

  const panelOf = (row: Point) => panelAxes.map((axis) => CAPTIONS[axis](row)).join(", ");
  const panels = groups(summary, panelOf);
  const curves = panels.slice(0, MOST_PANELS).flatMap(([panel, rows]) =>
    groups(rows, (row) => CAPTIONS[curveAxis](row)).map(([name, points]) => ({
      name,
      panel,
      x: points.map(xOf),
      y: points.map((row) => row.orderMean),
      ...(points.some((row) => row.orderSd !== null) && {
        low: points.map((row) => bandEdge(row, -1)),
        high: points.map((row) => bandEdge(row, 1)),
      }),
    })),
  );
  const cut = panels.length > MOST_PANELS && `${MOST_PANELS} of ${panels.length} panels`;
  const partial = summary.some((row) => isPartial(row, row.runs));
  return plotCurves(curves, {
    ...options,
    title: [options.title, cut].filter(Boolean).join(", "),
    xLabel: X_LABELS[across] + (unit && ` (${unit})`),
    yLabel: "Mean order parameter r",
    yRange: [0, 1],
    logX: isGeometric([...new Set(summary.map(xOf))]),
    bandLabel: `±1 standard deviation${partial ? " (simulated runs only)" : ""}`,
  });
}

/** Values are drawn in the unit that they share, or else as the model takes them. */
function scaleOf(summary: readonly Point[], across: Across) {
  const amount = (row: Point) => amountOf(row[across] as number | string) as Amount;
  const units = new Set(
    summary.map(amount).flatMap(({ value, unit }) => (value === 0 ? [] : [unit])),
  );
  const [unit = ""] = units.size === 1 ? units : [];
  return { unit, xOf: (row: Point) => amount(row)[unit ? "written" : "value"] };
}

/** The order parameter lies in [0, 1], so the band does too. */
function bandEdge({ orderMean, orderSd }: SummaryRow, side: number): number | null {
  return orderMean === null ? null : Math.min(1, Math.max(0, orderMean + side * (orderSd ?? 0)));
}

/** Whether the values rise by a steady factor over more than a decade. */
function isGeometric(values: number[]): boolean {
  const sorted = values.sort((a, b) => a - b);
  if (sorted.length < 3 || sorted[0] <= 0 || Number(sorted.at(-1)) <= 10 * sorted[0]) return false;
  const steps = sorted.slice(1).map((value, k) => Math.log(value / sorted[k]));
  return steps.every((step) => Math.abs(step / steps[0] - 1) < 0.4);
}
