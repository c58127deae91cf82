// Steger and Wormald (1999), "Generating random regular graphs quickly".
import { type Random, seededRandom } from "@ks/linalg";
import type { Network } from "../network.js";
import { EdgeBuffer } from "./edge-buffer.js";
import { check, checkCount, type GeneratorOptions } from "./parameters.js";

/** Draws in a row without a usable pair after which the pairing is taken to be stuck. */
const PATIENCE = 200;

/** A random network without loops or repeated edges in which every node has `degree` neighbours. */
export function randomRegular(
  size: number,
  degree: number,
  options: GeneratorOptions = {},
): Network {
  checkCount("number of nodes", size, 1);
  checkCount("degree", degree, 0, size - 1);
  const odd = `No network has ${size} nodes of degree ${degree}. Make one of the two numbers even.`;
  check((size * degree) % 2 === 0, odd);
  const edges = new EdgeBuffer(size, (size * degree) / 2);
  const random = seededRandom(options.seed, "network");
  // Pairing gets stuck on dense networks, so for those it draws the missing edges.
  const drawn = Math.min(degree, size - 1 - degree);
  let neighbours: Int32Array | null = null;
  while (!neighbours) neighbours = pairStubs(size, drawn, random);
  const joined = new Int32Array(size).fill(-1);
  for (let i = 0; i < size; i++) {
    const own = neighbours.subarray(i * drawn, (i + 1) * drawn);
    if (drawn === degree) {
      for (const j of own) if (j > i) edges.add(i, j);
    } else {
      for (const j of own) joined[j] = i;
      for (let j = i + 1; j < size; j++) if (joined[j] !== i) edges.add(i, j);
    }
  }
  return edges.toNetwork();
}

/** The neighbours of each node in turn, or `null` if the last stubs cannot be paired. */
function pairStubs(size: number, degree: number, random: Random): Int32Array | null {
  const stubs = new Int32Array(size * degree).map((_, k) => k % size);
  const neighbours = new Int32Array(size * degree);
  const filled = new Int32Array(size);
  const adjacent = (i: number, j: number) => {
    for (let k = 0; k < filled[i]; k++) if (neighbours[i * degree + k] === j) return true;
    return false;
  };
  for (let left = stubs.length, failures = 0; left > 0; ) {
    const a = Math.floor(random() * left);
    const b = Math.floor(random() * left);
    const i = stubs[a];
    const j = stubs[b];
    if (i === j || adjacent(i, j)) {
      if (++failures > PATIENCE) return null;
      continue;
    }
    failures = 0;
    neighbours[i * degree + filled[i]++] = j;
    neighbours[j * degree + filled[j]++] = i;
    stubs[Math.max(a, b)] = stubs[--left];
    stubs[Math.min(a, b)] = stubs[--left];
  }
  return neighbours;
}
