// What passes between the caller's process and the one that works for it.
import type { Diagnostic } from "../config/diagnostic.js";
import type { Block } from "../writers/quantities/index.js";
import type { SolvedDeck } from "../writers/results-hdf5/index.js";

export type Request =
  /** Without `text`, the deck is the file `name`. */
  | {
      readonly kind: "read";
      readonly name: string;
      readonly text?: string;
      readonly dialect?: string;
      readonly folder: string;
    }
  | { readonly kind: "build"; readonly spec: unknown }
  | { readonly kind: "solve"; readonly deck: SolvedDeck; readonly threads?: number };

export interface Progress {
  readonly kind: "progress";
  readonly run: number;
  readonly blocks: readonly Block[];
  readonly fraction?: number;
}

/** Any number of `Progress`, and then one of the others. A solved deck comes back with its warnings and no runs. */
export type Reply =
  | Progress
  | { readonly kind: "done"; readonly deck: SolvedDeck }
  | { readonly kind: "failed"; readonly errors: readonly Diagnostic[] };
