import { pointCount } from "../config/points.js";
import type { Results } from "../config/results.js";
import type { RunConfig } from "../config/run-config.js";
import type { SolverOptions } from "../config/solver-options.js";
import type { Engine } from "../linalg/engine.js";
import { configAt } from "./job-config.js";
import { averageOverSizes, scaledConfig } from "./size-average.js";
import { type JobOrder, jobTask, solveJob } from "./solve-job.js";

/** A map of more fields than this (points × illuminations) is streamed, and never held whole by a thread. */
const STREAMED_FIELDS = 20_000;

export interface RunContext {
  readonly engine: Engine;
  readonly options: SolverOptions;
}

/** Whether the threads share each job in turn, or take whole jobs. */
function sharesEachJob({ requests, incidences, polarisations }: RunConfig): boolean {
  const points = requests.nearField ? pointCount(requests.nearField.points) : 0;
  return points * incidences.length * polarisations.length > STREAMED_FIELDS;
}

/** The results of a run, in the order of its wavelengths. */
export function* solveRun(config: RunConfig, { engine, options }: RunContext): Iterable<Results> {
  const { wavelengths, sizes } = config;
  function* orders(): Iterable<JobOrder> {
    for (const wavelengthIndex of wavelengths.keys()) {
      const whole = configAt(config, wavelengthIndex);
      if (!sizes) yield { config: whole, wavelengthIndex, options };
      for (const { scale } of sizes ?? [])
        yield { config: scaledConfig(whole, scale), wavelengthIndex, options };
    }
  }
  function* jobResults(): Iterable<Results> {
    if (wavelengths.length * (sizes?.length ?? 1) === 1 || sharesEachJob(config)) {
      for (const order of orders()) yield* solveJob(order, engine);
    } else for (const results of engine.team.stream(jobTask, orders())) yield* results;
  }
  const parts: Results[] = [];
  for (const results of jobResults()) {
    if (!sizes) yield results;
    else if (parts.push(results) === sizes.length) yield averageOverSizes(parts.splice(0), sizes);
  }
}
