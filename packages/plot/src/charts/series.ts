import { areaY, line, type Markish, ruleX } from "@observablehq/plot";
import { greatest, group, least, range } from "d3-array";
import type { Frame } from "../canvas/chart.js";
import { PALETTE } from "../canvas/colors.js";
import { type Key, type Marker, marker } from "../canvas/legend.js";
import { binOf, present } from "../canvas/values.js";

/** Checked numbers to draw, in the order in which a line joins them. NaN leaves a gap. */
export interface Series {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly band?: readonly [low: Float64Array, high: Float64Array];
  readonly line?: Key["line"];
  readonly marker?: Marker;
}

const SHAPES = ["circle", "square", "triangle", "diamond", "wedge"] as const;
const DASHES = [undefined, "6 3", "2 2.5", "8 2.5 2 2.5"];

/** The k-th series differs from the others in colour, dashes and marker. */
export function seriesStyle(k: number, color = PALETTE[k % PALETTE.length]) {
  // Later series are open, and start past the circle, which rings a choice.
  const open = k >= SHAPES.length;
  return {
    line: { color, dash: DASHES[k % DASHES.length] },
    marker: { color, shape: SHAPES[(k + Number(open)) % SHAPES.length], open },
  };
}

/** A line has no more detail than this many columns of the page can show. */
const COLUMNS = 500;

/** The indices that keep a line's look: in each column its least, its largest and any gap. */
function thinned(y: Float64Array): number[] {
  if (y.length <= 2 * COLUMNS) return range(y.length);
  const columns = group(range(y.length), (i) => binOf(i, [0, y.length], COLUMNS));
  const kept = [...columns.values()].flatMap((column) => [
    least(column, (i) => y[i]) ?? 0,
    greatest(column, (i) => y[i]) ?? 0,
    column.findLast((i) => Number.isNaN(y[i])) ?? 0,
  ]);
  return [...new Set([0, y.length - 1, ...kept])].sort((a, b) => a - b);
}

/** Bands first, so that none covers a line. */
export function seriesMarks(all: readonly Series[]): Markish[] {
  const at = (list: Float64Array) => (i: number) => list[i];
  const bands = all.map(({ x, y, band, line: style, marker: point }) => {
    if (!band) return null;
    const color = (style ?? point)?.color;
    const [y1, y2] = band.map(at);
    const channels = { x: at(x), y1, y2 };
    if (y.length === 1) return ruleX([0], { ...channels, stroke: color });
    return areaY(thinned(y), { ...channels, fill: color, fillOpacity: 0.16 });
  });
  const lines = all.map(
    ({ x, y, line: style }) =>
      style &&
      line(thinned(y), {
        x: at(x),
        y: at(y),
        stroke: style.color,
        strokeWidth: style.width ?? 1.5,
        strokeDasharray: style.dash,
        strokeLinecap: style.dash ? "butt" : "round",
      }),
  );
  return [...bands, ...lines];
}

export function seriesMarkers(all: readonly Series[], frame: Frame, radius = 3): string {
  const drawn = all.flatMap(({ x, y, marker: style }) =>
    style ? present(x, y).map((i) => marker(style, frame.x(x[i]), frame.y(y[i]), radius)) : [],
  );
  return drawn.join("");
}

/** The lists in the order of the first, without the places where that has no value. */
export function sortedBy(x: Float64Array): (list: Float64Array) => Float64Array {
  const order = present(x).sort((a, b) => x[a] - x[b]);
  return (list) => Float64Array.from(order, (i) => list[i]);
}
