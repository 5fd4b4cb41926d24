import manifest from "../../package.json" with { type: "json" };
import type { RunOptions } from "../run/run-options.js";

export const VERSION: string = manifest.version;

/** The options of a run, as the command line spells them. */
export interface RunFlags extends Omit<RunOptions, "cacheFolder"> {
  readonly cache: boolean;
  readonly cacheDir?: string;
  readonly mpi: boolean;
}

export const DEFAULT_DECK = "inputfile";

export const DEFAULT_FLAGS: RunFlags = {
  out: ".",
  backend: "auto",
  solver: "auto",
  operator: "auto",
  symmetry: true,
  cache: true,
  strict: false,
  mpi: true,
};
