import { paper8 } from "@ks/graph";
import { linearLandscape, symmetric } from "@ks/tuning";
import { expect, it } from "vitest";
import { BLUE, RED } from "../src/canvas/colors.js";
import {
  plotCurves,
  plotLandscape,
  plotModes,
  plotOrder,
  plotPhaseHistory,
  plotPhases,
  plotProfile,
  plotRanking,
  plotScatter,
} from "../src/index.js";
import { markers, named, numbersIn, reader, vertices, words } from "./svg.js";

const about = (points) => points.map((point) => point.map((value) => expect.closeTo(value, 2)));
const count = (length, value) => Array.from({ length }, (_, i) => value(i));

it("draws the symmetric cost where the paper has it", () => {
  const network = paper8();
  const landscape = linearLandscape({ network }, { target: symmetric(0.1), controlLags: [0] });
  const svg = plotLandscape(landscape, { against: { label: "Degree", values: network.strengths } });
  const expected = [...count(2, () => [1, 1 / 3]), ...count(5, () => [2, 0.8 / 3]), [6, 2]];
  expect(markers(svg, BLUE)).toEqual(about(expected));
  expect(words(svg).join(" ")).toContain("Least cost 0.2667: nodes 2, 4, 5, 6 and 7");
  expect(words(svg)).toContain("L1 cost (rad)");
});

it("leaves out and counts infeasible choices", () => {
  const costs = [[1, null, 3]];
  const svg = plotLandscape({ labels: ["0", "1", "2"], controlLags: [0], costs, costName: "l1" });
  expect(markers(svg, BLUE)).toEqual(
    about([
      [0, 1],
      [2, 3],
    ]),
  );
  expect(words(svg)).toContain("1 of 3 choices are infeasible or forbidden.");
});

it("sorts many nodes by cost, or pools them along a quantity", () => {
  const shares = count(2001, (i) => ((i * 7) % 2001) / 2000);
  const landscape = {
    labels: count(2001, String),
    controlLags: [0],
    costs: [shares],
    costName: "x",
  };
  const sorted = vertices(plotLandscape(landscape), BLUE);
  expect(sorted.length).toBeGreaterThan(100);
  for (const [percent, cost] of sorted) expect(cost).toBeCloseTo(percent / 100, 3);
  const against = { label: "x", values: shares.map((share) => 3 * share) };
  const pooled = vertices(plotLandscape(landscape, { against }), BLUE);
  expect(pooled).toHaveLength(40);
  for (const [x, cost] of pooled) expect(cost).toBeCloseTo(x / 3, 3);
});

it("keeps a spike when it thins a long line", () => {
  const order = count(50_000, (k) => (k === 31_234 ? 0.9 : 0.1));
  const points = vertices(plotOrder({ times: count(50_000, (k) => k / 5000), order }), BLUE);
  expect(points.length).toBeLessThan(1100);
  expect(points.filter(([, r]) => r > 0.5)).toEqual(about([[6.2468, 0.9]]));
});

it("measures phases from the reference node", () => {
  const times = [0, 1, 2];
  const phases = times.map((t) => [314 * t + 0.25 * t, 314 * t]);
  const svg = plotPhaseHistory({ times, phases }, { labels: ["a", "b"], reference: "b" });
  expect(vertices(svg, BLUE)).toEqual(about(times.map((t) => [t, 0.25 * t])));
});

it("draws no slip where a locked pair's phases are merely wrapped", () => {
  const times = count(21, (k) => k / 2);
  const phases = times.map((t) => [t + 0.4, t].map((phase) => phase % (2 * Math.PI)));
  const svg = plotPhaseHistory({ times, phases }, { labels: ["a", "b"], reference: "b" });
  expect(vertices(svg, BLUE)).toEqual(about(times.map((t) => [t, 0.4])));
});

it("breaks a phase's line where it passes π", () => {
  const times = count(21, (k) => k / 2);
  const svg = plotPhaseHistory({ times, phases: times.map((t) => [0, t]) });
  const [path] = named(svg, "path").filter(({ parent }) => parent.attributes.stroke === RED);
  expect(path.attributes.d.match(/M/g)).toHaveLength(3);
});

it("shades the unstable part of a family and marks the choice", () => {
  const verdicts = ["unstable", "unstable", "stable", "stable"];
  const svg = plotProfile(
    { collectiveFrequencies: [0, 1, 2, 3], costs: [1, 2, 3, 4], verdicts },
    { tuning: { collectiveFrequency: 2, cost: { name: "l1", value: 3 } } },
  );
  const { x, width } = named(svg, "rect").find((r) => r.attributes.fill === "#fbe9dd").attributes;
  const edges = [+x, +x + +width].map((pixel) => reader(svg)(pixel, 0)[0]);
  expect([edges]).toEqual(about([[0, 1.5]]));
  expect(markers(svg, "#1a1a1a")).toEqual(about([[2, 3]]));
});

it("bridges no gap of a family, and shows a stretch that is one point", () => {
  const profile = {
    collectiveFrequencies: [0, 1, 2, 3, 5, 7, 8],
    costs: [1, 2, 3, 4, 3, 2, 1],
    verdicts: ["stable", "stable", "stable", "stable", "stable", "unstable", "unstable"],
  };
  const ranges = [
    [0, 1],
    [2, 3],
    [5, 5],
    [7, 8],
  ];
  const svg = plotProfile({ ...profile, ranges });
  const along = (pixel) => reader(svg)(+pixel, 0)[0];
  const bands = (fill) =>
    named(svg, "rect")
      .filter(({ attributes: a, parent }) => a.x && (a.fill ?? parent.attributes.fill) === fill)
      .map(({ attributes: { x, width } }) => [along(x), along(+x + +width)]);
  expect(bands("#dbe3ec")).toEqual(
    about([
      [1, 2],
      [3, 5],
      [5, 7],
    ]),
  );
  expect(bands("#fbe9dd")).toEqual(about([[7, 8]]));
  const lines = named(svg, "path")
    .filter(({ parent }) => [BLUE, RED].includes(parent.attributes.stroke))
    .map(({ attributes }) => numbersIn(attributes.d))
    .map((path) => [along(path[0]), along(path.at(-2))]);
  expect(lines).toEqual(about(ranges));
  expect(markers(svg, BLUE)).toEqual(about([[5, 3]]));
  expect(words(svg)).toContain("Target cannot lock");
  expect(plotProfile({ ...profile, ranges: [[0, 8]] })).toBe(plotProfile(profile));
});

it("sets phases anticlockwise from the right, whatever their turn", () => {
  const phases = [0, 1 + 2 * Math.PI, 2, -2.5];
  const svg = plotPhases({ labels: ["a", "b", "c", "d"], phases });
  const [spokes] = named(svg, "path");
  const [x, y] = numbersIn(spokes.attributes.d);
  const angles = named(svg, "path")
    .filter(({ attributes }) => attributes.fill === BLUE)
    .map(({ left, top }) => Math.atan2(y + spokes.top - top, left - x));
  expect([angles]).toEqual(about([[0, 1, 2, -2.5]]));
});

it("gives the distance from the target the short way round", () => {
  const svg = plotPhases({ labels: ["a", "b"], target: [0, 3.1], phases: [0, -3.1] });
  expect(words(svg)).toContain("Largest distance from the target: 0.083 rad.");
});

it("counts nodes in bars where their marks would overlap", () => {
  const svg = plotPhases({ labels: count(68, String), phases: count(68, (i) => (i < 40 ? 0 : 2)) });
  expect(words(svg)).toContain("Bars count nodes by phase. The longest holds 40.");
});

it("sorts a curve by x", () => {
  const svg = plotCurves([{ x: [2, 0, 1], y: [4, 0, 1] }], { xLabel: "x", yLabel: "y" });
  expect(vertices(svg, BLUE)).toEqual(
    about([
      [0, 0],
      [1, 1],
      [2, 4],
    ]),
  );
});

it("does not magnify a negligible spread if told what the axis must reach", () => {
  const x = { label: "x", values: [-1, 1] };
  const y = { label: "y", values: [0.5, 0.5 + 1e-7] };
  const svg = plotScatter({ labels: ["a", "b"], x, y }, { yIncludes: x.values });
  const [a, b] = named(svg, "circle").map(({ attributes }) => attributes.cy);
  expect(Number(a) - Number(b)).toBe(0);
});

it("ranks the highest first", () => {
  const svg = plotRanking({ labels: [..."abcde"], scores: [1, 5, null, 4, 2] }, { count: 3 });
  expect(words(svg).filter((word) => /^[a-e]$/.test(word))).toEqual(["b", "d", "e"]);
});

it("draws modes where they lie in the complex plane, and the growing ones in red", () => {
  const modes = [
    [0.25, 2],
    [-1, 0],
    [-1, 0],
  ].map(([growthRate, hertz]) => ({ growthRate, frequency: 2 * Math.PI * hertz }));
  const svg = plotModes(modes, { inHertz: true });
  const dots = named(svg, "circle").map(({ left, top, attributes: { cx, cy } }) =>
    reader(svg)(left + Number(cx), top + Number(cy)),
  );
  expect(dots).toEqual(
    about([
      [0.25, 2],
      [-1, 0],
      [-1, 0],
    ]),
  );
  expect(named(svg, "circle").map(({ attributes }) => attributes.fill)).toEqual([RED, BLUE, BLUE]);
  expect(words(svg)).toEqual(expect.arrayContaining(["2–3", "Frequency (Hz)"]));
});
