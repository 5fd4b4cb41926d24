import { DEFAULT_DECK, DEFAULT_FLAGS, type RunFlags } from "../defaults.js";
import { runCommand } from "../run-command.js";
import { addOutputOptions } from "../run-options.js";
import type { Declare } from "../subcommand.js";

export const declare: Declare = (command, finish) => {
  addOutputOptions(command)
    .summary("write a deck's results from its shards")
    .description(
      "Writes the files of a deck from the shards that --shard has computed, and keeps the shards.",
    )
    .argument("[deck]", "the input file", DEFAULT_DECK)
    .argument("[shards...]", "the shards, or folders that hold them (default: the folder of --out)")
    .action(async (deck: string, shards: string[], given: Partial<RunFlags>) => {
      const flags = { ...DEFAULT_FLAGS, ...given };
      finish(await runCommand(deck, { ...flags, merge: shards.length > 0 ? shards : [flags.out] }));
    });
};
