import { type ChosenOrders, withOrders } from "../../config/automatic-orders.js";
import { overlapsDeeply } from "../../config/overlaps.js";
import { isStored, type RunConfig } from "../../config/run-config.js";
import { NO_ESTIMATE } from "../../config/stated-error.js";
import type { JobContext } from "../../observables/job.js";
import { checkLimits } from "../limits/index.js";
import type { ParticleSource } from "../particle-source.js";
import { ladderOf } from "./ladder.js";
import { endedWarning, judgeEnded, unaffordableWarning } from "./last-orders.js";
import { lateOrders } from "./late-orders.js";
import { aboutOrigin, recentred } from "./origin.js";
import { isAffordable, noiseOf, search } from "./search.js";
import { warnOfShapes } from "./shape-error.js";
import { Trials } from "./trials.js";

/** The shares of the tolerance that go to the residual of an iterative solve, and to the order about the origin. */
const SOLVER_SHARE = 1e-4;
const ORIGIN_SHARE = 0.1;
/** Rounding keeps an iteration from going much lower. */
const FINEST_RESIDUAL = 1e-12;
/** The raise of the third trial, which most searches need. */
const THIRD_RAISE = 4;

/** The incident wave is never cut about the origin, as Mackowski's scheme would, and a loose solve is tightened. */
function withoutShortcuts(given: RunConfig, tolerance: number): RunConfig {
  const { scheme, solverLimits } = given;
  return {
    ...recentred(given),
    scheme: scheme === "mackowski" ? "inversion" : scheme,
    solverLimits: solverLimits && {
      ...solverLimits,
      residual: Math.min(solverLimits.residual, Math.max(FINEST_RESIDUAL, SOLVER_SHARE * tolerance)),
    },
  };
}

/** The orders of the scatterers, with the error that they and the shapes leave. */
function settle(trials: Trials, tolerance: number): Omit<ChosenOrders, "collectiveOrder"> {
  const { config, media, context } = trials;
  const peaks = lateOrders(config, media, tolerance);
  const [plain, patient] = [ladderOf(config, media, tolerance), ladderOf(config, media, tolerance, peaks)];
  const simplest = trials.cost(trials.withinKnownEnds(plain(0))).seconds;
  const canWait = peaks.every((peak) => peak === 0) || isAffordable(trials, patient(THIRD_RAISE), simplest);
  const found = search(trials, canWait ? patient : plain, tolerance, simplest);
  const { orders } = found.trial;
  // The overlap has had its warning. The series of such a cluster may well settle, on a number that means nothing.
  if (overlapsDeeply(config.scatterers)) return { orders, error: NO_ESTIMATE };

  const shapeError = trials.shapeError(found.trial);
  warnOfShapes(trials, shapeError, tolerance);
  const ended = judgeEnded(trials, found);
  if (ended && ended.error > Math.max(tolerance, shapeError)) {
    context.warn(endedWarning(config, ended, orders[ended.scatterer]));
    return { orders, error: NO_ESTIMATE };
  }
  if (!canWait) {
    const latest = peaks.reduce((worst, peak, j) => (peak > peaks[worst] ? j : worst), 0);
    context.warn(unaffordableWarning(config, latest, patient(0)[latest]));
    return { orders, error: NO_ESTIMATE };
  }
  return { orders, error: found.error + (ended?.error ?? 0) + shapeError };
}

/** A job's configuration with orders that meet its `orderTolerance`. All are raised together until a few probes settle. */
export function chooseOrders(
  given: RunConfig,
  source: ParticleSource,
  context: JobContext,
): { config: RunConfig; chosen?: ChosenOrders } {
  const { orderTolerance: tolerance, scatterers } = given;
  if (tolerance === undefined || isStored(given) || scatterers.every(({ order }) => order === Infinity))
    return { config: given };

  const config = withoutShortcuts(given, tolerance);
  const trials = new Trials(config, source, { ...context, limits: config.solverLimits });
  const { orders, error } = settle(trials, tolerance);
  const raised = withOrders(config, { orders, collectiveOrder: config.collectiveOrder });
  const final = aboutOrigin(raised, trials.jobAt(orders), ORIGIN_SHARE * tolerance);
  checkLimits([final.config], context.options);
  const stated = Math.min(NO_ESTIMATE, Math.max(error + final.error, noiseOf(config)));
  return {
    config: final.config,
    chosen: { orders, collectiveOrder: final.config.collectiveOrder, error: stated },
  };
}
