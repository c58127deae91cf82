import { dot, line, rect } from "@observablehq/plot";
import { range } from "d3-array";
import { drawMarked, drawNames, type MarkedNodes, markedGroups } from "../canvas/annotate.js";
import {
  type Axis,
  fittingAxis,
  linearAxis,
  logAxis,
  projection,
  valueAt,
} from "../canvas/axis.js";
import { type Chart, chart, type Frame } from "../canvas/chart.js";
import { BLUE, GREY, ramp } from "../canvas/colors.js";
import type { FigureOptions } from "../canvas/figure.js";
import { outOf } from "../canvas/text.js";
import { binOf, bounds, type NamedValues, numbers, present } from "../canvas/values.js";

/** Two values for each node. */
export interface Scatter {
  readonly labels: readonly string[];
  readonly x: NamedValues;
  readonly y: NamedValues;
}

/** Options of {@link plotScatter}. */
export interface ScatterOptions extends FigureOptions {
  readonly marked?: readonly MarkedNodes[];
  /** Values that the y-axis must reach, so that it does not magnify a negligible spread. */
  readonly yIncludes?: ArrayLike<number>;
}

const MOST_DOTS = 2000;
const MOST_NAMED = 20;
const CELLS = 50;

/** One value against another, such as a score against strength, with marked nodes named. */
export function plotScatter(scatter: Scatter, options: ScatterOptions = {}): string {
  const { labels } = scatter;
  const [xs, ys] = [scatter.x, scatter.y].map(({ values }) =>
    numbers(values, labels.length, "values, one per node"),
  );
  const groups = markedGroups(labels, options.marked);
  const marked = new Set(groups.flatMap(({ indices }) => indices));
  const x = fittingAxis(scatter.x.label, [xs]);
  const y = fittingAxis(scatter.y.label, [ys, options.yIncludes ?? []]);
  const overlay = (frame: Frame) => {
    const spot = (i: number) => ({
      x: frame.x(xs[i]),
      y: frame.y(ys[i]),
      radius: marked.has(i) ? 6 : 3,
    });
    const named =
      labels.length <= MOST_NAMED ? new Set([...marked, ...range(labels.length)]) : marked;
    const names =
      named.size > MOST_NAMED ? [] : [...named].map((i) => ({ ...spot(i), name: labels[i] }));
    const obstacles = labels.length <= 200 ? range(labels.length) : [...marked];
    return drawMarked(groups, spot) + drawNames(names, obstacles.map(spot), frame);
  };
  return chart(options, { ...cloud(xs, ys, x, y), overlay, keys: groups.map(({ key }) => key) });
}

/** After against before, around the line of no change. */
export function changeCloud(
  before: Float64Array,
  after: Float64Array,
  label: string,
  note: string | false,
  options: FigureOptions,
): string {
  const [x, y] = ["before", "after"].map((when) =>
    linearAxis(`${label}, ${when}`, bounds(before, after)),
  );
  const points = cloud(before, after, x, y);
  const diagonal = line(
    x.domain.map((end) => [end, end]),
    { stroke: GREY, strokeWidth: 1, strokeDasharray: "5 3" },
  );
  const keys = [{ name: "No change", line: { color: GREY, dash: "5 3" } }];
  const notes = [note, ...(points.notes ?? [])];
  return chart(options, { ...points, marks: [diagonal, ...points.marks], keys, notes });
}

/** A dot for each pair, or if there are very many, cells coloured by how many they hold. */
function cloud(xs: Float64Array, ys: Float64Array, x: Axis, y: Axis): Chart {
  const known = present(xs, ys);
  const missing = xs.length - known.length;
  const notes = [missing > 0 && `Not drawn, for lack of a value: ${outOf(missing, xs.length)}.`];
  if (known.length <= MOST_DOTS) {
    const r = known.length <= 200 ? 3 : 1.8;
    const points = known.map((i) => [xs[i], ys[i]]);
    const dots = dot(points, { r, fill: BLUE, fillOpacity: 0.7 });
    return { x, y, marks: [dots], notes };
  }
  const [column, row] = [x, y].map((axis) => projection(axis, [0, 1]));
  const counts = new Float64Array(CELLS * CELLS);
  for (const i of known)
    counts[binOf(row(ys[i]), [0, 1], CELLS) * CELLS + binOf(column(xs[i]), [0, 1], CELLS)]++;
  const axis = logAxis("Points per cell", [[1], counts]);
  const color = ramp(axis, { range: ["#b5d5ea", BLUE, "#04203a"] });
  const edge = (along: Axis, k: number) => valueAt(along, k / CELLS);
  const cells = rect(
    range(counts.length).filter((k) => counts[k] > 0),
    {
      x1: (k: number) => edge(x, k % CELLS),
      x2: (k: number) => edge(x, (k % CELLS) + 1),
      y1: (k: number) => edge(y, Math.floor(k / CELLS)),
      y2: (k: number) => edge(y, Math.floor(k / CELLS) + 1),
      fill: (k: number) => color(counts[k]),
    },
  );
  return { x, y, marks: [cells], colors: { axis, color }, notes };
}
