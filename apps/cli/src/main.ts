import { KsError, NoSolutionError } from "@ks/linalg";
import { CommanderError } from "commander";
import { deliver } from "./output/deliver.js";
import { documentText } from "./output/json.js";
import { spellFlags } from "./output/spelling.js";
import { watchStreams } from "./output/streams.js";
import { printable } from "./output/text.js";
import { createProgram } from "./program.js";
import { Run } from "./run.js";

const EXIT = { done: 0, bug: 1, badInput: 2, noSolution: 3 };

const run = new Run(process.argv.slice(2));

const finishStreams = watchStreams();
// What a plugin logs must not end up among the results.
console.log = console.info = console.debug = console.error;

// Node ends by itself if a plugin waits for something that can never come.
process.once("beforeExit", () => {
  if (process.exitCode !== undefined) return;
  const remedy = "If a plugin is in use, see that its promises settle.";
  refuse("bad-plugin", `The run waits for something that will never happen. ${remedy}`, {});
  process.exitCode = EXIT.badInput;
});

void main().then(async (code) => {
  process.exitCode = code;
  const isDelivered = await finishStreams();
  // Exit once all is written, even if a plugin has left a timer running.
  process.exit(isDelivered ? code : EXIT.badInput);
});

async function main(): Promise<number> {
  let code = EXIT.done;
  try {
    const program = createProgram(run.words, async (load, command) => {
      run.flags = command.options;
      const outcome = await (await load()).command(command.args[0], command.opts() as never, run);
      if (outcome.answer.status === "bad") code = outcome.exitCode ?? EXIT.noSolution;
      await deliver(outcome, command.args[0], run);
    });
    await program.parseAsync(run.words, { from: "user" });
    return code;
  } catch (error) {
    run.progress.clear();
    if (error instanceof CommanderError) return refuseUsage(error);
    if (error instanceof KsError) {
      refuse(error.code, spellFlags(error.message, run.flags), error.figures);
      return error instanceof NoSolutionError ? EXIT.noSolution : EXIT.badInput;
    }
    const trace = error instanceof Error ? error.stack : error;
    process.stderr.write(`This is a bug in ks. Please report it, with the command.\n${trace}\n`);
    return EXIT.bug;
  }
}

function refuseUsage({ code, exitCode, message }: CommanderError): number {
  if (exitCode === 0) return EXIT.done;
  const cause = code === "commander.help" ? "name a command" : message.replace(/^error: /, "");
  const sentence = cause.replace(/\n/g, " ").replace(/(?<![.)])$/, ".");
  refuse("usage", `${sentence[0].toUpperCase()}${sentence.slice(1)} See --help.`, {});
  return EXIT.badInput;
}

function refuse(code: string, message: string, figures: object): void {
  run.printNotes();
  process.stderr.write(`Error: ${printable(message)}\n`);
  if (!run.json || run.answered) return;
  const error = { code, message, ...figures };
  process.stdout.write(documentText({ format: "ks.error/1", error }, run.told));
}
