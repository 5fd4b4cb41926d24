import type { DecayRates, Results } from "../../config/results.js";
import { zeros } from "../../linalg/matrix.js";
import { angularResults } from "../angular/index.js";
import { crossSections, loneSphereCovariances } from "../cross-sections.js";
import { decayRates } from "../decay-rates.js";
import type { Job } from "../job.js";
import { regionAbsorption } from "../region-absorption.js";
import { surroundedResults } from "../surroundings/index.js";
import { fieldProbes } from "./fields.js";
import { amplitudesTogether, type Probe, together, WEAK_ABSORPTION } from "./probe.js";

/** a†c for each pair of illuminations: the amplitudes scattered from each into the direction of each. */
function amplitudes(job: Job): Probe {
  const scattered = job.scattered();
  const products = zeros(scattered.columns, scattered.columns);
  job.engine.backend.multiply(products, job.incident(), scattered, { left: "adjoint" });
  return amplitudesTogether(products.data);
}

function powers({ crossSections: sections = [], regionAbsorption: regions = [] }: Partial<Results>): Probe[] {
  return sections.flatMap(({ extinction, scattering, absorption }, column) => [
    together([extinction[0]]),
    together([scattering[0]]),
    ...[absorption[0], ...regions.flat().map((areas) => areas[column])].map((area) => ({
      values: [area],
      scale: Math.max(Math.abs(area), WEAK_ABSORPTION * Math.abs(extinction[0])),
    })),
  ]);
}

function farFields({ farField = [], polarimetry, outgoingLight = [] }: Partial<Results>): Probe[] {
  const shares = outgoingLight.flatMap(({ diffraction }) => diffraction?.shares ?? []);
  return [
    ...farField.map(({ amplitudeMatrices }) => amplitudesTogether(amplitudeMatrices)),
    together(polarimetry?.phaseMatrices ?? []),
    ...outgoingLight.flatMap(({ phaseMatrices = [], halfSpaces = [] }) => [
      together(phaseMatrices),
      together(halfSpaces.flatMap(({ extinction }) => extinction)),
    ]),
    { values: shares.flatMap((share) => Object.values(share)), scale: 1 },
  ];
}

export function decayProbes(rates: readonly DecayRates[]): Probe[] {
  return rates.flatMap(({ total, radiative }) => [together([total]), together([radiative])]);
}

export function emitterProbes(job: Job): Probe[] {
  const { decayRates: emitters } = job.config.requests;
  return emitters ? decayProbes(decayRates(job, emitters)) : [];
}

function resultsOf(job: Job): Partial<Results> {
  if (job.config.surroundings) return surroundedResults(job);
  return {
    ...(job.medium.active ? {} : angularResults(job)),
    crossSections: crossSections(job, "scatterers"),
    regionAbsorption: job.config.requests.regionAbsorption ? regionAbsorption(job) : undefined,
  };
}

/** What is watched of a job made from `standInFor`. */
export function probesOf(job: Job): Probe[] {
  const { nearField } = job.config.requests;
  const results = resultsOf(job);
  return [
    ...(loneSphereCovariances(job) ? [] : [amplitudes(job)]),
    ...powers(results),
    ...farFields(results),
    ...(nearField ? fieldProbes(job, nearField) : []),
    ...emitterProbes(job),
  ];
}
