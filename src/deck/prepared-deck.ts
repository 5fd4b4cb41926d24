import type { RunConfig } from "../config/run-config.js";
import type { OutputFolder } from "../writers/output-folder.js";
import type { Provenance, Writer } from "../writers/writer.js";
import type { LoweredDeck } from "./lowered-deck.js";

/** Refuses a run that is past a limit. A deck of many runs shows it the likeliest ones before it lowers them all. */
export type Foresight = (run: RunConfig) => void;

/** Fewer runs than this are all lowered in no time. */
export const MANY_RUNS = 20;

/** A lowered deck, with its layout bound to its dialect's writer: all that a run needs of a dialect. */
export interface PreparedDeck extends Omit<LoweredDeck<unknown>, "layout"> {
  /** 0 silent, 1 a summary (the default), 2 and 3 more. Warnings are shown at every level. */
  readonly verbosity?: number;
  /** For each run of a sweep, the values of its parameters. */
  readonly parameters?: readonly Readonly<Record<string, number>>[];
  /** Called before any computing. It opens its files at once, so that a name that cannot be written is refused early. */
  openWriter(folder: OutputFolder, provenance: Provenance): Writer | Promise<Writer>;
}
