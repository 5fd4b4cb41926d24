import type { EfficiencyResults, PolarisedPowers } from "../../config/efficiencies.js";
import type { Job } from "../job.js";
import { growTMatrix } from "./grown-t-matrix.js";
import { loneSpherePowers } from "./lone-sphere.js";
import { PowerMeter, solutionsOf } from "./power-meter.js";

function polarisedPowers(job: Job): PolarisedPowers {
  const meter = new PowerMeter(job.cluster());
  const solutions = solutionsOf(job, job.incident(), job.scattered());
  return {
    first: meter.measure(solutions, [[0, 0, 1]]),
    second: meter.measure(solutions, [[1, 1, 1]]),
    mixed: meter.measure(solutions, [
      [0, 1, 0.5],
      [1, 0, 0.5],
    ]),
  };
}

export function efficiencyResults(job: Job): EfficiencyResults {
  const { scattererPowers, grownTMatrix } = job.config.requests;
  return {
    grownTMatrix: grownTMatrix && "maxOrder" in grownTMatrix ? growTMatrix(job, grownTMatrix) : grownTMatrix,
    scattererPowers: scattererPowers ? (loneSpherePowers(job) ?? polarisedPowers(job)) : undefined,
  };
}
