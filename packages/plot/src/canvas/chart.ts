import { frame, gridY, type Markish, type ScaleOptions } from "@observablehq/plot";
import { type Axis, projection } from "./axis.js";
import { type FigureOptions, figure, figureSize, type Surround } from "./figure.js";
import { drawMarks, element, FONT, INK, SMALL, SMALL_FONT, text } from "./svg.js";
import { shorten, textWidth } from "./text.js";
import type { Interval } from "./values.js";

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** Where a chart's values fall, in pixels. */
export interface Frame extends Box {
  x(value: number): number;
  y(value: number): number;
}

/** @internal */
export interface Chart extends Omit<Surround, "description"> {
  readonly x: Axis;
  readonly y: Axis;
  readonly marks: readonly Markish[];
  /** Markup to lay over the marks. */
  overlay?(frame: Frame): string;
  /** Unless the options give one. */
  readonly height?: number;
}

const TICK = 4;
/** Between the frame and the ends of the axes, so that no marker touches the frame. */
const INSET = 8;

/**
 * A figure with two named axes, whose margins fit their ticks. A nominal y-axis runs downwards.
 * @internal
 */
export function chart(options: FigureOptions, spec: Chart): string {
  const { x, y } = spec;
  const { width, height: drawn } = figureSize(options, spec.height ?? 280);
  const widest = (axis: Axis) => Math.max(0, ...axis.names.map((n) => textWidth(n, SMALL_FONT)));
  const left = Math.max(52, Math.ceil(widest(y)) + 32);
  const overhang = x.nominal ? 0 : textWidth(x.names.at(-1) ?? "", SMALL_FONT) / 2 - INSET + 2;
  const right = width - Math.ceil(Math.max(12, overhang));
  const xRange: Interval = [left + INSET, right - INSET];
  const toX = projection(x, xRange);
  const pitch = x.ticks.length > 1 ? toX(x.ticks[1]) - toX(x.ticks[0]) : right - left;
  const crowded = widest(x) + 4 > pitch;
  const upright = crowded && x.nominal;
  const height = drawn + (upright ? Math.ceil(widest(x)) - SMALL_FONT : 0);
  const box = { left, right, top: 6, bottom: drawn - 40 };
  const ends: Interval = [box.bottom - INSET, box.top + INSET];
  const yRange: Interval = y.nominal ? [ends[1], ends[0]] : ends;
  const toY = projection(y, yRange);

  const marks = drawMarks({
    width,
    height,
    marginLeft: left,
    marginRight: width - right,
    marginTop: box.top,
    marginBottom: height - box.bottom,
    x: scaleOf(x, xRange),
    y: scaleOf(y, yRange),
    marks: [
      y.nominal ? null : gridY([...y.ticks], { stroke: "#e8e8e8", strokeOpacity: 1 }),
      ...spec.marks,
      frame({ stroke: INK, strokeWidth: 0.8 }),
    ],
  });

  const stride = crowded && !upright ? Math.ceil((widest(x) + 4) / pitch) : 1;
  const below = x.ticks.map((tick, k) => {
    if (k % stride !== 0) return "";
    if (!upright) return text(x.names[k], toX(tick), box.bottom + 13, SMALL);
    const transform = `translate(${toX(tick)},${box.bottom + 7}) rotate(-90)`;
    return text(x.names[k], 0, 0, { ...SMALL, transform, "text-anchor": "end" });
  });
  const beside = y.ticks.map((tick, k) =>
    text(y.names[k], left - 7, toY(tick), { ...SMALL, "text-anchor": "end" }),
  );
  const strokes = [
    ...x.ticks.map((tick) => `M${toX(tick)} ${box.bottom}v${TICK}`),
    ...y.ticks.map((tick) => `M${left} ${toY(tick)}h${-TICK}`),
  ];
  const axes = [
    element("path", { d: strokes.join(""), stroke: INK, "stroke-width": 0.8 }),
    ...below,
    ...beside,
    text(shorten(x.label, right - left + 16, FONT), (left + right) / 2, height - 10),
    text(shorten(y.label, box.bottom, FONT), 0, 0, {
      transform: `translate(11,${(box.top + box.bottom) / 2}) rotate(-90)`,
    }),
  ];
  const drawing =
    marks +
    element("g", { "text-anchor": "middle" }, axes.join("")) +
    (spec.overlay?.({ ...box, x: toX, y: toY }) ?? "");
  const description = `${y.label} against ${x.label}`;
  return figure(drawing, { width, height }, { ...spec, description }, options);
}

function scaleOf(axis: Axis, range: Interval): ScaleOptions & { axis: null } {
  return { type: axis.log ? "log" : "linear", domain: axis.domain, range, axis: null };
}
