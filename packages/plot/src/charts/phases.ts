import { range } from "d3-array";
import { drawNames, type NamedSpot, type Spot } from "../canvas/annotate.js";
import { RED } from "../canvas/colors.js";
import { type FigureOptions, figure, figureSize } from "../canvas/figure.js";
import { DOT, type Key, marker, RING } from "../canvas/legend.js";
import { element, INK, type Size } from "../canvas/svg.js";
import { formatCount, formatNumber, outOf, textWidth } from "../canvas/text.js";
import {
  binOf,
  bounds,
  numbers,
  present,
  reach,
  type Values,
  wrapAngle,
} from "../canvas/values.js";
import { createDial, type Dial } from "./dial.js";

/** Phases in radians, relative to one reference node. Give either or both. */
export interface PhasePattern {
  readonly labels: readonly string[];
  readonly target?: Values | null;
  /** Those reached. */
  readonly phases?: Values | null;
}

interface Drawn {
  readonly markup: string;
  readonly keys: Key[];
  readonly note: string | false;
}

const MOST_DOTS = 120;
const MOST_NAMED = 16;

/** Phases on a circle, target against reached. Where the nodes have no room, a histogram around it. */
export function plotPhases(pattern: PhasePattern, options: FigureOptions = {}): string {
  const { labels } = pattern;
  const [target, phases] = [pattern.target, pattern.phases].map((values) =>
    values ? numbers(values, labels.length, "phases, one per node").map(wrapAngle) : undefined,
  );
  const anchors = target ?? phases;
  if (!anchors) throw new TypeError("There is nothing to draw. Give a target, phases or both.");
  const size = figureSize(options, 340);
  const dial = createDial(size, reach(target ?? [], phases ?? []));
  const misses = target && phases?.map((phase, i) => wrapAngle(phase - target[i]));
  const { markup, keys, note } =
    (labels.length <= MOST_DOTS && dots(dial, size, labels, anchors, { target, phases })) ||
    rose(dial, { target, phases });
  const missing = labels.length - present(anchors, phases ?? anchors).length;
  const surround = {
    description: `The phases of ${formatCount(labels.length)} nodes on a circle`,
    keys,
    notes: [
      misses !== undefined &&
        missing < labels.length &&
        `Largest distance from the target: ${formatNumber(reach(misses), 2)} rad.`,
      note,
      missing > 0 && `Without a phase: ${outOf(missing, labels.length)} nodes.`,
    ],
  };
  return figure(dial.face + markup, size, surround, options);
}

type Pair = Partial<Record<"target" | "phases", Float64Array>>;

/** A ring for each target and a dot for each phase reached, joined along their circle, if they fit. */
function dots(
  dial: Dial,
  size: Size,
  labels: readonly string[],
  anchors: Float64Array,
  { target, phases }: Pair,
): Drawn | undefined {
  const named = labels.length <= MOST_NAMED;
  const radius = named ? 5.5 : labels.length <= 40 ? 4 : 3;
  const step = 2 * radius + (named ? 6 : 1.5);
  const outer = dial.radius - radius - 5;
  const nodes = present(anchors);
  const gap = (2 * radius + 2) / (0.75 * outer * dial.zoom);
  const near = (i: number, j: number) => Math.abs(wrapAngle(anchors[i] - anchors[j])) < gap;
  const levels = stack(nodes, near);
  // A deep pile closes up, so that it stays clear of the centre.
  const pitch = Math.min(step, (0.8 * outer) / Math.max(1, ...levels));
  if (pitch < 2 * radius + 1) return undefined;
  const piled = levels.some((level) => level > 0);
  const parts = { arcs: "", markers: "" };
  const spots: NamedSpot[] = [];
  const others: Spot[] = [];
  nodes.forEach((i, k) => {
    const distance = outer - levels[k] * pitch;
    const anchor = dial.at(anchors[i], distance);
    const angle = dial.zoom * anchors[i];
    const along = { x: Math.cos(angle), y: -Math.sin(angle) };
    const inPile = nodes.some((j, m) => j !== i && levels[m] !== levels[k] && near(i, j));
    const spot = { ...anchor, radius, name: labels[i], along: inPile ? along : undefined };
    // A name that runs along a pile could belong to any node of it.
    const clear = !inPile || textWidth(labels[i], 10) * Math.abs(along.x) < pitch - 2;
    if (clear) spots.push(spot);
    else others.push(spot);
    if (target) parts.markers += marker(RING, anchor.x, anchor.y, radius);
    if (!phases || Number.isNaN(phases[i])) return;
    const { x, y } = dial.at(phases[i], distance);
    others.push({ x, y, radius: 0.7 * radius });
    parts.markers += marker(DOT, x, y, (target ? 0.62 : 0.85) * radius);
    if (Math.hypot(x - anchor.x, y - anchor.y) > radius) {
      parts.arcs += `M${dial.arc(anchors[i], anchors[i] + wrapAngle(phases[i] - anchors[i]), distance)}`;
    }
  });
  const keys: Key[] = target ? [{ name: "Target", marker: RING }] : [];
  if (target && phases) keys.push({ name: "Reached", marker: DOT });
  if (parts.arcs) keys.push({ name: "Miss", line: { color: RED, width: 1 } });
  const page = { left: 0, top: 0, right: size.width, bottom: size.height };
  // Names stay inside the rim, where no tick is.
  const rim = range(-dial.limit, dial.limit, dial.limit / 90).map((phase) => ({
    ...dial.at(phase, dial.radius + 2),
    radius: 2,
  }));
  return {
    markup:
      (parts.arcs &&
        element("path", { d: parts.arcs, fill: "none", stroke: RED, "stroke-width": 0.9 })) +
      parts.markers +
      (named ? drawNames(spots, [...spots, ...others, ...rim], page) : ""),
    keys,
    note: piled && "Nodes of like phase pile inwards.",
  };
}

/** For each node, the first level inwards from the rim with no other near it. */
function stack(nodes: readonly number[], near: (i: number, j: number) => boolean): number[] {
  const levels: number[][] = [];
  return nodes.map((i) => {
    const free = levels.findIndex((taken) => !taken.some((j) => near(i, j)));
    const level = free < 0 ? levels.push([]) - 1 : free;
    levels[level].push(i);
    return level;
  });
}

/** Bars that stand on an inner circle, as long as the number of nodes in their sector. */
function rose(dial: Dial, { target, phases }: Pair): Drawn {
  const sectors = dial.zoom === 1 ? 72 : 31;
  const width = (2 * dial.limit) / sectors;
  // On the whole circle, zero and the quarters are the middles of sectors.
  const start = -dial.limit + (dial.zoom === 1 ? width / 2 : 0);
  const sectorOf = (phase: number) =>
    binOf(phase < start ? dial.limit : phase, [start, start + 2 * dial.limit], sectors);
  const [wanted, reached] = [target, phases].map((values) => {
    const counts = new Float64Array(values ? sectors : 0);
    for (const phase of values ?? []) if (!Number.isNaN(phase)) counts[sectorOf(phase)]++;
    return counts;
  });
  const most = bounds([1], wanted, reached)[1];
  const base = 0.35 * dial.radius;
  const bars = (counts: Float64Array) =>
    Array.from(counts, (count, k) => {
      const [from, to] = [start + k * width, start + (k + 1) * width];
      const tip = base + (count / most) * (dial.radius - base - 5);
      return count > 0 ? `M${dial.arc(from, to, base)}L${dial.arc(to, from, tip)}Z` : "";
    }).join("");
  const layer = (counts: Float64Array, fill: string, stroke: string) =>
    counts.length > 0
      ? element("path", { d: bars(counts), fill, stroke, "stroke-width": 0.7 })
      : "";
  const fill = "#7fb8d8";
  const keys: Key[] = target ? [{ name: "Target", line: { color: INK, width: 1 } }] : [];
  if (target && phases) keys.push({ name: "Reached", patch: fill });
  return {
    markup: layer(reached, fill, fill) + layer(wanted, "none", INK),
    keys,
    note: `Bars count nodes by phase. The longest holds ${formatCount(most)}.`,
  };
}
