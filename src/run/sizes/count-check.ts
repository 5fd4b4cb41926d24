import type { CountedSizes } from "../../config/angular.js";
import type { Diagnostic } from "../../config/diagnostic.js";
import type { Results } from "../../config/results.js";
import { NO_ESTIMATE } from "../../config/stated-error.js";
import { type Piece, type PlannedJob, unscaledConfig } from "../jobs.js";
import { CountJudge } from "./count-error.js";
import { resonatorsOf } from "./resonances.js";
import { type Watched, watchedOf } from "./watched.js";

/** A likely error above this draws the warning. */
const WARNED_ERROR = 0.02;
/** Nodes that leave a larger error than this are too few to estimate it. */
const LARGEST_BOUND = 0.3;
/** What rounding leaves in a sum over sizes. */
const SMALLEST_ERROR = 1e-14;
/** Limits that differ by less than this share are the usual way to ask for one size. */
const ONE_SIZE = 1e-6;

function ruleToCheck({ config: { sizes } }: PlannedJob): CountedSizes | undefined {
  const rule = sizes?.[0].rule;
  if (!rule || rule.tolerance !== undefined) return undefined;
  const { limits } = rule.distribution;
  return limits[limits.length - 1] > (1 + ONE_SIZE) * limits[0] ? rule : undefined;
}

function tooFew({ config, wavelengthIndex }: PlannedJob, rule: CountedSizes, name: string): Diagnostic {
  const { distribution, count, remedy, location } = rule;
  const total = count * (distribution.limits.length - 1);
  return {
    code: "too-few-sizes",
    cause: `${total === 1 ? "One size is" : `${total} sizes are`} too few to resolve the distribution: at wavelength ${config.wavelengths[wavelengthIndex]} the mean ${name} may be off by more than ${100 * WARNED_ERROR}%.`,
    remedy,
    location,
  };
}

/** The results of the last size of a mean, with the error of that mean. A cross-section is blamed before a matrix. */
function judged(
  job: PlannedJob,
  rule: CountedSizes,
  judge: CountJudge,
  watched: readonly Watched[][],
  results: Results,
): Results {
  const errors = judge.errors(resonatorsOf(unscaledConfig(job)), watched);
  const bound = Math.max(SMALLEST_ERROR, ...errors.map((error) => error.bound));
  const blamed = watched[0].find(
    (_, at) => errors[at].likely > WARNED_ERROR || errors[at].bound > LARGEST_BOUND,
  );
  return {
    ...results,
    sizeError: bound <= LARGEST_BOUND ? bound : NO_ESTIMATE,
    warnings: blamed ? [...results.warnings, tooFew(job, rule, blamed.name)] : results.warnings,
  };
}

/**
 * Passes on the pieces of `jobs`. Once all the given sizes of a mean have gone by, the last gets the error of the mean,
 * and a warning if they are too few. No further size is solved. A shard holds only some, so they are judged at the merge.
 */
export function* withCountsChecked(jobs: readonly PlannedJob[], pieces: Iterable<Piece>): Iterable<Piece> {
  const counted = new Map(jobs.filter(ruleToCheck).map((job) => [job.index, job]));
  const judges = new Map<CountedSizes, CountJudge>();
  let watched: Watched[][] = [];
  for (const piece of pieces) {
    const job = counted.get(piece.job);
    const [sizes, rule] = [job?.config.sizes, job && ruleToCheck(job)];
    if (!job || !sizes || !rule) {
      yield piece;
      continue;
    }
    if (!counted.has(job.index - 1)) watched = [];
    if (job.scale === sizes[watched.length].scale) watched.push(watchedOf(piece.results, job.config));
    if (watched.length < sizes.length) {
      yield piece;
      continue;
    }
    const judge = judges.get(rule) ?? new CountJudge(rule, sizes);
    judges.set(rule, judge);
    yield { ...piece, results: judged(job, rule, judge, watched.splice(0), piece.results) };
  }
}
