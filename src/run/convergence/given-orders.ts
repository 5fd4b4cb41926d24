import type { Diagnostic } from "../../config/diagnostic.js";
import type { Results } from "../../config/results.js";
import {
  describeError,
  remedyForOrder,
  TOLERATED_ERROR,
  TOLERATED_ESTIMATE,
} from "../../observables/checks/wording.js";
import type { Job } from "../../observables/job.js";
import { changeBetween } from "../../observables/probes/probe.js";
import { decayProbes, emitterProbes } from "../../observables/probes/watched.js";
import { isIsolated, type ParticleSource } from "../particle-source.js";
import { ladderOf } from "./ladder.js";
import { lateOrders } from "./late-orders.js";
import { isAffordable } from "./search.js";
import { warnOfShapes } from "./shape-error.js";
import { Trials } from "./trials.js";

/** A shape that is this accurate alone stays within a per cent in any company. */
const EXACT_ENOUGH = 1e-5;
/** One raise shows at least about half of what is missing. */
const UNSEEN = 2;

/**
 * An emitter's terms may be small at the given orders and large beyond, so no trend can be trusted: its rates are
 * computed once more, at orders past the peak of those terms.
 */
function checkEmitters(
  job: Job,
  trials: Trials,
  { decayRates = [] }: Partial<Results>,
): Diagnostic | undefined {
  const { config, media } = trials;
  const { members } = job.cluster();
  const given = Int32Array.from(members, ({ body }) => body.knownOrder);
  const past = ladderOf(config, media, TOLERATED_ERROR, lateOrders(config, media, TOLERATED_ERROR))(0);
  const wanted = given.map((order, j) => Math.max(past[j], order + Math.max(2, Math.ceil(order / 3))));
  const lowest =
    members[
      given.reduce((worst, order, j) => (wanted[j] - order > wanted[worst] - given[worst] ? j : worst), 0)
    ];
  const warning = (outcome: string): Diagnostic => ({
    code: "order-too-low-for-emitter",
    cause: `The multipole order, ${lowest.body.knownOrder}, is too low for an emitter so near a surface: ${outcome}.`,
    remedy: remedyForOrder(lowest),
  });
  if (!isAffordable(trials, wanted, trials.cost(given).seconds / 100))
    return past.some((order, j) => order > given[j]) ? warning("its decay rates may be far off") : undefined;
  // A T-matrix that has no more orders is tried with fewer.
  const reached = trials.withinReach(wanted);
  const orders = reached.map((order, j) => (order > given[j] ? order : Math.max(1, given[j] - 2)));
  if (orders.some((order, j) => order === given[j])) return warning("its decay rates may be far off");
  const change = changeBetween(decayProbes(decayRates), emitterProbes(trials.jobAt(orders)));
  if (UNSEEN * change <= TOLERATED_ESTIMATE) return undefined;
  return warning(
    `its decay rates change by ${describeError(change)} at order ${orders[members.indexOf(lowest)]}`,
  );
}

/** The checks of given orders that need a second solution. No legacy deck has what they look at. */
export function checkByTrial(job: Job, source: ParticleSource, results: Partial<Results>): void {
  const { config, context } = job;
  const doubtsShapes = !isIsolated(config) && source.worstError() > EXACT_ENOUGH;
  if (config.orderTolerance !== undefined || !(doubtsShapes || config.requests.decayRates)) return;
  const trials = new Trials({ ...config, scheme: "inversion" }, source, context);
  const given = Int32Array.from(job.cluster().members, ({ body }) => body.knownOrder);
  if (doubtsShapes && isAffordable(trials, given, 0))
    warnOfShapes(trials, trials.shapeError(trials.run(given)), TOLERATED_ESTIMATE);
  const warning = config.requests.decayRates && checkEmitters(job, trials, results);
  if (warning) context.warn(warning);
}
