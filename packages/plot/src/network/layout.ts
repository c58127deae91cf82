import type { Network } from "@ks/graph";
import { sum } from "d3-array";
import { UndirectedGraph } from "graphology";
import forceAtlas2Module from "graphology-layout-forceatlas2";
import noverlapModule from "graphology-layout-noverlap";
import { formatCount } from "../canvas/text.js";
import { bounds, type Interval, TURN } from "../canvas/values.js";
import { latticePositions, neighboursOf, type Positions } from "./distances.js";
import { type Link, strongestLinks } from "./edges.js";
import { scaleDistances } from "./scaling.js";

// Their types declare a default export, where the modules are the functions themselves.
const forceAtlas2 = forceAtlas2Module as unknown as typeof forceAtlas2Module.default;
const noverlap = noverlapModule as unknown as typeof noverlapModule.default;

/** A position for each node, in the order of its network's labels. y runs downwards. */
export interface Layout {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
}

/** Beyond this, a node would be smaller than a printed dot. */
export const MOST_DRAWN = 10_000;
/** A dense network is laid out by this many of each node's strongest edges, or it would be a ball. */
const EDGES_PER_NODE = 4;
/** Up to this size, nodes are kept from touching. */
const MOST_SEPARATED = 500;

/** Networks are immutable, and a report draws one several times. */
const known = new WeakMap<Network, Positions>();

/**
 * Positions in the unit square, the same on every call. Lattices and rings keep their shape, and other
 * networks are laid out by ForceAtlas2. Takes up to 10,000 nodes.
 */
export function layoutNetwork(network: Network): { x: Float64Array; y: Float64Array } {
  if (network.size > MOST_DRAWN) {
    throw new RangeError(
      `A layout takes up to ${formatCount(MOST_DRAWN)} nodes, and this network has ` +
        `${formatCount(network.size)}. Lay out a part of it.`,
    );
  }
  const positions = known.get(network) ?? fitted(arrange(network));
  known.set(network, positions);
  return { x: positions.x.slice(), y: positions.y.slice() };
}

function arrange(network: Network): Positions {
  const { size } = network;
  const all =
    network.allToAllWeight === null ? strongestLinks(network, EDGES_PER_NODE * size).links : [];
  const links = all.filter(({ source, target }) => source !== target);
  if (links.length === 0) return size <= 60 ? circle(size) : sunflower(size);
  const neighbours = neighboursOf(size, links);
  const lattice = latticePositions(neighbours);
  if (lattice) return lattice;
  const scaled = fitted(scaleDistances(neighbours));
  if (isMesh(scaled, links)) return turned(scaled, meshAngle(scaled, links));
  const relaxed = relax(scaled, links);
  return turned(relaxed, mainAngle(relaxed));
}

function polar(size: number, place: (i: number) => [radius: number, angle: number]): Positions {
  const points = Array.from({ length: size }, (_, i) => place(i));
  return {
    x: Float64Array.from(points, ([radius, angle]) => radius * Math.cos(angle)),
    y: Float64Array.from(points, ([radius, angle]) => -radius * Math.sin(angle)),
  };
}

function circle(size: number): Positions {
  return polar(size, (i) => [1, (TURN * i) / size]);
}

/** An evenly filled unit disc: each point is a golden angle on from the last. */
function sunflower(size: number): Positions {
  return polar(size, (i) => [Math.sqrt((i + 0.5) / size), i * Math.PI * (3 - Math.sqrt(5))]);
}

/** Whether distances alone gave a faithful picture: edges of like length, and no node on another. */
function isMesh({ x, y }: Positions, links: readonly Link[]): boolean {
  const [shortest, longest] = bounds(
    links.map(({ source, target }) => Math.hypot(x[source] - x[target], y[source] - y[target])),
  );
  if (!(longest < 4 * shortest)) return false;
  const order = Array.from(x.keys()).sort((a, b) => x[a] - x[b]);
  const near = shortest / 2;
  return order.every((a, k) => {
    for (let m = k + 1; m < order.length && x[order[m]] - x[a] < near; m++) {
      if (Math.abs(y[order[m]] - y[a]) < near) return false;
    }
    return true;
  });
}

function relax({ x, y }: Positions, links: readonly Link[]): Positions {
  const size = x.length;
  const graph = new UndirectedGraph();
  // Twins start apart: forces cannot part them, and noverlap would do it at random.
  const jitter = sunflower(size);
  const width = 30 * Math.sqrt(size);
  for (let i = 0; i < size; i++) {
    graph.addNode(i, {
      x: (x[i] - 0.5 + 0.03 * jitter.x[i]) * width,
      y: (y[i] - 0.5 + 0.03 * jitter.y[i]) * width,
    });
  }
  for (const { source, target } of links) graph.mergeEdge(source, target);
  forceAtlas2.assign(graph, {
    iterations: Math.max(20, Math.min(500, Math.floor(3e5 / size))),
    getEdgeWeight: null,
    settings: {
      ...forceAtlas2.inferSettings(size),
      barnesHutOptimize: size > 500,
      barnesHutTheta: 1.2,
    },
  });
  const read = () => ({
    x: Float64Array.from(graph.mapNodes((_, node) => node.x)),
    y: Float64Array.from(graph.mapNodes((_, node) => node.y)),
  });
  if (size > MOST_SEPARATED) return read();
  const fit = fitted(read());
  const radius = Math.min(30, 190 / Math.sqrt(size));
  graph.updateEachNodeAttributes((key) => ({
    x: 700 * fit.x[+key],
    y: 700 * fit.y[+key],
    size: radius,
  }));
  noverlap.assign(graph, { maxIterations: 100, settings: { margin: 0, speed: 2, gridSize: 1 } });
  return read();
}

/** The turn that sets a mesh's edges level and upright. */
function meshAngle({ x, y }: Positions, links: readonly Link[]): number {
  const steps = links.map(({ source, target }) => [x[source] - x[target], y[source] - y[target]]);
  const square = meanDirection(steps, 4);
  const long = mainAngle({ x, y });
  return Math.abs(Math.cos(long - square)) >= Math.SQRT1_2 ? square : square + Math.PI / 2;
}

/** The direction in which the points reach farthest. */
function mainAngle({ x, y }: Positions): number {
  const [cx, cy] = [x, y].map((axis) => sum(axis) / axis.length);
  const offsets = Array.from(x, (_, i) => [x[i] - cx, y[i] - cy]);
  return meanDirection(offsets, 2);
}

/** The mean direction of vectors, where turning one by 1/`fold` of a circle makes no difference. */
function meanDirection(vectors: readonly number[][], fold: number): number {
  const total = (part: (angle: number) => number) =>
    sum(vectors, ([dx, dy]) => (dx * dx + dy * dy) * part(fold * Math.atan2(dy, dx)));
  return Math.atan2(total(Math.sin), total(Math.cos)) / fold;
}

/** Turned back by `angle`, and mirrored so that the first node is at the top left. */
function turned({ x, y }: Positions, angle: number): Positions {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const level = fitted({
    x: x.map((_, i) => cos * x[i] + sin * y[i]),
    y: y.map((_, i) => cos * y[i] - sin * x[i]),
  });
  const mirror = (axis: Float64Array) => (axis[0] > 0.5 ? axis.map((value) => 1 - value) : axis);
  return { x: mirror(level.x), y: mirror(level.y) };
}

/** Centred in the unit square, in proportion. */
function fitted({ x, y }: Positions): Positions {
  const [across, down] = [bounds(x), bounds(y)];
  const span = Math.max(across[1] - across[0], down[1] - down[0]) || 1;
  const centred = (axis: Float64Array, [low, high]: Interval) =>
    axis.map((value) => Math.max(0, Math.min(1, 0.5 + (value - (low + high) / 2) / span)));
  return { x: centred(x, across), y: centred(y, down) };
}
