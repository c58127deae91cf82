import { range } from "d3-array";
import { LEAST_PHASE, linearAxis } from "../canvas/axis.js";
import { element, INK, type Size, SMALL, text } from "../canvas/svg.js";
import { TURN } from "../canvas/values.js";

/** A circle of phases, or a magnified slice of one. Zero is to the right, and phase runs anticlockwise. */
export interface Dial {
  /** Of the rim, in pixels. */
  readonly radius: number;
  /** Angle on the page per radian of phase. */
  readonly zoom: number;
  /** It shows the phases within this of zero. */
  readonly limit: number;
  /** Its rim, spokes and ticks. */
  readonly face: string;
  at(phase: number, radius: number): { x: number; y: number };
  /** Path commands that follow a circle from one phase to another, less than half a turn away. */
  arc(from: number, to: number, radius: number): string;
}

/** Patterns within this of zero, in radians, get a slice. */
const NARROW = 0.5;
/** Half the angle of a slice on the page. */
const SLICE = 0.62;
const EIGHTHS = ["0", "π/4", "π/2", "3π/4", "±π", "−3π/4", "−π/2", "−π/4"];

/** `widest` is the largest size of a phase to show. Synchrony has nothing to magnify. */
export function createDial({ width, height }: Size, widest: number): Dial {
  const sliced = widest >= LEAST_PHASE && widest <= NARROW;
  const axis = linearAxis("", [-widest * 1.02, widest * 1.02], 5);
  const ticks = sliced ? axis.ticks : range(8).map((k) => (k * TURN) / 8);
  const limit = sliced ? axis.domain[1] : Math.PI;
  const zoom = sliced ? SLICE / limit : 1;
  const half = (height - 20) / 2;
  const radius = sliced
    ? Math.min(width - 90, (half - 20) / Math.sin(SLICE))
    : Math.min(width / 2 - 44, half - 24);
  const left = sliced ? (width - radius - 40) / 2 : width / 2;
  const at = (phase: number, distance: number) => ({
    x: left + distance * Math.cos(zoom * phase),
    y: half - distance * Math.sin(zoom * phase),
  });
  const point = (phase: number, distance: number) => Object.values(at(phase, distance)).join(" ");
  const arc = (from: number, to: number, distance: number) =>
    `${point(from, distance)}A${distance} ${distance} 0 0 ${to > from ? 0 : 1} ${point(to, distance)}`;

  const spokes = ticks.map((tick) => `M${point(0, 0)}L${point(tick, radius)}`);
  const rim = [
    `M${arc(-limit, 0, radius)}M${arc(0, limit, radius)}`,
    ...ticks.map((tick) => `M${point(tick, radius)}L${point(tick, radius + 4)}`),
  ];
  const names = ticks.map((tick, k) => {
    const across = Math.cos(zoom * tick);
    const { x, y } = at(tick, radius + (Math.abs(across) < 0.1 ? 13 : 9));
    const anchor = Math.abs(across) < 0.1 ? "middle" : across > 0 ? "start" : "end";
    return text((sliced ? axis.names : EIGHTHS)[k], x, y, { ...SMALL, "text-anchor": anchor });
  });
  const label = sliced ? "Phase (rad), on a magnified slice of the circle" : "Phase (rad)";
  const face = [
    element("path", { d: spokes.join(""), stroke: "#e0e0e0" }),
    element("path", { d: rim.join(""), fill: "none", stroke: INK, "stroke-width": 0.8 }),
    ...names,
    text(label, width / 2, height - 10, { "text-anchor": "middle" }),
  ];
  return { radius, zoom, limit, face: face.join(""), at, arc };
}
