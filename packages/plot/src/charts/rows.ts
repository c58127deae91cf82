// Charts with a named row for each thing.
import { dot, rect, ruleX, ruleY } from "@observablehq/plot";
import { range } from "d3-array";
import { drawMarked, type MarkedNodes, markedGroups } from "../canvas/annotate.js";
import { linearAxis, nominalAxis } from "../canvas/axis.js";
import { type Chart, chart } from "../canvas/chart.js";
import { BLUE, GREY } from "../canvas/colors.js";
import { type FigureOptions, figureSize } from "../canvas/figure.js";
import { DOT, RING } from "../canvas/legend.js";
import { INK } from "../canvas/svg.js";
import { formatNumber, outOf } from "../canvas/text.js";
import { bounds, numbers, present, reach, type Values } from "../canvas/values.js";
import { changeCloud } from "./scatter.js";

const ROW = 15;
const MOST_ROWS = 24;

function rowChart(
  options: FigureOptions,
  name: string,
  labels: readonly string[],
  spec: Omit<Chart, "y">,
): string {
  const { width, height } = figureSize(options, 62 + Math.max(60, ROW * labels.length));
  const y = nominalAxis(name, labels, Math.floor((height - 62) / 12), 0.36 * width);
  return chart(options, { ...spec, y, height });
}

/** A score for each node. */
export interface Ranking {
  readonly labels: readonly string[];
  readonly scores: Values;
}

/** Options of {@link plotRanking}. */
export interface RankingOptions extends FigureOptions {
  /** The name and unit of the scores. `Score` by default. */
  readonly label?: string;
  /** How many of the highest to show, up to 200. 20 by default. */
  readonly count?: number;
  readonly marked?: readonly MarkedNodes[];
}

/** The nodes with the highest scores, as bars. */
export function plotRanking(ranking: Ranking, options: RankingOptions = {}): string {
  const { labels } = ranking;
  const { label = "Score", count = 20 } = options;
  if (!(Number.isInteger(count) && count >= 1 && count <= 200)) {
    throw new RangeError(
      `A ranking cannot show ${count} nodes. Give a whole number from 1 to 200.`,
    );
  }
  const scores = numbers(ranking.scores, labels.length, "scores, one per node");
  const known = present(scores);
  const least =
    Float64Array.from(known, (i) => scores[i])
      .sort()
      .at(-Math.min(count, known.length)) ?? 0;
  const top = known
    .filter((i) => scores[i] >= least)
    .sort((a, b) => scores[b] - scores[a])
    .slice(0, count);
  const names = top.map((i) => labels[i]);
  markedGroups(labels, options.marked);
  const groups = markedGroups(
    names,
    options.marked?.map((group) => ({
      ...group,
      nodes: group.nodes.filter((node) => names.includes(node)),
    })),
  );
  const values = top.map((i) => scores[i]);
  const [low, high] = bounds([0], values);
  const missing = labels.length - known.length;
  return rowChart(options, "Node", names, {
    x: linearAxis(label, [low, high + (groups.length > 0 ? 0.04 * (high - low) : 0)], 4),
    marks: [
      rect(values, {
        x1: 0,
        x2: values,
        y1: (_, k) => k - 0.36,
        y2: (_, k) => k + 0.36,
        fill: BLUE,
      }),
    ],
    overlay: ({ x, y }) =>
      drawMarked(groups, (k) => ({ x: x(Math.max(0, values[k])) + 8, y: y(k), radius: 4 })),
    keys: groups.map(({ key }) => key),
    notes: [
      top.length < known.length && `The highest ${outOf(top.length, known.length)} nodes.`,
      missing > 0 && `Not ranked, for lack of a score: ${outOf(missing, labels.length)}.`,
    ],
  });
}

/** Values of nodes or edges, before and after tuning. */
export interface Change {
  /** A name for each, such as `a–b` for an edge. Without them, after is drawn against before. */
  readonly labels?: readonly string[];
  readonly before: Values;
  readonly after: Values;
}

/** Options of {@link plotChange}. */
export interface ChangeOptions extends FigureOptions {
  /** The name and unit of the values, such as `Weight`. */
  readonly label: string;
  /** What has the values. `Node` by default. */
  readonly item?: string;
}

/** Before and after: a row each for up to 24 values, and otherwise one against the other. */
export function plotChange(change: Change, options: ChangeOptions): string {
  const { labels } = change;
  const { label, item = "Node" } = options;
  const size = labels?.length ?? change.before.length;
  const before = numbers(change.before, size, "values before");
  const after = numbers(change.after, size, "values after");
  const rounding = 1e-12 * reach(before, after);
  const changed = before.filter((value, i) => Math.abs(after[i] - value) > rounding).length;
  const note = changed < size && `${outOf(changed, size)} changed.`;
  if (!labels || size > MOST_ROWS) return changeCloud(before, after, label, note, options);
  const y = range(size);
  return rowChart(options, item, labels, {
    x: linearAxis(label, bounds(before, after), 4),
    marks: [
      ruleY(y, { x1: before, x2: after, stroke: GREY, strokeWidth: 1.5 }),
      dot(y, { x: before, y, r: 4.5, stroke: INK, strokeWidth: 1.2, fill: "#fff" }),
      dot(y, { x: after, y, r: 3, fill: BLUE }),
    ],
    keys: [
      { name: "Before", marker: RING },
      { name: "After", marker: DOT },
    ],
    notes: [note],
  });
}

/** A share from 0 to 1, with the ends of its confidence interval. */
export interface Share {
  readonly name: string;
  readonly share: number;
  readonly low: number;
  readonly high: number;
}

/** Options of {@link plotShares}. */
export interface SharesOptions extends FigureOptions {
  /** What the shares are of. `Share` by default. */
  readonly label?: string;
  /** The level of the intervals. 0.95 by default. */
  readonly confidence?: number;
}

/** Shares with their confidence intervals, in per cent. */
export function plotShares(shares: readonly Share[], options: SharesOptions = {}): string {
  const { label = "Share", confidence = 0.95 } = options;
  const bad = shares.find(
    ({ share, low, high }) => !(low >= 0 && low <= share && share <= high && high <= 1),
  );
  if (bad) {
    throw new RangeError(
      `The share ${bad.share} has the interval ${bad.low} to ${bad.high}. Give 0 ≤ low ≤ share ≤ high ≤ 1.`,
    );
  }
  const names = shares.map(({ name }) => name);
  const y = range(shares.length);
  const [x, x1, x2] = (["share", "low", "high"] as const).map((key) =>
    shares.map((one) => 100 * one[key]),
  );
  const caps = (ends: number[]) =>
    ruleX(ends, { y1: (_, k) => k - 0.12, y2: (_, k) => k + 0.12, stroke: INK, strokeWidth: 1.2 });
  const percent = (values: number[]) => `${formatNumber(values[0], 4)}%`;
  return rowChart(options, "Case", names, {
    x: linearAxis(`${label} (%)`, [0, 100]),
    marks: [
      ruleY(y, { x1, x2, stroke: INK, strokeWidth: 1.2 }),
      caps(x1),
      caps(x2),
      dot(y, { x, y, r: 4, fill: BLUE }),
    ],
    keys: [
      { name: "Estimate", marker: DOT },
      { name: `${formatNumber(100 * confidence, 6)}% confidence interval`, line: { color: INK } },
    ],
    notes: [
      shares.length === 1 &&
        `${percent(x)}, with an interval from ${percent(x1)} to ${percent(x2)}.`,
    ],
  });
}
