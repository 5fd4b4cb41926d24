import type { CrossSections, Results } from "../config/results.js";
import { angularResults } from "../observables/angular/index.js";
import { centredAverage } from "../observables/centred-average.js";
import { crossSections } from "../observables/cross-sections.js";
import { decayRates } from "../observables/decay-rates.js";
import { efficiencyResults } from "../observables/efficiencies/index.js";
import { exactAverage } from "../observables/exact-average.js";
import type { Job } from "../observables/job.js";
import { orientationAverage } from "../observables/orientation-average.js";
import { cartesianPolarisability } from "../observables/polarisability.js";
import { regionAbsorption } from "../observables/region-absorption.js";
import { surroundedResults } from "../observables/surroundings/index.js";
import { coefficients, particleMatrices, systemMatrix } from "../observables/system-matrices.js";
import { asDense } from "../waves/t-matrix.js";

function fixedCrossSections(job: Job, about: "origin" | "scatterers"): CrossSections[] {
  const sections = crossSections(job, about);
  if (about === "scatterers" || !job.config.requests.exactTotals) return sections;
  for (const [i, exact] of crossSections(job, "scatterers").entries()) {
    for (const key of ["extinction", "scattering", "absorption"] as const)
      sections[i][key][0] = exact[key][0];
  }
  return sections;
}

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
    orientationAverage: requests.exactAverage
      ? exactAverage(job)
      : when(requests.orientationAverage, () => orientationAverage(job)),
    collectiveTMatrix: when(requests.collectiveTMatrix, () => asDense(job.collectiveTMatrix())),
    collectivePolarisability: when(requests.collectivePolarisability, () =>
      cartesianPolarisability(job.collectiveTMatrix(), job.engine.backend),
    ),
    ...farFields(job),
    crossSections: requests.crossSections && fixedCrossSections(job, requests.crossSections),
    decayRates: requests.decayRates && decayRates(job, requests.decayRates),
    regionAbsorption: when(requests.regionAbsorption, () => regionAbsorption(job)),
    particleMatrix: when(requests.particleMatrix, () => particleMatrices(job)),
    systemMatrix: requests.systemMatrix && systemMatrix(job, requests.systemMatrix.balanceScale),
    coefficients: when(requests.coefficients, () => coefficients(job)),
  };
}
