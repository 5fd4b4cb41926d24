import type { CrossSections, Polarimetry, Results } from "../../config/results.js";
import type { OutgoingLight, SurroundingsRequests } from "../../config/surroundings.js";
import { block } from "../../linalg/matrix.js";
import type { EulerAngles } from "../../math/geometry.js";
import type { Environment } from "../../schemes/surroundings/environment.js";
import { DOWN, UP, WAYS } from "../../schemes/surroundings/stack.js";
import { CHANNELS_WIDTH, phaseMatricesOf, turnBases } from "../angular/helicity.js";
import { polarimetryOf, stokesFrame, stokesTurn } from "../angular/polarimetry.js";
import type { Job } from "../job.js";
import { regionAbsorption } from "../region-absorption.js";
import { bareShares } from "./beams.js";
import { surroundedCrossSections } from "./cross-sections.js";
import { LatticeLight } from "./diffraction.js";
import { beamExtinction, channelsAlong, hemispherePowers } from "./half-spaces.js";
import { Radiation } from "./radiation.js";

function outgoingLight(
  job: Job,
  environment: Environment,
  { hemispheres, directions }: NonNullable<SurroundingsRequests["outgoingLight"]>,
  crossSections: () => readonly CrossSections[],
): OutgoingLight[] {
  const { incidences, polarisations } = job.config;
  const { backend } = job.engine;
  const count = polarisations.length;
  const powers =
    hemispheres && !environment.lattice
      ? WAYS.map((way) =>
          hemispherePowers(new Radiation(environment, job.scattered(), backend), way, job.context.warn),
        )
      : undefined;
  return incidences.map((incidence, i) => {
    const background = environment.background(incidence);
    const radiation = new Radiation(
      environment,
      block(job.solved(), 0, 2 * i, job.solved().rows, 2),
      backend,
    );
    const bare = polarisations.map((polarisation) => bareShares(background, polarisation));
    const bloch = environment.blochWaves(incidence);
    if (bloch) {
      const absorbed = crossSections()
        .slice(i * count, (i + 1) * count)
        .map(({ absorption }) => absorption[0]);
      return {
        bare,
        diffraction: new LatticeLight(radiation, background, bloch, polarisations).diffraction(absorbed),
      };
    }
    const halfSpaces = polarisations.map((polarisation, p) => {
      const [down, up] = WAYS.map((way) => beamExtinction(radiation, background, polarisation, way));
      const areas = powers?.map((each) => each[i * count + p] / background.irradiance);
      return { extinction: [down, up] as const, scattering: areas && ([areas[DOWN], areas[UP]] as const) };
    });
    return {
      bare,
      halfSpaces,
      phaseMatrices: phaseMatricesOf(channelsAlong(radiation, background, directions)),
    };
  });
}

/** The incident light is turned from 𝓡x̂ and 𝓡ŷ to θ̂ and φ̂, to which Stokes vectors refer. */
function polarimetry(job: Job, environment: Environment, frames: readonly EulerAngles[]): Polarimetry {
  const { incidences, polarisations } = job.config;
  const { backend } = job.engine;
  const directions = frames.map(stokesFrame).map(([phi, theta]) => ({ theta, phi }));
  const channels = new Float64Array(CHANNELS_WIDTH * incidences.length * frames.length);
  for (const [i, incidence] of incidences.entries()) {
    const radiation = new Radiation(
      environment,
      block(job.solved(), 0, 2 * i, job.solved().rows, 2),
      backend,
    );
    const own = channelsAlong(radiation, environment.background(incidence), directions);
    for (let at = 0; at < own.length; at += CHANNELS_WIDTH)
      turnBases(own, at, 0, -stokesTurn(incidence.angles));
    channels.set(own, i * own.length);
  }
  return polarimetryOf(
    channels,
    incidences.map(({ angles }) => angles),
    polarisations,
  );
}

/** What is asked of scatterers within layers or a lattice, but for their map and `ScattererPowers`. */
export function surroundedResults(job: Job): Partial<Results> {
  const { environment } = job.cluster();
  if (!environment) return {};
  const { requests, incidences, polarisations } = job.config;
  const irradiances = incidences.flatMap((incidence) =>
    polarisations.map(() => environment.background(incidence).irradiance),
  );
  let known: CrossSections[] | undefined;
  const crossSections = (): CrossSections[] => (known ??= surroundedCrossSections(job, irradiances));
  // Absorption is counted over the irradiance of a unit wave in the host, and the light may come from another layer.
  const regions = (): Float64Array[][] =>
    regionAbsorption(job).map((ofScatterer) =>
      ofScatterer.map((areas) =>
        areas.map((area, column) => (area * job.medium.index.re) / irradiances[column]),
      ),
    );
  return {
    crossSections: requests.crossSections && crossSections(),
    regionAbsorption: requests.regionAbsorption ? regions() : undefined,
    outgoingLight:
      requests.outgoingLight && outgoingLight(job, environment, requests.outgoingLight, crossSections),
    polarimetry: requests.polarimetry && polarimetry(job, environment, requests.polarimetry),
  };
}
