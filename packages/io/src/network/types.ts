import type { Network } from "@ks/graph";
import type { Noted } from "@ks/linalg";
import type { Notes } from "../notes.js";
import type { EdgeBuffer } from "./edge-buffer.js";

/** The formats that {@link readNetwork} reads. */
export const NETWORK_FORMATS = [
  "edgelist",
  "matrix",
  "xlsx",
  "mtx",
  "graphml",
  "gexf",
  "gml",
  "pajek",
  "json",
  "npy",
  "npz",
  "mat",
  "tvb",
  "matpower",
  "hdf5",
] as const;

/** One of {@link NETWORK_FORMATS}. */
export type NetworkFormat = (typeof NETWORK_FORMATS)[number];

/** Options of {@link readNetwork}. */
export interface ReadNetworkOptions {
  /** The file's name, for messages and as a hint where the content leaves a doubt. */
  readonly name?: string;
  /** By default told from the content. `edgelist` and `matrix` also apply to a sheet or an array. */
  readonly format?: NetworkFormat;
  /** Overrides what the file says of its direction. */
  readonly directed?: boolean;
  /** Makes the network undirected, and combines the weights of a pair that stands in both orders. */
  readonly symmetrize?: "mean" | "max" | "sum";
  /** Reverses every edge. */
  readonly transpose?: boolean;
  /** The variable, sheet or member to read from a file that holds several. */
  readonly variable?: string;
  /** The column or edge attribute that holds the weights, `1/NAME` for its inverse, or `none` for 1 each. */
  readonly weight?: string;
  /** The columns of an edge's source and target, by name or counted from 1: `["a", "b"]` or `"a,b"`. */
  readonly ends?: string | readonly (string | number)[];
  /** `drop` leaves out nodes whose whole row is missing, and `zero` reads a missing weight as no edge. */
  readonly missing?: "drop" | "zero";
  /** One matrix of a stack, counted from 1, or the mean of all. */
  readonly slice?: number | "mean";
  /** Which of the file's `edgeAttributes` the network is to carry. None by default. */
  readonly edgeAttributes?: readonly string[];
  /**
   * Takes those attributes for phase shifts. Repeated edges must then agree (`equal`), add up as
   * complex numbers, as they do under the sine (`phasor`), or get their weighted `mean` shift.
   */
  readonly repeatedShifts?: "equal" | "phasor" | "mean";
}

/** A node attribute in node order, with `null` where a node has none. */
export type Attribute = readonly (number | string | null)[];

/** A network, with what else its file says. */
export interface NetworkFile extends Noted {
  readonly network: Network;
  readonly format: NetworkFormat;
  /** What was assumed or changed in reading. */
  readonly notes: string[];
  /** False if the file gives its nodes no order: an edge list with text labels. */
  readonly ordered: boolean;
  /** Node attributes by name. A MATPOWER case has `injection`, in per unit. */
  readonly attributes: ReadonlyMap<string, Attribute>;
  /** The names of the other numbers on its edges: columns, attributes, and matrices of the same size. */
  readonly edgeAttributes?: readonly string[];
  /** If `missing: "drop"` left out nodes: the same with those nodes, which have no edges. */
  readonly whole?: NetworkFile;
}

/** The options, and the notes so far. */
export interface Reading extends ReadNetworkOptions {
  readonly notes: Notes;
  /** Set where other edge values are read in place of the weights. One that is missing is NaN. */
  readonly quantity?: "delay" | "length" | "shift" | "price" | "value";
  /** Is told which column or attribute holds them. */
  readonly onField?: (name: string) => void;
  /** Whether the file is not the network's own, so that `FILE#NAME` picks its parts. */
  readonly separate?: boolean;
  /** Whether the weights that are read will be inverted. */
  readonly inverted?: boolean;
}

/** What a format's reader finds, before the rules on direction and repeats apply. */
export interface Draft {
  readonly size: number;
  /** "0" to "size − 1" if left out. */
  readonly labels?: readonly string[];
  /** Whether the labels are known to be whole numbers. */
  readonly numbered?: boolean;
  readonly edges: EdgeBuffer;
  /** Whether the edges are the entries of a matrix. */
  readonly matrix?: boolean;
  /** True if left out. */
  readonly ordered?: boolean;
  readonly attributes?: ReadonlyMap<string, Attribute>;
  /** The numeric columns or attributes of the edges, other than the one that was read. */
  readonly fields?: readonly string[];
  /** The other variables, sheets or members that may hold a number for each edge. */
  readonly parts?: readonly string[];
  /** The nodes that `missing: "drop"` leaves out. They have no edges. */
  readonly absent?: readonly number[];
  /** Whether `ends` picked the columns of the ends. */
  readonly usedEnds?: boolean;
}
