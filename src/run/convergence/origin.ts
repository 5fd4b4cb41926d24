import { enclosingOrder } from "../../config/automatic-orders.js";
import type { Requests, RunConfig } from "../../config/run-config.js";
import { minus, plus, times } from "../../math/geometry.js";
import { errorOfCollective } from "../../observables/checks/origin-order.js";
import type { Job } from "../../observables/job.js";
import { modeCount } from "../../waves/modes.js";

/** A collective T-matrix with no more modes than this is cheap, however few the cluster itself has. */
const CHEAP_MODES = 1000;

/** Phase matrices do not depend on the origin, so it may as well be in the middle. */
export function recentred(config: RunConfig): RunConfig {
  const { requests, scatterers, beam, surroundings } = config;
  const tiedToOrigin =
    requests.crossSections || requests.collectiveTMatrix || requests.nearField || requests.grownTMatrix;
  if (!requests.polarimetry || tiedToOrigin || requests.decayRates || beam || surroundings) return config;
  const middle = times(scatterers.map(({ position }) => position).reduce(plus), 1 / scatterers.length);
  return {
    ...config,
    scatterers: scatterers.map((one) => ({ ...one, position: minus(one.position, middle) })),
  };
}

/** The least order about the origin that holds the cluster of a job to a tolerance, and the error that it leaves. */
function holdingOrder(job: Job, requests: Requests, tolerance: number): { order: number; error: number } {
  const { config, wavenumber } = job;
  if (job.centred()) return { order: config.scatterers[0].order, error: 0 };
  for (let order = enclosingOrder(config, wavenumber, tolerance); ; order += Math.ceil(order / 20)) {
    const error = errorOfCollective(job, requests, order);
    if (!(error > tolerance)) return { order, error };
  }
}

/**
 * The order about the origin, and what must be done without it where that order would be too costly.
 * @param job any job with the scatterers of `config`, at their orders
 */
export function aboutOrigin(
  config: RunConfig,
  job: Job,
  tolerance: number,
): { config: RunConfig; error: number } {
  const { requests, scatterers, collectiveOrder, surroundings } = config;
  const { grownTMatrix: grown, orientationAverage } = requests;
  const exact: Requests = { ...requests, exactTotals: true };
  const isWhole = requests.collectiveTMatrix || requests.polarimetry || requests.randomOrientation || grown;
  if (surroundings || !(isWhole || orientationAverage))
    return { config: { ...config, requests: exact }, error: 0 };
  const modes = scatterers.reduce((sum, { order }) => sum + modeCount(order), 0);
  const isCostly = (order: number): boolean => modeCount(order) > Math.max(CHEAP_MODES, 2 * modes);
  if (!isWhole && !job.centred() && isCostly(enclosingOrder(config, job.wavenumber, tolerance)))
    return {
      config: { ...config, requests: { ...exact, orientationAverage: false, exactAverage: true } },
      error: 0,
    };
  const { order, error } = holdingOrder(job, requests, tolerance);
  const grownTMatrix =
    grown && "maxOrder" in grown ? { ...grown, maxOrder: order, tolerance: -Infinity } : grown;
  return {
    config: {
      ...config,
      collectiveOrder: Math.max(order, collectiveOrder),
      requests: { ...exact, grownTMatrix },
    },
    error,
  };
}
