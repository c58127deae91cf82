import { rect } from "@observablehq/plot";
import { range } from "d3-array";
import { drawMarked, type MarkedGroup } from "../canvas/annotate.js";
import { linearAxis, valueAt } from "../canvas/axis.js";
import { chart } from "../canvas/chart.js";
import type { ColorScale } from "../canvas/colors.js";
import type { FigureOptions } from "../canvas/figure.js";
import { formatCount } from "../canvas/text.js";
import { binOf, bounds, present } from "../canvas/values.js";

/** Odd, so that zero is the middle of a bar on an axis that is symmetric about it. */
const BARS = 51;

/** How many nodes have each value, with marked nodes in a row above the bars. */
export function histogram(
  values: Float64Array,
  { axis, color }: ColorScale,
  groups: readonly MarkedGroup[],
  options: FigureOptions,
): string {
  const counts = new Float64Array(BARS);
  const known = present(values);
  for (const i of known) counts[binOf(values[i], axis.domain, BARS)]++;
  const edge = (k: number) => valueAt(axis, k / BARS);
  const bars = rect(
    range(BARS).filter((k) => counts[k] > 0),
    {
      x1: edge,
      x2: (k: number) => edge(k + 1),
      y1: 0,
      y2: (k: number) => counts[k],
      fill: (k: number) => color(edge(k + 0.5)),
      stroke: "#404040",
      strokeWidth: 0.5,
    },
  );
  const note = `${formatCount(values.length)} nodes are too many to draw, so this is their distribution.`;
  const missing = values.length - known.length;
  return chart(options, {
    x: axis,
    y: linearAxis("Number of nodes", [0, bounds(counts)[1] * (groups.length > 0 ? 1.08 : 1)]),
    marks: [bars],
    overlay: ({ x, top }) =>
      drawMarked(groups, (i) => ({ x: x(values[i]), y: top + 9, radius: 4.5 })),
    keys: groups.map(({ key }) => key),
    notes: [note, missing > 0 && `${formatCount(missing)} have no value.`],
  });
}
