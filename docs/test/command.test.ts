import { execFileSync } from "node:child_process";
import { wrapPhase } from "@ks/tuning";
import fc from "fast-check";
import { expect, test } from "vitest";
import { shellWord, spellFlags } from "../playground/command.js";
import { PRESETS } from "../playground/presets.js";
import { verdictOf } from "../playground/verdict.js";
import { AWKWARD_EDGES, answerTo, file, scene } from "./scenes.js";
import { runInShell } from "./shell.js";

const TWO_PARTS = "0 1\n1 2\n2 0\n2 3\n7 8\n";

const DELAYED = PRESETS.find(({ name }) => name === "Delays").scene;

const SCENES = {
  ...Object.fromEntries(
    PRESETS.filter(({ name }) => name !== "Too weak").map(({ name, scene }) => [
      name,
      { ...scene, ignoreDelay: false },
    ]),
  ),
  "linear lags that do not lock": { ...PRESETS[0].scene, method: "linear" },
  "linear lags with a delay": { ...DELAYED, ignoreDelay: false, method: "linear", target: "sync" },
  "a seed and a formula": scene({
    network: "regular:30,4",
    target: "random:0.4",
    cost: "expr:abs(lag)^1.5 * (lag > 0 ? 2 : 1)",
    seed: -7,
  }),
  "dragged phases on a file with text labels": scene({
    network: file("my net's (1).csv", AWKWARD_EDGES),
    target: [-0.3, 0.5, 0, 0.25],
    cost: "l2",
  }),
  "dragged phases on the largest component": scene({
    network: file("-parts.txt", TWO_PARTS),
    reading: { largestComponent: true, directed: false, normalize: "size" },
    target: [0, 0.2, -0.1, 0.4],
    coupling: 8,
  }),
  "files for all, one named like a generator": scene({
    network: file("karate", "0 1 0\n0 0 2\n1 1 0\n"),
    reading: { transpose: true, format: "matrix" },
    frequencies: file("w.txt", "0.1\n0\n-0.2\n"),
    target: file("0.5", "0\n20°\npi/8\n"),
    cost: "max",
  }),
};

test.each(Object.entries(SCENES))("the command repeats the page: %s", async (_, wanted) => {
  const answer = await answerTo(wanted);
  expect(answer.refusal).toBeUndefined();
  const { status, json, table } = runInShell(answer.command.line, answer.command.files);
  expect(json.lags).toEqual([...answer.tuning.lags].map((lag) => lag + 0));
  expect(json.cost).toEqual(answer.tuning.cost);
  expect(table).toBe(Buffer.from(answer.table).toString());
  expect(status).toBe(verdictOf(answer).tone === "bad" ? 3 : 0);
});

test("the command refuses a weak coupling with the page's figure", async () => {
  const { command, refusal } = await answerTo(scene({ coupling: 0.01 }));
  const { error } = runInShell(command.line).json;
  expect(error.minimumCoupling).toBeGreaterThan(0.01);
  expect(error.minimumCoupling).toBe(refusal.weakness.minimumCoupling);
});

test("without tuning, the command simulates the same oscillators", async () => {
  const { command, verification } = await answerTo(scene({ method: "none", coupling: 2 }));
  const { meanFrequencies } = runInShell(command.line).json;
  expect(meanFrequencies[5]).toBeCloseTo(verification.collectiveFrequency, 6);
});

test("lags that ignore the delay miss, as the two commands confirm, and the remedy reaches", async () => {
  const answer = await answerTo(DELAYED);
  const { command, verification, tuning } = answer;
  expect(tuning.lags).toEqual((await answerTo({ ...DELAYED, delay: 0 })).tuning.lags);
  expect(verification.maxError).toBeGreaterThan(0.5);
  const { phases } = runInShell(command.line.replace("\n", " >/dev/null\n")).json;
  for (const [i, phase] of verification.phases.entries())
    expect(wrapPhase(phases[i] - phases[0] - phase)).toBeCloseTo(0, 5);
  const mended = await answerTo(verdictOf(answer).remedy.apply(DELAYED));
  expect(mended.command.line).toContain(`--delays ${DELAYED.delay}`);
  expect(verdictOf(mended).headline).toBe("Target reached");
  expect(mended.verification.fromPresent.reached).toBe(true);
});

test("a delay is refused where it would store too many arcs", async () => {
  const { refusal } = await answerTo(scene({ network: "complete:5000", delay: 0.1 }));
  expect(refusal.message).toMatch(/Set the delay to 0/);
});

test("options are spelt as the page labels them, and a user's text is left alone", () => {
  const message = 'In "`transpose`", use `directed: false`, `dropSelfLoops` or `weight: "none"`.';
  expect(spellFlags(message)).toBe(
    'In "`transpose`", use --undirected, --drop-self-loops or --weight none.',
  );
  expect(spellFlags("Raise `probes: 200`.")).toBe("Raise `probes: 200`.");
});

test("a shell gives back any quoted word as it was", () => {
  const unit = fc.constantFrom(..."a1 '\"\\$`!*?~#&;|<>(){}[]=%^-\n\té");
  const words = fc.sample(fc.string({ unit }), { numRuns: 500, seed: 1 });
  const printed = execFileSync("sh", ["-c", `printf '%s\\0' ${words.map(shellWord).join(" ")}`]);
  expect(printed.toString().split("\0").slice(0, -1)).toEqual(words);
});
