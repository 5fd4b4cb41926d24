import type { Command } from "commander";

/**
 * Gives `command` its arguments, options and action. The action ends by calling `finish` with the exit status,
 * and imports what is heavy only when it runs, since every subcommand is declared for `--help`.
 */
export type Declare = (command: Command, finish: (status: number) => void) => void;

export const SUBCOMMANDS: Readonly<Record<string, () => Promise<{ declare: Declare }>>> = {
  check: () => import("./subcommands/check.js"),
  plot: () => import("./subcommands/plot.js"),
  convert: () => import("./subcommands/convert.js"),
  compare: () => import("./subcommands/compare.js"),
  merge: () => import("./subcommands/merge.js"),
};
