// Parts of a power grid, with the rows of their machines.
import { fromEdges, largestComponent, type Network } from "@ks/graph";
import type { PowerCase } from "@ks/io";
import type { GridOptions } from "@ks/power";

export interface GridSource {
  readonly powerCase: PowerCase;
  readonly options: GridOptions;
}

export function topologyOf({ buses, branches }: PowerCase): Network {
  const edges = branches.map(({ from, to }) => [from, to] as const);
  return fromEdges(edges, { labels: buses.map(({ number }) => String(number)) });
}

export function largestIsland(powerCase: PowerCase): Set<number> {
  return new Set(largestComponent(topologyOf(powerCase)).labels.map(Number));
}

/** The grid on one of its islands. A DC line to another goes on carrying its power, from its one terminal here. */
export function keepIsland(source: GridSource, island: ReadonlySet<number>): GridSource {
  const dcLines = source.powerCase.dcLines?.map((line) => {
    const { from, to, power, loss, voltageFrom, voltageTo } = line;
    if (island.has(from) === island.has(to)) return line;
    return island.has(from)
      ? { ...line, to: from, loss: power, reactiveTo: 0, voltageTo: voltageFrom }
      : {
          ...line,
          from: to,
          power: 0,
          loss: loss - power,
          reactiveFrom: 0,
          voltageFrom: voltageTo,
        };
  });
  return keepBuses({ ...source, powerCase: { ...source.powerCase, dcLines } }, (bus) =>
    island.has(bus),
  );
}

/** The grid without the other buses, and without all lines that end at them. */
export function keepBuses(source: GridSource, isKept: (bus: number) => boolean): GridSource {
  const { buses, branches, dcLines } = source.powerCase;
  const gone = new Set(buses.map(({ number }) => number).filter((bus) => !isKept(bus)));
  const remains = ({ from, to }: { from: number; to: number }) => isKept(from) && isKept(to);
  const { powerCase, options } = withoutGenerators(source, gone);
  return {
    options,
    powerCase: {
      ...powerCase,
      buses: buses.filter(({ number }) => isKept(number)),
      branches: branches.filter(remains),
      dcLines: dcLines?.filter(remains),
    },
  };
}

export function withoutGenerators(
  { powerCase, options }: GridSource,
  gone: ReadonlySet<number>,
): GridSource {
  const remains = ({ bus }: { bus: number }) => !gone.has(bus);
  return {
    powerCase: { ...powerCase, generators: powerCase.generators.filter(remains) },
    options: { ...options, machines: options.machines?.filter(remains) },
  };
}
