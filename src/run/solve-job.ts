import type { Diagnostic } from "../config/diagnostic.js";
import type { PointRange } from "../config/points.js";
import type { Results } from "../config/results.js";
import type { RunConfig } from "../config/run-config.js";
import type { SolverOptions } from "../config/solver-options.js";
import type { Engine, Task } from "../linalg/engine.js";
import { guardedResults } from "../observables/checks/guard.js";
import { checkResults } from "../observables/checks/index.js";
import { Job } from "../observables/job.js";
import { nearFieldMap } from "../observables/near-field/map.js";
import { Keeper, type Saving } from "./checkpoint/keeper.js";
import { chooseOrders } from "./convergence/choose-orders.js";
import { checkByTrial } from "./convergence/given-orders.js";
import { withSolveError } from "./convergence/solve-error.js";
import { mapPoints } from "./jobs.js";
import { observe } from "./observe.js";
import { ParticleSource } from "./particle-source.js";

export interface JobOrder {
  /** Among all the jobs of the deck. */
  readonly index: number;
  /** Of one wavelength and one size. */
  readonly config: RunConfig;
  readonly wavelengthIndex: number;
  /** The parts of its map to compute. The job's other results go with point 0. */
  readonly ranges: readonly PointRange[];
  readonly options: SolverOptions;
  readonly saving?: Saving;
}

function* resultsOf(
  { config, wavelengthIndex, ranges, options }: JobOrder,
  engine: Engine,
): Iterable<Results> {
  const warnings: Diagnostic[] = [];
  const warn = (warning: Diagnostic): void => {
    warnings.push(warning);
  };
  const source = new ParticleSource(config, { engine, options });
  const context = { engine, options, limits: config.solverLimits, warn, tMatrixOf: source.tMatrixOf };
  const { config: settled, chosen } = chooseOrders(config, source, context);
  const job = new Job(settled, { ...context, limits: settled.solverLimits });
  const label = (): Results => ({
    wavelengthIndex,
    hostIndex: job.medium.index.re,
    warnings: warnings.splice(0),
  });
  const observed = (): Results => {
    const seen = observe(job);
    const results = {
      ...seen,
      convergence: job.convergence(),
      chosenOrders: chosen && withSolveError(chosen, job, seen),
      particleAccuracy: source.accuracy(),
    };
    warnings.unshift(...source.shapes().flatMap((shape) => shape.warnings));
    checkResults(job, results);
    checkByTrial(job, source, results);
    return { ...results, ...label() };
  };

  const request = config.requests.nearField;
  if (!request || mapPoints(config) === 0) return yield observed();
  for (const nearField of nearFieldMap(job, request, ranges)) {
    yield { ...(nearField.firstPoint === 0 ? observed() : label()), nearField };
  }
}

/** The results of one job; several, if it makes a map. The thread that computes them also saves them. */
export function* solveJob(order: JobOrder, engine: Engine): Iterable<Results> {
  if (!order.saving) return yield* guardedResults(resultsOf(order, engine), order.config);
  const failures: Diagnostic[] = [];
  const keeper = new Keeper(order.saving, order.index, engine, (failure) => failures.push(failure));
  for (const results of guardedResults(
    resultsOf(order, { ...engine, nextIterateSlot: keeper.nextIterateSlot }),
    order.config,
  )) {
    keeper.save(results);
    yield { ...results, warnings: [...results.warnings, ...failures.splice(0)] };
  }
  keeper.finish();
}

export const jobTask: Task<JobOrder, Results[]> = {
  name: "run/job",
  run: (order, engine) => [...solveJob(order, engine)],
};
