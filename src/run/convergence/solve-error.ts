import type { ChosenOrders } from "../../config/automatic-orders.js";
import type { Results } from "../../config/results.js";
import { NO_ESTIMATE } from "../../config/stated-error.js";
import { sumOf } from "../../observables/checks/order-powers.js";
import type { Job } from "../../observables/job.js";
import { solveNoise } from "../../observables/lossless.js";

/** Where the scattering is given as extinction less absorption, it has the errors of those larger numbers. */
function magnification({ config: { scatterers } }: Job, { scattererPowers }: Partial<Results>): number {
  const ratios = (scattererPowers ? [scattererPowers.first, scattererPowers.second] : []).map((powers) => {
    const extinction = sumOf(powers.extinction);
    const absorption = sumOf(powers.absorption.filter((_, j) => scatterers[j].container === undefined));
    return Math.abs(extinction / (extinction - absorption));
  });
  return Math.max(1, ...ratios.filter(Number.isFinite));
}

/** The chosen orders, with the error of the job's own solve added to theirs. The trials may have had another solver. */
export function withSolveError(chosen: ChosenOrders, job: Job, results: Partial<Results>): ChosenOrders {
  const error = chosen.error + solveNoise(job) * magnification(job, results);
  return { ...chosen, error: Math.min(NO_ESTIMATE, error) };
}
