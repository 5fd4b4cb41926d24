import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { DIALECTS } from "../run/dialects.js";
import type { CompareFlags } from "./compare-command.js";
import { DEFAULT_DECK, DEFAULT_FLAGS, type RunFlags, VERSION } from "./defaults.js";
import { EXIT } from "./failure.js";
import { runCommand } from "./run-command.js";

/** Far above any machine's cores; it catches a slip of the finger before it exhausts the memory. */
const MOST_THREADS = 4096;

/** Parses the arguments, does what they ask, and returns the exit status. */
export async function runCommandLine(argv: readonly string[]): Promise<number> {
  let status: number = EXIT.success;
  const program = deckCommandLine().action(async (deck: string, flags: Partial<RunFlags>) => {
    status = await runCommand(deck, { ...DEFAULT_FLAGS, ...flags });
  });
  compareCommandLine(program).action(async (ours: string, reference: string, flags: CompareFlags) => {
    const { compareCommand } = await import("./compare-command.js");
    status = await compareCommand(ours, reference, flags);
  });
  try {
    await program.parseAsync(argv, { from: "user" });
    return status;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? EXIT.success : EXIT.trouble;
  }
}

function deckCommandLine(): Command {
  const choice = (flags: string, help: string, choices: readonly string[]): Option =>
    new Option(flags, help).choices(choices);
  const dialects = DIALECTS.map(({ name }) => name);
  return new Command("scatterdeck")
    .description(
      "Solves the light-scattering problem in a deck, and writes the files of the deck's own program.",
    )
    .version(VERSION)
    .exitOverride()
    .enablePositionalOptions()
    .showHelpAfterError("Run scatterdeck --help for the options.")
    .argument("[deck]", "the input file", DEFAULT_DECK)
    .option("--out <dir>", "the folder for the results, made if need be", DEFAULT_FLAGS.out)
    .addOption(choice("--dialect <name>", "how to read the deck; recognised if not given", dialects))
    .option("--threads <n>", "how many threads to use (default: all cores)", threadCount)
    .addOption(
      choice("--backend <name>", "the linear algebra", ["auto", "wasm", "blas"]).default(
        DEFAULT_FLAGS.backend,
      ),
    )
    .addOption(
      choice("--solver <name>", "the linear solver", ["auto", "dense", "iterative"]).default(
        DEFAULT_FLAGS.solver,
      ),
    )
    .addOption(
      choice("--operator <name>", "how the iterative solver couples particles", [
        "auto",
        "pairwise",
        "fast",
      ]).default(DEFAULT_FLAGS.operator),
    )
    .option("--no-symmetry", "do not use the symmetries of the cluster")
    .option("--cache-dir <dir>", "where costly T-matrices are kept between runs (default: the user's cache)")
    .option("--no-cache", "neither read nor keep T-matrices there")
    .option("--strict", "treat warnings as errors, and write no results");
}

function compareCommandLine(program: Command): Command {
  return program
    .command("compare")
    .summary("compare two result files or folders")
    .description(
      "Compares two files or two folders, text or HDF5. Exits with 0 if they agree, 1 if they differ, 2 on trouble.",
    )
    .argument("<ours>", "the results to check")
    .argument("<reference>", "what they should be")
    .option("--rtol <x>", "relative tolerance, never finer than the printed digits", tolerance, 1e-8)
    .option("--atol <x>", "absolute tolerance", tolerance, 0)
    .option("--ignore <regex>", "leave out the lines and datasets that match; may be repeated", patterns)
    .option("--json", "print the report as JSON", false);
}

function threadCount(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_THREADS) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_THREADS}.`);
}

function tolerance(text: string): number {
  const value = text.trim() === "" ? Number.NaN : Number(text.replace(/d/i, "e"));
  if (Number.isFinite(value) && value >= 0) return value;
  throw new InvalidArgumentError("Give a number that is zero or more, such as 1e-6.");
}

function patterns(text: string, earlier: readonly RegExp[] = []): RegExp[] {
  try {
    return [...earlier, new RegExp(text)];
  } catch (error) {
    throw new InvalidArgumentError(`${(error as Error).message}.`);
  }
}
