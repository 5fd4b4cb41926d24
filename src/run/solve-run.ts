import { pointCount } from "../config/points.js";
import type { Results } from "../config/results.js";
import type { RunConfig } from "../config/run-config.js";
import type { SolverOptions } from "../config/solver-options.js";
import type { Engine } from "../linalg/engine.js";
import { configAt } from "./job-config.js";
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
  function* orders(): Iterable<JobOrder> {
    for (const wavelengthIndex of config.wavelengths.keys()) {
      yield { config: configAt(config, wavelengthIndex), wavelengthIndex, options };
    }
  }
  if (config.wavelengths.length === 1 || sharesEachJob(config)) {
    for (const order of orders()) yield* solveJob(order, engine);
    return;
  }
  for (const results of engine.team.stream(jobTask, orders())) yield* results;
}
