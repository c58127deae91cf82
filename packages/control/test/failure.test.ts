import { squared } from "@ks/cost";
import { fromEdges, fromMatrix, karate, ring, star } from "@ks/graph";
import { simulate, tuneExact, verify } from "@ks/nonlinear";
import { splay, tuneLinear, wrapPhase } from "@ks/tuning";
import { describe, expect, test } from "vitest";
import { nodeFailure, rankByRemoval } from "../src/index.js";
import cases from "./karate.json";
import {
  farthest,
  KINDS,
  linearModel,
  minus,
  randomSystem,
  refusal,
  rms,
  total,
} from "./systems.js";

const club = { network: karate(), frequencies: cases.frequencies };

function lacking({ frequencies, coupling, lags }, rows, node) {
  const rest = (values) => [...values].toSpliced(node, 1);
  const network = fromMatrix(rest(rows).map(rest));
  return { rest, system: { network, frequencies: rest(frequencies), coupling, lags: rest(lags) } };
}

describe.each(KINDS)("on %s networks", (kind) => {
  const { system, target, rows } = randomSystem(6, 12, { kind });

  test("linear drift is the difference of two steady states", () => {
    const { scores, outcomes } = rankByRemoval(system, { method: "linear" });
    expect([outcomes, scores.length]).toEqual([Array(12).fill("holds"), 12]);
    const before = linearModel(system, target).phases;
    scores.forEach((score, node) => {
      const { rest, system: left } = lacking(system, rows, node);
      const after = linearModel(left, rest(target)).phases;
      expect(score).toBeCloseTo(rms(minus(after, rest(before))), 10);
      const failure = nodeFailure(system, { without: [`${node}`], target, method: "linear" });
      expect(failure.drift).toBeCloseTo(score, 10);
      expect(failure.mismatch).toBeCloseTo(rms(minus(after, rest(target))), 10);
      expect(failure.notes.join()).toMatch(/measured from the pattern that they hold/);
    });
  });

  test("exact drift is what a simulation of the failure shows", () => {
    const tuned = { ...system, lags: tuneExact(system, { target }).lags };
    const { scores, notes } = rankByRemoval(tuned, { target });
    expect([notes, scores.length]).toEqual([[], 12]);
    scores.forEach((score, node) => {
      const { rest, system: left } = lacking(tuned, rows, node);
      const { phases } = simulate(left, { start: rest(target), duration: 400, tolerance: 1e-11 });
      const moves = minus(phases, rest(target));
      expect(score).toBeCloseTo(rms(moves.map((move) => wrapPhase(move - moves[0]))), 7);
    });
  });

  test("the repair restores the pattern, and is priced on the change", () => {
    const tuned = { ...system, lags: tuneExact(system, { target }).lags };
    const failure = nodeFailure(tuned, { without: ["4"], target });
    expect(failure.mismatchBefore).toBeLessThan(1e-10);
    expect(failure.drift).toBeCloseTo(failure.mismatch, 10);
    const untouched = verify(failure.system, { target: failure.target });
    expect(farthest(untouched.phases, failure.phases)).toBeLessThan(1e-7);
    const repair = tuneExact(failure.system, { target: failure.target });
    expect(verify(failure.system, repair).maxError).toBeLessThan(1e-8);
    const changes = minus(repair.lags, [...tuned.lags].toSpliced(4, 1));
    expect(repair.cost.value).toBeCloseTo(total(changes.map(Math.abs)), 10);
  });
});

test("the karate club splits without its instructor alone", () => {
  const { labels, scores, outcomes } = rankByRemoval(club);
  expect(labels.filter((_, i) => outcomes[i] !== "holds")).toEqual(["0"]);
  expect([scores[0], outcomes[0]]).toEqual([null, "splits"]);
  expect(nodeFailure(club, { without: ["0"] })).toMatchObject({ outcome: "splits", drift: null });
});

test("a directed network splits where no group reaches all the rest", () => {
  const network = fromEdges(
    ["ab", "ac", "bd", "cd"].map((edge) => [...edge]),
    { directed: true },
  );
  expect(rankByRemoval({ network }).outcomes).toEqual(["splits", "holds", "holds", "holds"]);
});

test("a lost lock is marked, and only in the sine model", () => {
  const system = { network: ring(4), frequencies: [1.2, 0, -1.2, 0] };
  expect(rankByRemoval(system).outcomes).toEqual(["holds", "loses-lock", "holds", "loses-lock"]);
  expect(nodeFailure(system, { without: ["1"] })).toMatchObject({ drift: null, phases: null });
  expect(rankByRemoval(system, { method: "linear" }).scores).toEqual(
    Array(4).fill(expect.any(Number)),
  );
});

test("a twisted ring unwinds when it is cut, from the target of the intact network", () => {
  const failure = nodeFailure({ network: ring(8) }, { without: ["0"], target: splay });
  expect(failure.target[6]).toBeCloseTo((6 * Math.PI) / 4, 12);
  expect(failure.drift).toBeCloseTo(rms(failure.target), 7);
});

test("without a lock beforehand there is no drift, but still a repair", () => {
  const system = { network: ring(5), frequencies: [9, 0, 0.1, 0, 0] };
  const failure = nodeFailure(system, { without: ["0"] });
  expect(failure).toMatchObject({ outcome: "holds", drift: null, mismatchBefore: null });
  expect(failure.mismatch).toBeGreaterThan(0);
  expect(refusal(() => rankByRemoval(system)).code).toBe("no-lock");
});

test("two nodes, chosen nodes and bad input", () => {
  expect(rankByRemoval({ network: star(2), frequencies: [0, 0.1] }).scores).toEqual([0, 0]);
  const some = rankByRemoval(club, { nodes: ["33", "5"], method: "linear" });
  const all = rankByRemoval(club, { method: "linear" });
  expect(some).toMatchObject({ labels: ["5", "33"], scores: [all.scores[5], all.scores[33]] });
  const codeOf = (options, system = club) => refusal(() => nodeFailure(system, options)).code;
  expect(codeOf({ without: [] })).toBe("bad-option");
  expect(codeOf({ without: ["x"] })).toBe("unknown-node");
  expect(codeOf({ without: ["3"], reference: "3" })).toBe("unknown-node");
  expect(codeOf({ without: ["0"] }, { network: star(2) })).toBe("bad-option");
  expect(codeOf({ without: ["1"] }, { ...club, coupling: 0 })).toBe("bad-coupling");
});

test("frequencies can repair a failure too, under any cost", () => {
  const failure = nodeFailure(club, { without: ["33"] });
  const options = { target: failure.target, adjust: "frequencies", cost: squared };
  const rest = cases.frequencies.slice(0, 33);
  for (const tune of [tuneLinear, tuneExact]) {
    const repair = tune(failure.system, options);
    expect(repair.cost.value).toBeCloseTo(33 * rms(rest) ** 2, 10);
    expect(verify(failure.system, repair).maxError).toBeLessThan(1e-8);
  }
});
