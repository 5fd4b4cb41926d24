import type { AngularResults, FarField, FarFieldRequest, RandomOrientation } from "../../config/angular.js";
import { Refusal } from "../../config/diagnostic.js";
import type { Polarimetry, Results } from "../../config/results.js";
import type { TMatrix } from "../../config/t-matrix.js";
import { block } from "../../linalg/matrix.js";
import { type EulerAngles, length } from "../../math/geometry.js";
import { beamProfile } from "../../schemes/illumination.js";
import { modeCount } from "../../waves/modes.js";
import type { Job } from "../job.js";
import { orientationAverage } from "../orientation-average.js";
import { farFieldOfCentres, farFieldOfTarget, needsNoCoefficients } from "./far-field.js";
import { scatteringCrossSection } from "./phase-expansion.js";
import { polarimetryOf, stokesFrame } from "./polarimetry.js";
import { randomOrientation } from "./random-orientation.js";
import { tMatrixAmplitudes } from "./t-matrix-amplitudes.js";

function polarimetry(job: Job, directions: readonly EulerAngles[]): Polarimetry {
  const incidences = job.config.incidences.map(({ angles }) => angles);
  const channels = tMatrixAmplitudes(
    job.orientedTMatrix(),
    job.wavenumber,
    incidences.map(stokesFrame),
    directions.map(stokesFrame),
    job.engine.backend,
  );
  return polarimetryOf(channels, incidences, job.config.polarisations);
}

function farFields(job: Job, request: FarFieldRequest): FarField[] {
  const { config, wavenumber, engine } = job;
  const target = job.centred() && !config.beam && !config.knownCoefficients ? job.lone() : undefined;
  if (target && config.incidences.every(({ angles }) => needsNoCoefficients(target, angles, request))) {
    return config.incidences.map(({ angles }) =>
      farFieldOfTarget(target, wavenumber, angles, request, engine),
    );
  }
  const scattered = job.unbalanced(job.scattered());
  return config.incidences.map(({ angles }, i) => {
    const centres = job.cluster().domains[0].ports.map(({ position, order, offset }) => ({
      position,
      order,
      coefficients: block(scattered, offset, i * config.polarisations.length, modeCount(order), 2),
    }));
    return farFieldOfCentres(centres, wavenumber, angles, request, engine);
  });
}

/**
 * An integral over angles is off by about N² roundings at order N, which would show in 1 − albedo. So both
 * cross-sections are those of the sums over the T-matrix, and the expansion is scaled to agree.
 */
function average(job: Job, tMatrix: TMatrix): RandomOrientation {
  const { config, medium, wavenumber, engine } = job;
  const profile = config.beam && beamProfile(config.beam, medium);
  const weights = profile && Float64Array.from({ length: tMatrix.order + 1 }, (_, n) => profile(n));
  const { expansion } = randomOrientation(tMatrix, wavenumber, engine, weights);
  const { extinction, scattering } = orientationAverage(job, tMatrix).mean;
  const integral = scatteringCrossSection(expansion);
  const factor = integral === 0 ? 1 : scattering[0] / integral;
  return { expansion: expansion.map((coefficient) => factor * coefficient), extinction: extinction[0] };
}

/** A host that takes less than this of an amplitude, across the target, changes no digit that is commonly printed. */
const NEGLIGIBLE_ATTENUATION = 1e-6;

/** The far field is formed with one real wavenumber. */
function checkHost({ config, medium, wavenumber, context }: Job): void {
  if (medium.active) {
    throw new Refusal({
      code: "unsupported-material",
      cause:
        "In an optically active host the scattering matrix turns with distance, and has no far-field limit.",
      remedy: "Give the host one refractive index, or ask for no scattering matrix.",
    });
  }
  const reach = config.scatterers.reduce(
    (most, { position, radius }) => Math.max(most, length(position) + radius),
    1 / wavenumber,
  );
  const attenuation = Math.abs(medium.left.im) * reach;
  if (attenuation <= NEGLIGIBLE_ATTENUATION) return;
  context.warn({
    code: "absorbing-host",
    cause: `The scattering matrix leaves out the host's absorption on the way out of the target, which changes amplitudes by up to ${Math.expm1(attenuation).toExponential(1)} of their size.`,
    remedy: "Trust it only to that accuracy, or give the host a real refractive index.",
  });
}

/** @param tMatrix What to average over orientations, if not the job's collective T-matrix. */
export function angularResults(job: Job, tMatrix?: TMatrix): AngularResults & Pick<Results, "polarimetry"> {
  const { requests } = job.config;
  if (requests.polarimetry || requests.farField || requests.randomOrientation) checkHost(job);
  return {
    polarimetry: requests.polarimetry && polarimetry(job, requests.polarimetry),
    randomOrientation: requests.randomOrientation
      ? average(job, tMatrix ?? job.unorientedTMatrix())
      : undefined,
    farField: requests.farField && farFields(job, requests.farField),
  };
}
