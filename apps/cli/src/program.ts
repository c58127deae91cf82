import { Command } from "commander";
import { info, landscape, predict } from "./flags/analysis.js";
import type { CommandDefinition } from "./flags/definition.js";
import { rank, select } from "./flags/nodes.js";
import { paper } from "./flags/paper.js";
import { simulate } from "./flags/simulate.js";
import { sweep } from "./flags/sweep.js";
import { tune } from "./flags/tune.js";
import { VERSION } from "./version.js";

/** Every command, in the order of the help. */
export const COMMANDS = [info, tune, simulate, predict, landscape, select, rank, sweep, paper];

const EXIT_CODES =
  "Exit codes: 0 done, 2 bad input, 3 no solution (infeasible, not stable or no lock), 1 a bug.";

type Execute = (load: CommandDefinition["load"], command: Command) => Promise<void>;

/** The parser of the command line. It throws where commander would exit, and prints only help. */
export function createProgram(execute: Execute): Command {
  const program = new Command("ks")
    .description("Steer networks of oscillators into a phase pattern with the cheapest phase lags.")
    .version(VERSION, "-V, --version", "print the version")
    .helpOption("-h, --help", "show this help")
    .helpCommand("help [COMMAND]", "Show a command's options, with examples")
    .exitOverride()
    .configureOutput({ outputError: () => {} })
    .addHelpText("after", `${exampleText(tune().examples.slice(0, 2))}\n\n${EXIT_CODES}`);
  for (const define of COMMANDS) {
    const { name, summary, description, argument, groups, examples, load } = define();
    const command = program
      .command(name)
      .summary(summary)
      .description([summary, description].filter(Boolean).join("\n\n"))
      .addHelpText("after", exampleText(examples));
    command.action(() => execute(load, command));
    if (argument) command.argument(`<${argument.name}>`, argument.help);
    for (const { heading, options } of groups) {
      for (const option of options) command.addOption(option.helpGroup(`${heading}:`));
    }
  }
  return program;
}

function exampleText(examples: readonly string[]): string {
  return `\nExamples:\n${examples.map((example) => `  ks ${example}`).join("\n")}`;
}
