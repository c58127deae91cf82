import type { Link } from "./edges.js";

export type Neighbours = readonly (readonly number[])[];
export type Positions = Readonly<Record<"x" | "y", Float64Array>>;

/** Each node's neighbours, whichever way the edge runs. */
export function neighboursOf(size: number, links: readonly Link[]): Neighbours {
  const sets = Array.from({ length: size }, () => new Set<number>());
  for (const { source, target } of links) {
    sets[source].add(target);
    sets[target].add(source);
  }
  return sets.map((set) => [...set]);
}

/** The number of edges from `start` to each node. Other components lie two beyond the farthest. */
export function distancesFrom(neighbours: Neighbours, start: number): Float64Array {
  const queue = [start];
  const distances = new Float64Array(neighbours.length).fill(-1);
  distances[start] = 0;
  for (const node of queue) {
    for (const next of neighbours[node]) {
      if (distances[next] >= 0) continue;
      distances[next] = distances[node] + 1;
      queue.push(next);
    }
  }
  const apart = distances[queue[queue.length - 1]] + 2;
  return distances.map((distance) => (distance < 0 ? apart : distance));
}

/** Columns and rows, if the network is a rectangular lattice in any node order. */
export function latticePositions(neighbours: Neighbours): Positions | undefined {
  const corners = neighbours.flatMap(({ length }, i) => (length === 2 ? [i] : []));
  if (corners.length !== 4) return undefined;
  const fromFirst = distancesFrom(neighbours, corners[0]);
  // The opposite corner is the farthest. The next farthest ends the long side, which lies level.
  const [, , corner] = corners.slice().sort((a, b) => fromFirst[a] - fromFirst[b] || b - a);
  const fromCorner = distancesFrom(neighbours, corner);
  // On a lattice these distances are x + y and (width − x) + y.
  const x = fromFirst.map((distance, i) => (distance - fromCorner[i] + fromFirst[corner]) / 2);
  const y = fromFirst.map((distance, i) => distance - x[i]);
  const unitEdges = neighbours.every((others, i) =>
    others.every((j) => Math.hypot(x[i] - x[j], y[i] - y[j]) === 1),
  );
  const places = new Set(Array.from(x, (column, i) => `${column} ${y[i]}`));
  return unitEdges && places.size === x.length ? { x, y } : undefined;
}
