import type { Results } from "../config/results.js";
import { angularResults } from "../observables/angular/index.js";
import { centredAverage } from "../observables/centred-average.js";
import { crossSections } from "../observables/cross-sections.js";
import { efficiencyResults } from "../observables/efficiencies/index.js";
import type { Job } from "../observables/job.js";
import { orientationAverage } from "../observables/orientation-average.js";
import { cartesianPolarisability } from "../observables/polarisability.js";
import { regionAbsorption } from "../observables/region-absorption.js";
import { surroundedResults } from "../observables/surroundings/index.js";
import { coefficients, particleMatrices, systemMatrix } from "../observables/system-matrices.js";
import { denseTMatrix } from "../waves/t-matrix.js";

function farFields(job: Job): Partial<Results> {
  const efficiencies = efficiencyResults(job);
  return { ...efficiencies, ...angularResults(job, efficiencies.grownTMatrix?.tMatrix) };
}

/** What is asked of a job, but for its map. Whatever needs a factorisation comes first, so that the rest can use it. */
export function observe(job: Job): Partial<Results> {
  const { requests } = job.config;
  const when = <Value>(asked: unknown, compute: () => Value): Value | undefined =>
    asked ? compute() : undefined;
  if (job.config.surroundings) {
    return {
      ...efficiencyResults(job),
      ...surroundedResults(job),
      particleMatrix: when(requests.particleMatrix, () => particleMatrices(job)),
      coefficients: when(requests.coefficients, () => coefficients(job)),
    };
  }
  return {
    centredAverage: when(requests.centredAverage, () => centredAverage(job)),
    orientationAverage: when(requests.orientationAverage, () => orientationAverage(job)),
    collectiveTMatrix: when(requests.collectiveTMatrix, () => denseTMatrix(job.collectiveTMatrix())),
    collectivePolarisability: when(requests.collectivePolarisability, () =>
      cartesianPolarisability(job.collectiveTMatrix(), job.engine.backend),
    ),
    ...farFields(job),
    crossSections: requests.crossSections && crossSections(job, requests.crossSections),
    regionAbsorption: when(requests.regionAbsorption, () => regionAbsorption(job)),
    particleMatrix: when(requests.particleMatrix, () => particleMatrices(job)),
    systemMatrix: requests.systemMatrix && systemMatrix(job, requests.systemMatrix.balanceScale),
    coefficients: when(requests.coefficients, () => coefficients(job)),
  };
}
