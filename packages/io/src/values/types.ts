import type { Noted } from "@ks/linalg";
import type { Notes } from "../notes.js";

/** What node values stand for. */
export type Quantity = "frequency" | "lag" | "target" | "weight" | "inertia" | "damping";

/** Options of {@link readNodeValues} and {@link readNodeGroups}. */
export interface ReadValuesOptions {
  /** The nodes, in order. The result has an entry for each. */
  readonly labels: readonly string[];
  /** If false, values without labels are refused. Pass on what {@link readNetwork} returned. */
  readonly ordered?: boolean;
  /**
   * Nodes that are being dropped, which the file may have or lack. One that is in `labels` and not
   * in the file gets the value 0, or the group "".
   */
  readonly optional?: readonly string[];
  /** The file's name, for messages. */
  readonly name?: string;
  /** The column, variable, sheet or attribute to read. */
  readonly column?: string;
  /** Which column to prefer in a table of several. */
  readonly quantity?: Quantity;
}

/** A number per node, in node order. Angles are in radians. */
export interface NodeValuesFile extends Noted {
  readonly values: Float64Array;
  readonly notes: string[];
}

/** A group per node. */
export interface NodeGroupsFile extends Noted {
  /** The name of each node's group, in node order. */
  readonly groups: string[];
  /** The groups in the order in which the file first names them. */
  readonly order: string[];
  readonly notes: string[];
}

/** The options, whether groups or numbers are sought, and the notes so far. */
export interface Request extends ReadValuesOptions {
  readonly groups: boolean;
  readonly notes: Notes;
}

/** Values in the order of their file, before they are matched to nodes. */
export interface Listing {
  /** Left out if the values are bare. */
  readonly labels?: readonly string[];
  readonly values: ArrayLike<unknown>;
  /** The line of each value. */
  readonly lines?: readonly number[];
  /** A sentence for the refusal, if the values do not fit the nodes. */
  readonly hint?: string;
}
