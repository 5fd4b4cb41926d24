import type { Diagnostic } from "../config/diagnostic.js";
import type { ParticleAccuracy, Results } from "../config/results.js";
import type { RunConfig } from "../config/run-config.js";
import type { SolverOptions } from "../config/solver-options.js";
import type { Engine, Task } from "../linalg/engine.js";
import { Job } from "../observables/job.js";
import { nearFieldMap } from "../observables/near-field/map.js";
import { observe } from "./observe.js";
import { particleSource } from "./particle-source.js";

export interface JobOrder {
  /** Of one wavelength and one size. */
  readonly config: RunConfig;
  readonly wavelengthIndex: number;
  readonly options: SolverOptions;
}

/** The results of one job; several, if it makes a map. */
export function* solveJob({ config, wavelengthIndex, options }: JobOrder, engine: Engine): Iterable<Results> {
  const warnings: Diagnostic[] = [];
  const particleAccuracy: ParticleAccuracy[] = [];
  const warn = (warning: Diagnostic): void => {
    warnings.push(warning);
  };
  const tMatrixOf = particleSource(config, { engine, options, warn }, particleAccuracy);
  const job = new Job(config, { engine, options, limits: config.solverLimits, warn, tMatrixOf });
  const label = (): Results => ({
    wavelengthIndex,
    hostIndex: job.medium.index.re,
    warnings: warnings.splice(0),
  });
  const observed = (): Results => ({
    ...observe(job),
    convergence: job.convergence(),
    particleAccuracy,
    ...label(),
  });

  const request = config.requests.nearField;
  let first = true;
  for (const nearField of request ? nearFieldMap(job, request) : []) {
    yield { ...(first ? observed() : label()), nearField };
    first = false;
  }
  if (first) yield observed();
}

export const jobTask: Task<JobOrder, Results[]> = {
  name: "run/job",
  run: (order, engine) => [...solveJob(order, engine)],
};
