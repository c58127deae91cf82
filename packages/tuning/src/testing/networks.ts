import { fromMatrix, karate, type Network, relabel, star } from "@ks/graph";
import type { GivenAttributes } from "../attributes.js";
import { badOption } from "../messages.js";

/** Options of the contract tests. */
export interface ContractOptions {
  /**
   * Where to try the plugin. By default on five small networks: a pair, a star with text labels, the
   * karate club, a directed one with a loop and a node without inputs, and a signed one.
   */
  readonly networks?: readonly Network[];
  /** The node attributes of those networks, for a plugin that reads some. */
  readonly attributes?: GivenAttributes;
  /** Seeds the trials. 1 by default. */
  readonly seed?: number;
}

/** Copies of the networks to try, so that a plugin which changes its arguments harms nothing. */
export function trialNetworks({ networks = usualNetworks() }: ContractOptions): Network[] {
  if (networks.length === 0) throw badOption("The list of networks is empty. Give at least one.");
  return networks.map((network) => structuredClone({ ...network, weights: network.weights }));
}

function usualNetworks(): Network[] {
  const directed = [
    [0, 0, 0, 0],
    [2, 0.5, 0, 0.25],
    [0, 3, 0, 0],
    [0.1, 0, 7, 0],
  ];
  const signed = [
    [0, 2, -3, 0],
    [2, 0, 1, 1],
    [-3, 1, 0, 4],
    [0, 1, 4, 0],
  ];
  return [
    star(2),
    relabel(star(5), ["hub", "north", "east", "south", "west"]),
    karate(),
    fromMatrix(directed),
    fromMatrix(signed),
  ];
}
