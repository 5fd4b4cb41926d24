import type { CompareFlags } from "../compare-command.js";
import { nonNegative, patterns } from "../option-values.js";
import type { Declare } from "../subcommand.js";

export const declare: Declare = (command, finish) => {
  const tolerance = nonNegative("1e-6");
  command
    .summary("compare two result files or folders")
    .description(
      "Compares two files or two folders, text or HDF5. Exits with 0 if they agree, 1 if they differ, 2 on trouble.",
    )
    .argument("<ours>", "the results to check")
    .argument("<reference>", "what they should be")
    .option("--rtol <x>", "relative tolerance, never finer than the printed digits", tolerance, 1e-8)
    .option("--atol <x>", "absolute tolerance", tolerance, 0)
    .option("--ignore <regex>", "leave out the lines and datasets that match; may be repeated", patterns)
    .option("--json", "print the report as JSON", false)
    .action(async (ours: string, reference: string, flags: CompareFlags) => {
      const { compareCommand } = await import("../compare-command.js");
      finish(await compareCommand(ours, reference, flags));
    });
};
