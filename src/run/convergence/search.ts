import { COARSEST_ORDER_TOLERANCE } from "../../config/automatic-orders.js";
import { Refusal } from "../../config/diagnostic.js";
import { overlapsDeeply } from "../../config/overlaps.js";
import type { RunConfig } from "../../config/run-config.js";
import { roundedUp } from "../../config/stated-error.js";
import { changeBetween } from "../../observables/probes/probe.js";
import { checkLimits } from "../limits/index.js";
import { usableMemory } from "../limits/memory.js";
import type { Ladder } from "./ladder.js";
import { errorAfter, isGrowing } from "./series-error.js";
import { highestOf, type Trial, type Trials } from "./trials.js";

/** Orders added to the first guess. They grow by half, so that even a power law of convergence shows as a fixed ratio. */
const RAISES = [0, 2, 4, 7, 11, 17, 26, 39, 58, 87, 130];
/** No trial is begun that is estimated to take this much longer than the simplest, and longer than LONGEST_TRIAL seconds. */
const MOST_GROWTH = 1000;
const LONGEST_TRIAL = 300;
/** The share of the tolerance that is left to the orders, beside the solver and the common origin. */
const ORDERS_SHARE = 0.8;
/** Orders are not refined below this share of the error of a shape's own T-matrix. */
const SHAPE_SHARE = 0.25;

/** The relative error that rounding leaves in a result, or the integrals over the waves of layers and lattices. */
export const noiseOf = ({ surroundings }: RunConfig): number => (surroundings ? 1e-8 : 1e-11);

/** Where a search has ended. */
export interface Found {
  readonly trial: Trial;
  /** The orders that the ladder asked for. Those of the trial are lower where a T-matrix ends. */
  readonly wanted: Int32Array;
  /** The error that is left by the orders that could be raised. */
  readonly error: number;
}

/** Whether a trial is within bounds, beside one that is estimated at `simplest` seconds. */
export function isAffordable(trials: Trials, orders: Int32Array, simplest: number): boolean {
  const { seconds, bytes } = trials.cost(trials.withinKnownEnds(orders));
  return seconds <= Math.max(LONGEST_TRIAL, MOST_GROWTH * simplest) && bytes <= usableMemory();
}

function notConverged(config: RunConfig, tolerance: number, order: number, best: number): Refusal {
  const reached = Number.isFinite(best) ? `only about ${roundedUp(best).toExponential()}` : "no estimate";
  // A coarser tolerance starts the ladder lower, and so ends it a little lower too.
  const enough = roundedUp(2 * best);
  const coarser =
    enough <= COARSEST_ORDER_TOLERANCE
      ? `Ask for a tolerance of ${enough.toExponential()} or more`
      : "Give the orders yourself and compare the results";
  return new Refusal({
    code: "orders-not-converged",
    cause: `At wavelength ${config.wavelengths[0]} the orders did not converge to ${tolerance.toExponential()}: order ${order} gave ${reached}.`,
    remedy: overlapsDeeply(config.scatterers)
      ? "Move the particles that overlap apart: their series has no limit."
      : `${coarser}, or widen the narrowest gap: between touching metals the series may have no limit.`,
    location: config.scatterers[0].location,
  });
}

/**
 * Climbs the ladder until the probes settle, or until no order can be raised any more.
 * @throws Refusal if they have not settled at the last trial that can be afforded
 */
export function search(trials: Trials, ladder: Ladder, tolerance: number, simplest: number): Found {
  const { config, source, context } = trials;
  const noise = noiseOf(config);
  const changes: number[] = [];
  let previous: Trial | undefined;
  let best = { error: Infinity, order: 0 };
  for (const [step, raise] of RAISES.entries()) {
    const wanted = ladder(raise);
    if (step > 1 && !isAffordable(trials, wanted, simplest)) break;
    checkLimits([trials.configAt(trials.withinKnownEnds(wanted))], context.options);
    const revision = source.revision;
    const orders = trials.withinReach(wanted);
    // A shape that was computed anew differs in its low orders too, which is not the change that is sought.
    if (previous && source.revision !== revision) previous = trials.run(previous.orders);
    if (previous?.orders.every((order, j) => order === orders[j]))
      return { trial: previous, wanted, error: 0 };
    const trial = trials.run(orders);
    if (previous) changes.push(changeBetween(previous.probes, trial.probes));
    previous = trial;
    const error = isGrowing(changes, noise) ? Infinity : errorAfter(changes, noise);
    const aim = Math.max(ORDERS_SHARE * tolerance, noise, SHAPE_SHARE * source.worstError());
    if (error <= aim) return { trial, wanted, error };
    if (error <= best.error) best = { error, order: highestOf(orders) };
  }
  throw notConverged(config, tolerance, best.order, best.error / ORDERS_SHARE);
}
