import type { Mode } from "@ks/tuning";
import { dot, line, ruleX } from "@observablehq/plot";
import { drawNames, type NamedSpot } from "../canvas/annotate.js";
import { linearAxis } from "../canvas/axis.js";
import { chart, type Frame } from "../canvas/chart.js";
import { BLUE, GREY, RED } from "../canvas/colors.js";
import type { FigureOptions } from "../canvas/figure.js";
import type { Key } from "../canvas/legend.js";
import { INK } from "../canvas/svg.js";
import { outOf } from "../canvas/text.js";
import { bounds } from "../canvas/values.js";

/** Options of {@link plotModes}. */
export interface ModePlotOptions extends FigureOptions {
  /** Takes time to be in seconds, and gives the frequencies in Hz. */
  readonly inHertz?: boolean;
}

/** Grid operators commonly ask for at least this damping ratio. */
const RATIO = 0.05;
const MOST_DOTS = 500;
const MOST_NAMED = 30;
const DASH = "5 3";

/** Modes in the upper half of the complex plane, numbered in their order. Those right of the axis grow. */
export function plotModes(
  all: readonly Pick<Mode, "growthRate" | "frequency">[],
  options: ModePlotOptions = {},
): string {
  const modes = all.slice(0, MOST_DOTS);
  const unit = options.inHertz ? 2 * Math.PI : 1;
  const rates = Float64Array.from(modes, ({ growthRate }) => growthRate);
  const frequencies = Float64Array.from(modes, ({ frequency }) => frequency / unit);
  const [low, high] = bounds(rates, new Float64Array(1));
  const highest = bounds(frequencies, new Float64Array(1))[1];
  // Where all modes lie on one axis, the other takes its scale from that one.
  const room = (high - low) / 20 || RATIO * highest * unit || 1;
  const x = linearAxis(`Growth rate (per ${options.inHertz ? "second" : "unit of time"})`, [
    low - room,
    high + room,
  ]);
  const y = linearAxis(`Frequency (${options.inHertz ? "Hz" : "rad per unit of time"})`, [
    0,
    highest || (20 * room) / unit,
  ]);

  const slope = (RATIO * unit) / Math.sqrt(1 - RATIO ** 2);
  const top = Math.min(y.domain[1], -x.domain[0] / slope);
  const ray = line(
    [
      [0, 0],
      [-slope * top, top],
    ],
    { stroke: GREY, strokeWidth: 1, strokeDasharray: DASH },
  );
  const points = modes.map((_, k) => [rates[k], frequencies[k]]);
  const radius = modes.length > 200 ? 1.8 : 3.5;
  const grows = rates.some((rate) => rate > 0);
  const keys: Key[] = [];
  if (highest > 0)
    keys.push({ name: `Damping ratio ${100 * RATIO}%`, line: { color: GREY, dash: DASH } });
  if (grows) keys.push({ name: "Growing", marker: { shape: "circle", color: RED, open: false } });

  // Under uniform damping the modes stand in a column, which their numbers keep out of.
  const along = { x: 0, y: highest > 0 ? 1 : 0 };
  const overlay = (frame: Frame) => {
    const spots = points.slice(0, 200).map(([a, b]) => ({ x: frame.x(a), y: frame.y(b), radius }));
    // Modes on the same spot share a name, such as "1–3".
    const named: NamedSpot[] = [];
    for (let first = 0, k = 0; k < Math.min(spots.length, MOST_NAMED); k++) {
      if (k > 0 && Math.hypot(spots[k].x - spots[first].x, spots[k].y - spots[first].y) < 1)
        named.pop();
      else first = k;
      named.push({
        ...spots[first],
        along,
        name: k > first ? `${first + 1}–${k + 1}` : `${k + 1}`,
      });
    }
    return drawNames(named, spots, frame);
  };
  const marks = [
    ruleX([0], { stroke: INK, strokeWidth: 0.8 }),
    highest > 0 ? ray : null,
    dot(points, { r: radius, fill: ([rate]: number[]) => (rate > 0 ? RED : BLUE) }),
  ];
  const notes = [all.length > MOST_DOTS && `The first ${outOf(MOST_DOTS, all.length)} modes.`];
  return chart(options, { x, y, marks, overlay, keys, notes });
}
