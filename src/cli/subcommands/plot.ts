import type { Declare } from "../subcommand.js";

export const declare: Declare = (command, finish) => {
  command
    .summary("draw results as one HTML page")
    .description(
      "Draws the spectra, maps, angular plots and geometry of a run, on one page that works offline.",
    )
    .argument("[results]", "an HDF5 file of results, or a folder of them or of TERMS's tables", ".")
    .option("-o, --output <file>", "the page to write (default: report.html, beside the results)")
    .action(async (results: string, { output }: { output?: string }) => {
      finish(await (await import("../plot-command.js")).plotCommand(results, output));
    });
};
