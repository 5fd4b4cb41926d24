import { bandwidth, type ChosenOrders, enclosingOrder, withOrders } from "../../config/automatic-orders.js";
import { Refusal } from "../../config/diagnostic.js";
import type { Requests, RunConfig } from "../../config/run-config.js";
import { minus, plus, times } from "../../math/geometry.js";
import { Job, type JobContext } from "../../observables/job.js";
import { mediumAt } from "../../particles/mie/region.js";
import { realWavenumber } from "../../waves/medium.js";
import { modeCount } from "../../waves/modes.js";
import { estimateRun } from "../limits/estimate.js";
import { checkLimits } from "../limits/index.js";
import { changeBetween, type Probe, probeConfig, probesOf } from "./probes.js";

/** Orders added to the first guess. They grow by half, so that even a power law of convergence shows as a fixed ratio. */
const RAISES = [0, 2, 4, 7, 11, 17, 26, 39, 58, 87, 130];
/** No trial is begun that is estimated to take this much longer than the first, and longer than LONGEST_TRIAL seconds. */
const MOST_GROWTH = 1000;
const LONGEST_TRIAL = 300;
/** A change can be small by chance, so the error is never put below this share of the change before it. */
const CHANCE = 1 / 30;
/** An iterative solve must be this much more accurate than the orders. */
const SOLVER_MARGIN = 1e-2;
/** A collective T-matrix with no more modes than this is cheap, however few the cluster itself has. */
const CHEAP_MODES = 1000;

/** The remainder of a geometric series of changes, and at least the last of them. */
function errorAfter(changes: readonly number[]): number {
  const [last = Infinity, before] = changes.toReversed();
  if (before === undefined) return last / CHANCE;
  const ratio = Math.min(last / before || 0, 1 - CHANCE);
  return Math.max(last * Math.max(1, ratio / (1 - ratio)), before * CHANCE);
}

/** The orders for any raise. A particle that is no sphere has none beyond those of its own T-matrix. */
function orderLadder(
  config: RunConfig,
  wavenumber: number,
  tolerance: number,
  context: JobContext,
): (raise: number) => Int32Array {
  const { scatterers, particles } = config;
  const whole = scatterers.map((one) => ({
    ...one,
    order: particles[one.particle].kind === "sphere" ? 1 : Infinity,
  }));
  const { members } = new Job({ ...config, scatterers: whole }, context).cluster();
  return (raise) =>
    Int32Array.from(members, ({ scatterer, body, port }) => {
      const size = wavenumber * scatterer.radius;
      const order =
        Math.max(2, bandwidth(size, tolerance)) + Math.round(raise * Math.max(1, Math.cbrt(size) / 2));
      return body.sphere ? order : Math.min(order, port.order);
    });
}

function search(
  config: RunConfig,
  wavenumber: number,
  tolerance: number,
  context: JobContext,
): Omit<ChosenOrders, "collectiveOrder"> {
  const probing = probeConfig(config);
  const ladder = orderLadder(config, wavenumber, tolerance, context);
  const changes: number[] = [];
  let previous: { orders: Int32Array; probes: Probe[]; seconds: number } | undefined;
  for (const raise of RAISES) {
    const orders = ladder(raise);
    const highest = orders.reduce((most, order) => Math.max(most, order), 0);
    const trial = withOrders(probing, { orders, collectiveOrder: highest });
    const { seconds } = estimateRun(trial, context.options);
    if (previous && seconds > Math.max(LONGEST_TRIAL, MOST_GROWTH * previous.seconds)) break;
    checkLimits([trial], context.options);
    const probes = probesOf(new Job(trial, { ...context, warn: () => {} }));
    if (previous) changes.push(changeBetween(previous.probes, probes));
    previous = { orders, probes, seconds: previous?.seconds ?? seconds };
    if (errorAfter(changes) <= tolerance) return { orders, error: errorAfter(changes) };
  }
  const reached = changes.length > 0 ? `only about ${errorAfter(changes).toExponential(1)}` : "no estimate";
  const highest = previous?.orders.reduce((most, order) => Math.max(most, order), 0);
  throw new Refusal({
    code: "orders-not-converged",
    cause: `At wavelength ${config.wavelengths[0]} the orders did not converge to ${tolerance.toExponential()}: order ${highest} gave ${reached}.`,
    remedy:
      "Ask for a coarser tolerance, or widen the narrowest gap: between touching metals the series may have no limit.",
    location: config.scatterers[0].location,
  });
}

/** Phase matrices do not depend on the origin, so it may as well be in the middle. */
function recentred(config: RunConfig): RunConfig {
  const { requests, scatterers, beam } = config;
  const tiedToOrigin =
    requests.crossSections || requests.collectiveTMatrix || requests.nearField || requests.grownTMatrix;
  if (!requests.polarimetry || tiedToOrigin || beam) return config;
  const middle = times(scatterers.map(({ position }) => position).reduce(plus), 1 / scatterers.length);
  return {
    ...config,
    scatterers: scatterers.map((one) => ({ ...one, position: minus(one.position, middle) })),
  };
}

/** The order about the origin, and what must be done without it where that order would be too costly. */
function aboutOrigin(
  config: RunConfig,
  wavenumber: number,
  tolerance: number,
): Pick<RunConfig, "collectiveOrder" | "requests"> {
  const { requests, scatterers } = config;
  const needed = enclosingOrder(config, wavenumber, tolerance);
  const { grownTMatrix: grown } = requests;
  const exact: Requests = {
    ...requests,
    exactTotals: true,
    grownTMatrix: grown && "maxOrder" in grown ? { ...grown, maxOrder: needed, tolerance: -Infinity } : grown,
  };
  const whole =
    requests.collectiveTMatrix ||
    requests.polarimetry ||
    requests.randomOrientation ||
    requests.farField ||
    grown;
  const modes = scatterers.reduce((sum, { order }) => sum + modeCount(order), 0);
  const affordable = modeCount(needed) <= Math.max(CHEAP_MODES, 2 * modes);
  if (whole || (requests.orientationAverage && affordable)) {
    return { collectiveOrder: Math.max(needed, config.collectiveOrder), requests: exact };
  }
  return {
    collectiveOrder: config.collectiveOrder,
    requests: { ...exact, orientationAverage: false, exactAverage: requests.orientationAverage },
  };
}

/**
 * A job's configuration with orders that meet its `orderTolerance`. All orders are raised together until a few probes
 * settle. The incident wave is then never cut about the origin, as Mackowski's scheme would.
 */
export function chooseOrders(
  given: RunConfig,
  context: JobContext,
): { config: RunConfig; chosen?: ChosenOrders } {
  const { orderTolerance: tolerance, scatterers, solverLimits, knownCoefficients, requests } = given;
  const stored = knownCoefficients || (requests.grownTMatrix && "tMatrix" in requests.grownTMatrix);
  if (tolerance === undefined || stored || scatterers.every(({ order }) => order === Infinity))
    return { config: given };

  const config: RunConfig = {
    ...recentred(given),
    scheme: given.scheme === "mackowski" ? "inversion" : given.scheme,
    solverLimits: solverLimits && {
      ...solverLimits,
      residual: Math.min(solverLimits.residual, SOLVER_MARGIN * tolerance),
    },
  };
  const wavenumber = realWavenumber(mediumAt(config.host, config.wavelengths[0]));
  const { orders, error } = search(config, wavenumber, tolerance, {
    ...context,
    limits: config.solverLimits,
  });
  const raised = withOrders(config, { orders, collectiveOrder: config.collectiveOrder });
  const final = { ...raised, ...aboutOrigin(raised, wavenumber, tolerance) };
  checkLimits([final], context.options);
  return { config: final, chosen: { orders, collectiveOrder: final.collectiveOrder, error } };
}
