import { Option } from "commander";
import { DIALECTS } from "../../run/dialects.js";
import type { CheckFlags } from "../check-command.js";
import { DEFAULT_DECK } from "../defaults.js";
import type { Declare } from "../subcommand.js";

export const declare: Declare = (command, finish) => {
  const dialects = DIALECTS.map(({ name }) => name);
  command
    .summary("say what a deck means, without solving it")
    .description(
      "Prints what a deck means, its warnings, and the memory and time to expect. It solves and writes nothing.",
    )
    .argument("[deck]", "the input file", DEFAULT_DECK)
    .addOption(
      new Option("--dialect <name>", "how to read the deck; recognised if not given").choices(dialects),
    )
    .option("--json", "print the configuration as JSON")
    .option("--strict", "exit with 1 if there is a warning")
    .action(async (deck: string, flags: CheckFlags) => {
      finish(await (await import("../check-command.js")).checkCommand(deck, flags));
    });
};
