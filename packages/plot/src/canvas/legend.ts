import { range } from "d3-array";
import { projection, valueAt } from "./axis.js";
import { BLUE, type ColorScale } from "./colors.js";
import { element, INK, SMALL, SMALL_FONT, text, translate } from "./svg.js";
import { formatCount, shorten, textWidth } from "./text.js";

/** Outlines of radius 1. They tell series apart where colour cannot, as in print. */
const OUTLINES = {
  circle: "M1 0A1 1 0 1 1 -1 0A1 1 0 1 1 1 0Z",
  square: "M-0.9 -0.9H0.9V0.9H-0.9Z",
  triangle: "M0 -1.3L1.15 0.8H-1.15Z",
  diamond: "M0 -1.3L1.3 0L0 1.3L-1.3 0Z",
  wedge: "M0 1.3L1.15 -0.8H-1.15Z",
  cross: "M-1 -1L1 1M-1 1L1 -1",
};

export interface Marker {
  readonly shape: keyof typeof OUTLINES;
  readonly color: string;
  readonly open?: boolean;
}

export const RING: Marker = { shape: "circle", color: INK, open: true };
export const DOT: Marker = { shape: "circle", color: BLUE };

export function marker(style: Marker, x: number, y: number, radius: number): string {
  const d = OUTLINES[style.shape].replace(/A1 1 0 1 1 |-?[\d.]+/g, (part) =>
    part[0] === "A" ? `A${radius} ${radius} 0 1 1 ` : String(Number(part) * radius),
  );
  const paint = style.open
    ? { fill: "none", stroke: style.color, "stroke-width": Math.min(1.5, radius / 3) }
    : { fill: style.color };
  return element("path", { d, transform: `translate(${x},${y})`, ...paint });
}

/** One entry of a legend. Its sample is whichever of a patch, a line and a marker it has. */
export interface Key {
  readonly name: string;
  readonly patch?: string;
  readonly line?: { readonly color: string; readonly dash?: string; readonly width?: number };
  readonly marker?: Marker;
}

/** Markup that starts at y = 0, and the room that it takes. */
export interface Block {
  readonly markup: string;
  readonly height: number;
}

const ROW = 17;
const GAP = 12;
const MOST_KEYS = 24;

/** Keys in centred rows. */
export function keyRows(keys: readonly Key[], width: number): Block {
  const hidden = keys.length - MOST_KEYS;
  const shown = keys.slice(0, MOST_KEYS);
  if (hidden > 0) shown.push({ name: `and ${formatCount(hidden)} more` });
  const items = shown.map((key) => {
    const indent = key.line || key.patch ? 26 : key.marker ? 16 : 0;
    const name = shorten(key.name, width - indent - 2 * GAP, SMALL_FONT);
    const markup = sample(key, indent - 4) + text(name, indent, 0, SMALL);
    return { markup, width: indent + textWidth(name, SMALL_FONT) + GAP };
  });
  // The narrowest rows that are no more in number, so that no key is left by itself.
  let rows = fill(items, width);
  for (let room = width; room > width / 2; room -= 10) {
    const narrower = fill(items, room);
    if (narrower.length === rows.length) rows = narrower;
  }
  const placed = rows.map((row, k) =>
    translate((width - row.width + GAP) / 2, (k + 0.5) * ROW, row.markup),
  );
  return { markup: placed.join(""), height: rows.length * ROW };
}

interface Row {
  markup: string;
  width: number;
}

function fill(items: readonly Row[], room: number): Row[] {
  const rows: Row[] = [];
  for (const item of items) {
    if ((rows.at(-1)?.width ?? room) + item.width > room) rows.push({ markup: "", width: 0 });
    const row = rows[rows.length - 1];
    row.markup += translate(row.width, 0, item.markup);
    row.width += item.width;
  }
  return rows;
}

function sample({ patch, line, marker: point }: Key, width: number): string {
  const parts: string[] = [];
  if (patch) parts.push(element("rect", { y: -5, width, height: 10, fill: patch }));
  if (line) {
    const stroke = { stroke: line.color, "stroke-width": line.width ?? 1.5 };
    parts.push(element("path", { d: `M0 0H${width}`, ...stroke, "stroke-dasharray": line.dash }));
  }
  if (point) parts.push(marker(point, width / 2, 0, point.open ? 4.5 : 3.5));
  return parts.join("");
}

const STRIPES = 80;

/** A bar of colour with its ticks and name. It is made of stripes, as a gradient would need an id. */
export function colorBar({ axis, color }: ColorScale, width: number): Block {
  const length = Math.min(260, width - 80);
  const left = (width - length) / 2;
  const stripes = range(STRIPES).map((k) =>
    element("rect", {
      x: left + (k * length) / STRIPES,
      y: 4,
      // Each runs on under the next, so that no seam shows.
      width: (Math.min(2, STRIPES - k) * length) / STRIPES,
      height: 10,
      fill: color(valueAt(axis, (k + 0.5) / STRIPES)),
    }),
  );
  const x = projection(axis, [left, left + length]);
  const widest = Math.max(...axis.names.map((name) => textWidth(name, SMALL_FONT)));
  const last = axis.ticks.length - 1;
  const crowded = (widest + 6) * last > length;
  const named = range(last + 1).filter(
    (k) => !crowded || k % last === 0 || (axis.ticks[k] === 0 && 2 * k === last),
  );
  const outline = `M${left} 4h${length}v10H${left}Z${axis.ticks.map((t) => `M${x(t)} 14v4`).join("")}`;
  const parts = [
    ...stripes,
    element("path", { d: outline, fill: "none", stroke: INK, "stroke-width": 0.6 }),
    ...named.map((k) => text(axis.names[k], x(axis.ticks[k]), 26, SMALL)),
    text(shorten(axis.label, width - 16, 12), width / 2, 42),
  ];
  return { markup: element("g", { "text-anchor": "middle" }, parts.join("")), height: 52 };
}
