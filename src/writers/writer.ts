import type { Results } from "../config/results.js";

/** Turns results into a dialect's files. It is given them in order: by run, by wavelength, by point. */
export interface Writer {
  add(runIndex: number, results: Results): void;
  /** Called once after the last results, and not at all if the run fails. */
  finish(): void;
}

/** How the results were made, for the formats that have a place for it. */
export interface Provenance {
  readonly deckName: string;
  readonly deckText: string;
  readonly version: string;
  readonly options: Readonly<Record<string, string | number | boolean>>;
}
