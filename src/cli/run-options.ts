import { type Command, Option } from "commander";
import { DEFAULT_INTERVAL_SECONDS } from "../run/checkpoint/keeper.js";
import { DIALECTS } from "../run/dialects.js";
import { DEFAULT_FLAGS } from "./defaults.js";
import { nonNegative, orderTolerance, shardOf, threadCount } from "./option-values.js";

const choice = (flags: string, help: string, choices: readonly string[], initial?: string): Option =>
  new Option(flags, help).choices(choices).default(initial);

/** The options that say what is written and where. A run and a merge both have them. */
export function addOutputOptions(command: Command): Command {
  return command
    .option("--out <dir>", "the folder for the results, made if need be", DEFAULT_FLAGS.out)
    .option("--hdf5 <file>", "also write all results, with their units, to this HDF5 file in that folder")
    .option("--report", "also draw them, as report.html in that folder")
    .option("--strict", "treat warnings as errors, and write no results");
}

/** The options that say how a deck is read and solved. */
export function addSolvingOptions(command: Command): Command {
  const { backend, solver, operator } = DEFAULT_FLAGS;
  const dialects = DIALECTS.map(({ name }) => name);
  const operators = ["auto", "pairwise", "fast"];
  return command
    .addOption(choice("--dialect <name>", "how to read the deck; recognised if not given", dialects))
    .option("--converge", "choose the multipole orders, whatever the deck says, and report the error")
    .option(
      "--tolerance <x>",
      "the relative error for --converge, which it implies (default: 1e-4)",
      orderTolerance,
    )
    .option("--threads <n>", "how many threads to use (default: all cores)", threadCount)
    .addOption(choice("--backend <name>", "the linear algebra", ["auto", "wasm", "blas"], backend))
    .addOption(choice("--solver <name>", "the linear solver", ["auto", "dense", "iterative"], solver))
    .addOption(choice("--operator <name>", "how the iterative solver couples particles", operators, operator))
    .option("--no-symmetry", "do not use the symmetries of the cluster")
    .option("--cache-dir <dir>", "where costly T-matrices are kept between runs (default: the user's cache)")
    .option("--no-cache", "neither read nor keep T-matrices there");
}

/** The options for long runs and for computing clusters. */
export function addBatchOptions(command: Command): Command {
  return command
    .option("--fresh", "discard the deck's checkpoint, and start again")
    .option("--no-checkpoint", "neither resume from a checkpoint nor write one")
    .option(
      "--checkpoint-interval <s>",
      "seconds before the first save, and between saves of a solve",
      nonNegative("60"),
      DEFAULT_INTERVAL_SECONDS,
    )
    .option("--shard <i/n>", "compute part i of n, for `scatterdeck merge`", shardOf)
    .option("--no-mpi", "run alone, even if started by mpirun or srun");
}
