import { readSignals } from "@ks/io";
import { InputError } from "@ks/linalg";
import { readNamedFile } from "../host.js";
import { type MatchOptions, matchToNodes } from "../matching.js";
import type { LoadedNetwork } from "../network.js";

/** Fewer numbers for each node are rather a table of its properties. */
const FEWEST_SAMPLES = 16;

/** The refusal of a file of node values, or a better one if that file is a recording. */
export async function refusalOfRecording(
  error: unknown,
  text: string,
  loaded: LoadedNetwork,
  options: MatchOptions,
): Promise<unknown> {
  if (!(error instanceof InputError) || error.code === "too-large") return error;
  try {
    const { data, ...place } = await readNamedFile(text, options.host, "");
    const { channels } = await matchToNodes(loaded, options, (optional) =>
      readSignals(data, { ...place, labels: loaded.whole.labels, optional }),
    );
    const samples = channels.find(Boolean)?.length ?? 0;
    if (samples < FEWEST_SAMPLES) return error;
    const hint =
      `It has ${samples} numbers for each node. If they are recorded signals, write ` +
      `signals:${text}, with \`sampling\` and \`band\`.`;
    return new InputError(error.code, `${error.message} ${hint}`, error.figures);
  } catch (other) {
    if (other instanceof InputError) return error;
    throw other;
  }
}
