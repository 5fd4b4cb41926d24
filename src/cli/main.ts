import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { DIALECTS } from "../run/dialects.js";
import type { RunOptions } from "../run/run-deck.js";
import type { CompareFlags } from "./compare-command.js";
import { EXIT, reportFailure } from "./failure.js";

/** Far above any machine's cores; it catches a slip of the finger before it exhausts the memory. */
const MOST_THREADS = 4096;

/** Runs the command line, and returns the exit status. */
export async function main(argv: readonly string[]): Promise<number> {
  // A reader that has gone, as in `scatterdeck deck | head`, is no reason to lose the results.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  let status: number = EXIT.success;
  const program = runCommandLine().action(async (deck: string, options: RunOptions) => {
    const { runCommand } = await import("./run-command.js");
    status = await runCommand(deck, options, manifest.version);
  });
  compareCommandLine(program).action(async (ours: string, reference: string, flags: CompareFlags) => {
    const { compareCommand } = await import("./compare-command.js");
    status = await compareCommand(ours, reference, flags);
  });
  try {
    await program.parseAsync(argv, { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.trouble;
    return reportFailure(error);
  }
}

function runCommandLine(): Command {
  const choice = (flags: string, help: string, choices: readonly string[]): Option =>
    new Option(flags, help).choices(choices);
  const dialects = DIALECTS.map(({ name }) => name);
  return new Command("scatterdeck")
    .description(
      "Solves the light-scattering problem in a deck, and writes the files of the deck's own program.",
    )
    .version(manifest.version)
    .exitOverride()
    .enablePositionalOptions()
    .showHelpAfterError("Run scatterdeck --help for the options.")
    .argument("[deck]", "the input file", "inputfile")
    .option("--out <dir>", "the folder for the results, made if need be", ".")
    .addOption(choice("--dialect <name>", "how to read the deck; recognised if not given", dialects))
    .option("--threads <n>", "how many threads to use (default: all cores)", threadCount)
    .addOption(choice("--backend <name>", "the linear algebra", ["auto", "wasm", "blas"]).default("auto"))
    .addOption(choice("--solver <name>", "the linear solver", ["auto", "dense", "iterative"]).default("auto"))
    .addOption(
      choice("--operator <name>", "how the iterative solver couples particles", [
        "auto",
        "pairwise",
        "fast",
      ]).default("auto"),
    )
    .option("--no-symmetry", "do not use the symmetries of the cluster")
    .option("--strict", "treat warnings as errors, and write no results", false);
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
