import { expect, it } from "vitest";
import { pointOf } from "../src/grid.js";
import { prepare } from "../src/run/prepare.js";
import { Scenes } from "../src/run/scenes.js";
import { watchedHost } from "../src/run/watched-host.js";
import { scratch } from "./helpers.js";

const rows = Array.from({ length: 800 }, (_, k) =>
  [0, 0.3, -0.4].map((phase) => Math.sin(k + phase)),
);
const EXPERIMENT = { network: "ring:3", tuning: "exact", sampling: 1, band: [0.1, 0.2] };

it("takes a target from signals beside others, and watches their file", async () => {
  const directory = scratch({ "eeg.csv": rows.join("\n") });
  const target = ["sync", "signals:eeg.csv"];
  const { plan, noteCodes } = await prepare({ ...EXPERIMENT, target }, directory);
  expect([noteCodes, Object.keys(plan.inputs)]).toEqual([["coherence"], ["eeg.csv"]]);
  const scenes = new Scenes(
    plan.settings,
    watchedHost(directory, () => {}),
  );
  const scene = await scenes.of(pointOf(plan.settings, 1), 1);
  expect([...scene.targetAt()]).toEqual([0, expect.closeTo(0.3, 2), expect.closeTo(-0.4, 2)]);
});

it("has one spelling of a band, and notes one without signals", async () => {
  const [a, b] = await Promise.all(
    [EXPERIMENT, { ...EXPERIMENT, band: "0.1, 0.2" }].map((one) => prepare(one)),
  );
  expect(a.plan.settings).toEqual(b.plan.settings);
  expect(a.noteCodes).toEqual(["unused-sampling"]);
});
