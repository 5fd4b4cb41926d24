import { planJobs } from "../../src/run/jobs.js";
import { gatherRuns, solveJobs } from "../../src/run/solve-run.js";

/** The results of a run, in the order of its wavelengths. */
export function* solveRun(config, context) {
  const jobs = planJobs([config]);
  const ready = [];
  const gather = gatherRuns(jobs, (_, results) => ready.push(results));
  for (const piece of solveJobs(jobs, context)) {
    gather(piece);
    yield* ready.splice(0);
  }
}
