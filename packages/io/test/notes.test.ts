import { expect, test } from "vitest";
import {
  attributeValues,
  readLabels,
  readNetwork,
  readNodeGroups,
  readNodeValues,
} from "../src/index.js";

test("each note has its code, in the same place", async () => {
  const { notes, noteCodes } = await readNetwork("a b\na b\nb b");
  expect(noteCodes).toEqual(["no-direction", "repeated-edges", "self-loops"]);
  expect(notes[2]).toBe("Kept 1 self-loop; `dropSelfLoops` removes loops.");
});

test("every reader notes an option that it does not know", async () => {
  const stray = { colour: "red" };
  const file = await readNetwork(
    "graph [ node [ id 0 x 1 ] node [ id 1 x 2 ] edge [ source 0 target 1 ] ]",
    stray,
  );
  const results = [
    file,
    attributeValues(file, "x", stray),
    await readLabels("a\nb\n", stray),
    await readNodeValues("1\n2\n", { ...stray, labels: ["a", "b"] }),
    await readNodeGroups("x\ny\n", { ...stray, labels: ["a", "b"] }),
  ];
  for (const { notes, noteCodes } of results) {
    expect(noteCodes).toEqual(["unknown-key"]);
    expect(notes[0]).toContain('"colour"');
  }
});
