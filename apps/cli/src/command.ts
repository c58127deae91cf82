import type { Network } from "@ks/graph";
import type { SystemWords } from "@ks/inputs";
import type { Columns } from "@ks/io";
import type * as Plot from "@ks/plot";
import type { Option } from "commander";
import type { Summary } from "./output/text.js";
import type { OutputFlags, Run } from "./run.js";

/** A command as its help shows it. Its code loads only when it runs. */
export interface CommandDefinition {
  readonly name: string;
  /** The question that it answers. */
  readonly summary: string;
  readonly description?: string;
  readonly argument?: { readonly name: string; readonly help: string };
  /** Its flags, under the headings of the help. */
  readonly groups: Readonly<Record<string, readonly Option[]>>;
  /** The options that `-h` shows, beside those for output. */
  readonly common: string;
  /** Command lines that work as they stand, without the leading `ks`. */
  readonly examples: readonly string[];
  readonly load: () => Promise<{ readonly command: Command<never> }>;
}

/** The export of each file in `commands/`. `subject` is the argument, such as the network. */
export type Command<Given> = (subject: string, flags: Given, run: Run) => Promise<Outcome>;

/** The flags of a command on a network: the loader's words, the outputs, and a library's `Options`. */
export type Flags<Options> = Omit<SystemWords, "network"> &
  OutputFlags &
  Omit<Options, keyof SystemWords> & { readonly undirected?: boolean };

/** What a command found. Its summary, JSON, table and report are all made from this. */
export interface Outcome extends Summary {
  /** The JSON document, but for its notes. It starts with a format such as `ks.tune/1`. */
  readonly document: { readonly format: string; readonly [field: string]: unknown };
  /** Takes the place of the 3 with which a `bad` answer exits. */
  readonly exitCode?: number;
  /** What `--trajectory` writes. */
  readonly trajectory?: () => Columns;
  /** What `--out` writes as GraphML or GEXF, with `table` as its node attributes. */
  readonly network?: Network;
  /** Whether the network itself is the result, so that a CSV lists its edges. */
  readonly changesNetwork?: boolean;
  /** Gets the plotting code, which is loaded only if a figure is wanted. */
  readonly figures?: (plot: typeof Plot) => Plot.Figures;
  /** What `--plot` writes, where there is only one figure. */
  readonly drawing?: () => Promise<string>;
}
