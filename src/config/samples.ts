import type { RunConfig } from "./run-config.js";

/** One member of a statistical average: what it has in place of the run's own. All have equally many scatterers. */
export type Sample = Partial<Pick<RunConfig, "particles" | "scatterers" | "incidences">>;

/** All samples are laid out before the first is solved, at some 500 bytes a scatterer. */
export const MOST_SAMPLED_SCATTERERS = 2e6;
export const MOST_SAMPLES = 1e5;

/** Of the means over the samples: extinction, scattering and absorption, as areas. */
export interface StandardErrors {
  /** For each polarisation, of the weighted sum over the incidences. */
  readonly fixed: readonly (readonly number[])[];
  readonly orientationAverage?: readonly number[];
}
