import type { Diagnostic } from "../config/diagnostic.js";
import type { RunConfig } from "../config/run-config.js";

/** What a dialect makes of a deck: the problems to solve, and what its writer needs to lay them out. */
export interface LoweredDeck<Layout> {
  readonly runs: readonly RunConfig[];
  readonly layout: Layout;
  readonly warnings: readonly Diagnostic[];
  /** Places where the legacy program is wrong on this deck, so that our numbers differ from its own. */
  readonly differences: readonly Diagnostic[];
}
