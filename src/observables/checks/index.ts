import type { Results } from "../../config/results.js";
import type { Job } from "../job.js";
import { checkEnergy, checkPassivity } from "./energy.js";
import { checkGapOrders } from "./gap-order.js";
import { checkMapOrders } from "./map-order.js";
import { checkOriginOrder } from "./origin-order.js";
import { checkParticleOrders } from "./particle-order.js";

/** Warns of results that are legal but probably not meant. A symptom is left out where its cause has been named. */
export function checkResults(job: Job, results: Partial<Results>): void {
  // Automatic orders have been converged, which is a better test than these.
  const ofOrders =
    job.config.orderTolerance === undefined
      ? [
          checkParticleOrders(job, results) ?? checkGapOrders(job) ?? checkMapOrders(job),
          checkOriginOrder(job, results),
        ]
      : [];
  const causes = [...ofOrders, checkPassivity(job)].filter((warning) => warning !== undefined);
  for (const warning of causes.length > 0 ? causes : [checkEnergy(job, results)]) {
    if (warning) job.context.warn(warning);
  }
}
