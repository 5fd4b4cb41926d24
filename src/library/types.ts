import type { NdArray } from "ndarray";

/** An error or a warning. */
export interface Message {
  /** Stable, in kebab case. */
  readonly code: string;
  readonly cause: string;
  readonly remedy: string;
  /** The place in an input file. Lines and columns count from 1. */
  readonly location?: { readonly file: string; readonly line?: number; readonly column?: number };
}

export interface DeckOptions {
  /** By default it is recognised. */
  readonly dialect?: "terms" | "mstm" | "mstm2" | "mstm3" | "mstm4" | "mishchenko";
  /** Where the files that the deck names are sought first; by default the working folder. */
  readonly folder?: string;
}

/** A checked problem, with all its files read. Only this library makes one, and it can be solved many times. */
export interface Problem {
  readonly warnings: readonly Message[];
  /** More than 1 for a deck with a loop or a sweep. */
  readonly runCount: number;
}

export interface SolveOptions {
  /** Aborting it ends the computation at once, and `solve` rejects with its reason. */
  readonly signal?: AbortSignal;
  /** Is told the share of the work that is done, after each wavelength and each piece of a map. */
  readonly onProgress?: (fraction: number) => void;
  /** By default, all cores. */
  readonly threads?: number;
}

export interface LabelledArray {
  /** Row-major. A complex quantity has the last axis `re_im`. */
  readonly values: NdArray<Float64Array>;
  /** Such as "nm^2", or "1". */
  readonly unit: string;
  /** The name of each axis of `values`. */
  readonly axes: readonly string[];
}

export interface Solution {
  /** Those of the problem, and those that arose in solving it. */
  readonly warnings: readonly Message[];
  /** The names of the arrays that a run has. Runs count from 0, which is the default. */
  names(run?: number): string[];
  /** @throws ScatterdeckError if the run has no such array. */
  get(name: string, run?: number): LabelledArray;
}
