import { Command, CommanderError } from "commander";
import { DEFAULT_DECK, DEFAULT_FLAGS, type RunFlags, VERSION } from "./defaults.js";
import { EXIT } from "./failure.js";
import { runCommand } from "./run-command.js";
import { addBatchOptions, addOutputOptions, addSolvingOptions } from "./run-options.js";
import { SUBCOMMANDS } from "./subcommand.js";

/** Parses the arguments, does what they ask, and returns the exit status. */
export async function runCommandLine(argv: readonly string[]): Promise<number> {
  let status: number = EXIT.success;
  const finish = (outcome: number): void => {
    status = outcome;
  };
  const program = deckCommandLine().action(async (deck: string, flags: Partial<RunFlags>) => {
    finish(await runCommand(deck, { ...DEFAULT_FLAGS, ...flags }));
  });
  // Loading a subcommand takes time, which only a word that may name one or ask for help repays.
  if (argv.some((word) => Object.hasOwn(SUBCOMMANDS, word) || /^(-h|--help)$/.test(word))) {
    for (const [name, load] of Object.entries(SUBCOMMANDS))
      (await load()).declare(program.command(name), finish);
  }
  try {
    await program.parseAsync(argv, { from: "user" });
    return status;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? EXIT.success : EXIT.trouble;
  }
}

function deckCommandLine(): Command {
  const program = new Command("scatterdeck")
    .description(
      "Solves the light-scattering problem in a deck, and writes the files of the deck's own program.",
    )
    .version(VERSION)
    .exitOverride()
    .enablePositionalOptions()
    .showHelpAfterError("Run scatterdeck --help for the options.")
    .argument("[deck]", "the input file", DEFAULT_DECK);
  return addBatchOptions(addSolvingOptions(addOutputOptions(program)));
}
