import { expect, it } from "vitest";
import { workspace } from "./ks.js";

const { ks, json } = workspace({
  "net.csv": "source,target,weight,length\na,b,1,30\nb,c,2,70\nc,a,1,110\nc,d,1,50\n",
  "experiment.yaml": `
network: net.csv
directed: false
frequencies: normal:10Hz,0.1Hz
coupling: 5
speed: { from: 10m/s, to: 20m/s, count: 2 }
startFrequency: 9Hz
tuning: exact
target: random:0.4
duration: 1
`,
});

it("sweeps speeds as tune and simulate repeat them with the run's seed", () => {
  const sweep = ["sweep", "experiment.yaml", "--out", "out", "--workers", "1"];
  expect(ks(sweep).stdout).toMatch(/speed +tuning.*\n +10m\/s +exact.*\n +20m\/s +exact/);
  for (const { speed, costMean, orderMean } of json(sweep).summary) {
    const system = [
      ...["net.csv", "--undirected", "--frequencies", "normal:10Hz,0.1Hz", "--coupling", "5"],
      ...["--speed", speed, "--start-frequency", "9Hz", "--seed", "1236895569"],
    ];
    const tuning = json(["tune", ...system, "--target", "random:0.4", "--out", "lags.csv"]);
    expect(costMean).toBeCloseTo(tuning.cost.value, 12);
    const run = json(["simulate", ...system, "--lags", "lags.csv", "--duration", "1"]);
    expect(orderMean).toBeCloseTo(run.meanOrder, 12);
  }
});
