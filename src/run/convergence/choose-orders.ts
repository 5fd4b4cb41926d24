import { type ChosenOrders, withOrders } from "../../config/automatic-orders.js";
import type { RunConfig } from "../../config/run-config.js";
import { NO_ESTIMATE } from "../../config/stated-error.js";
import type { JobContext } from "../../observables/job.js";
import { solveNoise } from "../../observables/lossless.js";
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
const SOLVER_SHARE = 1e-2;
const ORIGIN_SHARE = 0.1;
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
      residual: Math.min(solverLimits.residual, SOLVER_SHARE * tolerance),
    },
  };
}

/** The orders of the scatterers, with the error that they, the shapes and the solver leave. */
function settle(trials: Trials, tolerance: number): { found: ReturnType<typeof search>; error: number } {
  const { config, media, context } = trials;
  const peaks = lateOrders(config, media, tolerance);
  const [plain, patient] = [ladderOf(config, media, tolerance), ladderOf(config, media, tolerance, peaks)];
  const simplest = trials.cost(trials.withinKnownEnds(plain(0))).seconds;
  const canWait = peaks.every((peak) => peak === 0) || isAffordable(trials, patient(THIRD_RAISE), simplest);
  const found = search(trials, canWait ? patient : plain, tolerance, simplest);

  const shapeError = trials.shapeError(found.trial);
  warnOfShapes(trials, shapeError, tolerance);
  const ended = judgeEnded(trials, found);
  if (ended && ended.error > Math.max(tolerance, shapeError)) {
    context.warn(endedWarning(config, ended, found.trial.orders[ended.scatterer]));
    return { found, error: NO_ESTIMATE };
  }
  if (!canWait) {
    const latest = peaks.reduce((worst, peak, j) => (peak > peaks[worst] ? j : worst), 0);
    context.warn(unaffordableWarning(config, latest, patient(0)[latest]));
    return { found, error: NO_ESTIMATE };
  }
  return { found, error: found.error + (ended?.error ?? 0) + shapeError + solveNoise(found.trial.job) };
}

/** A job's configuration with orders that meet its `orderTolerance`. All are raised together until a few probes settle. */
export function chooseOrders(
  given: RunConfig,
  source: ParticleSource,
  context: JobContext,
): { config: RunConfig; chosen?: ChosenOrders } {
  const { orderTolerance: tolerance, scatterers, knownCoefficients, requests } = given;
  const stored = knownCoefficients || (requests.grownTMatrix && "tMatrix" in requests.grownTMatrix);
  if (tolerance === undefined || stored || scatterers.every(({ order }) => order === Infinity))
    return { config: given };

  const config = withoutShortcuts(given, tolerance);
  const { found, error } = settle(
    new Trials(config, source, { ...context, limits: config.solverLimits }),
    tolerance,
  );
  const { orders, job } = found.trial;
  const raised = withOrders(config, { orders, collectiveOrder: config.collectiveOrder });
  const final = aboutOrigin(raised, job, ORIGIN_SHARE * tolerance);
  checkLimits([final.config], context.options);
  const stated = Math.min(NO_ESTIMATE, Math.max(error + final.error, noiseOf(config)));
  return {
    config: final.config,
    chosen: { orders, collectiveOrder: final.config.collectiveOrder, error: stated },
  };
}
