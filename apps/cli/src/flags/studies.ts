import type { CommandDefinition } from "../command.js";
import { count, fileEndingIn, option, repeated, whole } from "./parse.js";
import { jsonFlag } from "./shared.js";

const DESCRIPTION = `Simulates every combination of an experiment's values, and writes results.csv, summary.csv and order.svg. After any interruption, the same command does only what is missing. An experiment:

  network: regular:100,4
  frequencies: uniform:-1,1
  coupling: { from: 0.05, to: 1, count: 20 }
  tuning: [none, type2, linear, exact]
  realisations: 10`;

export const sweep = (): CommandDefinition => ({
  name: "sweep",
  summary: "How does order depend on coupling and tuning?",
  description: DESCRIPTION,
  argument: { name: "EXPERIMENT", help: "a YAML or JSON file; its paths start at its folder" },
  groups: {
    "The sweep": [
      option("--out <DIR>", "the folder for the results: new, empty, or this sweep's"),
      option("--workers <N>", "threads (default: all cores; on Slurm, 1 a task)", count),
      option("--executor <NAME>", "where to run", ["local", "slurm"]).default("local"),
      option("--retry-failed", "do the runs with the status failed again"),
      option("--dry-run", "check everything and print the sbatch script, but run nothing"),
      option("--status", "only say how far it is; also as ks sweep DIR --status").conflicts(
        "dryRun",
      ),
    ],
    "With --executor slurm": [
      option("--partition <NAME>", "the partition to submit to"),
      option("--time <LIMIT>", "of a task: minutes, H:MM:SS or D-H"),
      option("--memory <SIZE>", "of a task, such as 2G"),
      option("--mem <SIZE>", "as sbatch spells it").conflicts("memory").hideHelp(),
      option(
        "--sbatch <FLAG>",
        "one more argument for sbatch, as in --sbatch=--account=physics; may be repeated",
        repeated(String),
      ),
      option("--tasks <N>", "split the runs into this many tasks (default: up to 100)", count),
      option("--resubmit <N>", "times to resubmit what a time limit cut off (default: 3)", whole),
      option("--no-wait", "return once submitted; the same command collects later"),
    ],
    Output: [
      jsonFlag(),
      option("--plot <FILE>", "write the figure here too (.svg, .png)", fileEndingIn("svg", "png")),
    ],
  },
  common: "workers executor dryRun status partition time",
  examples: [
    "sweep experiment.yaml --out results",
    "sweep experiment.yaml --out results --status",
    "sweep experiment.yaml --out cluster --executor slurm --partition short --time 30 --dry-run",
  ],
  load: () => import("../commands/sweep.js"),
});

export const paper = (): CommandDefinition => ({
  name: "paper",
  summary: "Do the paper's numbers and figures reproduce?",
  description:
    "Sets every number of the paper beside the computed one, and draws its figures. " +
    "Exits with 1 if a number differs and is not a listed misprint.",
  groups: {
    Output: [
      option("--out <DIR>", "the folder for numbers and figures").makeOptionMandatory(),
      jsonFlag(),
    ],
  },
  common: "",
  examples: ["paper --out paper"],
  load: () => import("../commands/paper.js"),
});
