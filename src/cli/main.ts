import { DEFAULT_DECK, DEFAULT_FLAGS } from "./defaults.js";
import { reportFailure } from "./failure.js";
import { runCommand } from "./run-command.js";
import { SUBCOMMANDS } from "./subcommand.js";

/** Runs the command line, and returns the exit status. */
export async function main(argv: readonly string[]): Promise<number> {
  // A reader that has gone, as in `scatterdeck deck | head`, is no reason to lose the results.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  const [deck = DEFAULT_DECK] = argv;
  try {
    // A lone deck needs no parser of options, which takes longer to load than a sphere takes to solve.
    const lone = argv.length <= 1 && !deck.startsWith("-") && !Object.hasOwn(SUBCOMMANDS, deck);
    if (lone) return await runCommand(deck, DEFAULT_FLAGS);
    return await (await import("./command-line.js")).runCommandLine(argv);
  } catch (error) {
    return reportFailure(error);
  }
}
