import type { RunConfig } from "../../config/run-config.js";
import type { SolverOptions } from "../../config/solver-options.js";
import { type Census, takeCensus } from "./census.js";
import { resultStages } from "./result-stages.js";
import { particleStage, solverStage } from "./solve-stages.js";
import type { Stage } from "./stage.js";

/** Node, the program and its kernels. */
const PROGRAM_BYTES = 8e7;
/** What any job takes, however small. */
const JOB_SECONDS = 2e-4;

/** What a run will take. Memory is good to a factor of about two, and time to an order of magnitude. */
export interface RunEstimate {
  /** The peak, while one job runs at a time. */
  readonly bytes: number;
  /** Of all jobs, on one core. */
  readonly seconds: number;
  /** Wavelengths times samples times sizes. */
  readonly jobs: number;
  /** The coefficients of all scatterers. */
  readonly unknowns: number;
  /** The parts of one job. */
  readonly stages: readonly Stage[];
}

/** Counts what a run needs, in a time that grows as the number of scatterers. Nothing is solved or timed. */
export function estimateRun(
  config: RunConfig,
  options: SolverOptions,
  census: Census = takeCensus(config),
): RunEstimate {
  const results = resultStages(config, census);
  const columns = results.reduce((sum, stage) => sum + (stage.columns ?? 0), 0);
  const solver = census.count > 1 && columns > 0 ? [solverStage(config, census, columns, options)] : [];
  const stages = [particleStage(config, census), ...solver, ...results];
  const jobs = config.wavelengths.length * (config.samples?.length ?? 1) * (config.sizes?.length ?? 1);
  return {
    bytes: stages.reduce((sum, { bytes }) => sum + bytes, PROGRAM_BYTES),
    seconds: jobs * stages.reduce((sum, { seconds }) => sum + seconds, JOB_SECONDS),
    jobs,
    unknowns: census.unknowns,
    stages,
  };
}
