import { roundPhase } from "./drag.js";
import { type Scene, USUAL_FREQUENCIES } from "./scene.js";

export interface Preset {
  readonly name: string;
  /** What to look at, and what to try. */
  readonly hint: string;
  readonly scene: Scene;
  /** Whether a drag moves all nodes that share a phase. */
  readonly together?: boolean;
}

const USUAL: Scene = {
  network: "karate",
  reading: {},
  frequencies: USUAL_FREQUENCIES,
  target: "sync",
  coupling: 1,
  cost: "l1",
  method: "exact",
  seed: 1,
};

function pattern(size: number, phaseOf: (node: number) => number): number[] {
  return Array.from({ length: size }, (_, node) => roundPhase(phaseOf(node)));
}

/** The members of Zachary's karate club who followed the instructor when it split. */
const INSTRUCTORS_CAMP = [0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 16, 17, 19, 21];
const TWO_CAMPS = pattern(34, (node) => (INSTRUCTORS_CAMP.includes(node) ? 0 : Math.PI / 2));

const LETTERS = [
  "                    ",
  "  ##                ",
  "  ##                ",
  "  ##                ",
  "  ##   ##   ######  ",
  "  ##  ##   ##       ",
  "  ## ##    ##       ",
  "  ####      #####   ",
  "  ## ##         ##  ",
  "  ##  ##        ##  ",
  "  ##   ##  ######   ",
];

function isInLetters(row: number, column: number): boolean {
  return LETTERS[Math.floor(row / 2)]?.[Math.floor(column / 2)] === "#";
}

export const PRESETS: readonly Preset[] = [
  {
    name: "Two camps",
    hint: "The two camps of a karate club, a quarter cycle apart. Exact lags hold them there, and the paper's do not even lock. Drag a camp round the circle.",
    scene: { ...USUAL, target: TWO_CAMPS },
    together: true,
  },
  {
    name: "Ripples",
    hint: "Waves run out from the middle of a grid. Exact lags hold every ring in place, and the paper's do not.",
    scene: {
      ...USUAL,
      network: "grid:9,9",
      target: pattern(81, (node) => -1.1 * Math.hypot((node % 9) - 4, Math.floor(node / 9) - 4)),
      coupling: 2,
    },
    together: true,
  },
  {
    name: "The paper's network",
    hint: "With small angles the paper's linear lags are nearly exact. Drag one node far out and watch them miss.",
    scene: {
      ...USUAL,
      network: "paper7",
      frequencies: "0",
      target: [0, 0.1, 0.2, 0.25, -0.2, -0.1, 0],
      method: "linear",
    },
  },
  {
    name: "Too weak",
    hint: "Below a least coupling no lags can lock the network. Take the coupling that is offered, or find it with the slider.",
    scene: { ...USUAL, frequencies: "uniform:-1,1", coupling: 0.15 },
  },
  {
    name: "Delays",
    hint: "Signals take time to travel. Lags that were tuned as if they took none miss the two camps, and from a delay of 0.3 they slip. Tune with the delay to get the camps back.",
    scene: {
      ...USUAL,
      frequencies: "uniform:2.5,3.5",
      target: TWO_CAMPS,
      delay: 0.2,
      ignoreDelay: true,
    },
    together: true,
  },
  {
    name: "1,000 nodes",
    hint: "Any pattern will do. Drag the letters' phase round the circle: each step tunes all 1,000 lags afresh.",
    scene: {
      ...USUAL,
      network: "grid:25,40",
      target: pattern(1000, (node) => (isInLetters(Math.floor(node / 40), node % 40) ? 1.3 : 0)),
      coupling: 2,
    },
    together: true,
  },
];
