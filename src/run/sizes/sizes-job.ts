import type { RefinedSizes } from "../../config/angular.js";
import { withOrders } from "../../config/automatic-orders.js";
import type { Diagnostic } from "../../config/diagnostic.js";
import type { Results } from "../../config/results.js";
import { roundedUp } from "../../config/stated-error.js";
import { Keeper } from "../checkpoint/keeper.js";
import { type Piece, type PlannedJob, unscaledConfig } from "../jobs.js";
import { estimateRun } from "../limits/index.js";
import { scaledConfig } from "../size-average.js";
import type { RunContext } from "../solve-run.js";
import { MOST_SIZE_IDS, refineSizes, type SizeMean, type SizeSolver } from "./refine.js";

/**
 * No round is begun after this many sizes, nor after this estimated time on one core once `fewestSizes` are solved.
 * The time is counted, not measured, so that the result does not depend on the machine.
 */
const BUDGET = { sizes: 1e5, seconds: 600, fewestSizes: 500 };
/** A size that takes less than this is not worth a place in the checkpoint. The mean always is. */
const SAVED_SECONDS = 0.02;

type SolveJobs = (jobs: readonly PlannedJob[], context: RunContext) => Iterable<Piece>;

/** Solves sizes as jobs. Their indices are negative, so that a checkpoint tells them from those of the plan. */
function sizeSolver(job: PlannedJob, context: RunContext, solveJobs: SolveJobs): SizeSolver {
  const whole = unscaledConfig(job);
  const spent = { sizes: 0, seconds: 0 };
  const secondsOf = (scale: number, { chosenOrders }: Partial<Results> = {}): number => {
    const scaled = scaledConfig(whole, scale);
    return estimateRun(chosenOrders ? withOrders(scaled, chosenOrders) : scaled, context.options).seconds;
  };
  return {
    *solve(sizes): Iterable<Results> {
      const each = spent.sizes > 0 ? spent.seconds / spent.sizes : secondsOf(sizes[sizes.length - 1].scale);
      const isSaved = each >= SAVED_SECONDS || context.saving?.intervalMs === 0;
      const jobs = sizes.map(({ id, scale }) => ({
        ...job,
        index: -(job.index * MOST_SIZE_IDS + id),
        scale,
      }));
      let done = 0;
      for (const { results } of solveJobs(jobs, isSaved ? context : { ...context, saving: undefined })) {
        spent.sizes++;
        spent.seconds += secondsOf(sizes[done++].scale, results);
        yield results;
      }
    },
    mayGoOn: () =>
      spent.sizes < BUDGET.fewestSizes || (spent.sizes < BUDGET.sizes && spent.seconds < BUDGET.seconds),
  };
}

function unconverged(
  { config, wavelengthIndex }: PlannedJob,
  { tolerance, location }: RefinedSizes,
  { error, hardest, count }: SizeMean,
): Diagnostic {
  const reached = roundedUp(error).toExponential(1);
  return {
    code: "sizes-not-converged",
    cause: `At wavelength ${config.wavelengths[wavelengthIndex]} the mean over sizes did not converge to ${tolerance.toExponential()}: with ${count} sizes, the ${hardest} has an estimated relative error of ${reached}.`,
    remedy: "Trust the results to that error. A looser tolerance ends the run sooner.",
    location,
  };
}

/** The results of a job that chooses its own sizes: their mean, and its error. */
export function solveOverSizes(
  job: PlannedJob,
  rule: RefinedSizes,
  context: RunContext,
  solveJobs: SolveJobs,
): Results {
  const { saving, engine } = context;
  const failures: Diagnostic[] = [];
  const keeper = saving && new Keeper(saving, job.index, engine, (failure) => failures.push(failure));
  const outcome = refineSizes(unscaledConfig(job), rule, sizeSolver(job, context, solveJobs));
  const { mean, error, count } = outcome;
  const warnings = [...mean.warnings, ...(error > rule.tolerance ? [unconverged(job, rule, outcome)] : [])];
  const results = { ...mean, warnings, sizeError: error, sizeCount: count };
  keeper?.save(results);
  return { ...results, warnings: [...warnings, ...failures] };
}
