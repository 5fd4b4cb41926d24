import type { Diagnostic } from "../../config/diagnostic.js";
import type { Mstm4Run } from "../../config/mstm-layout.js";
import type { RunConfig } from "../../config/run-config.js";
import { hasActiveSphere } from "../../writers/mstm/run-writer.js";
import type { Keywords4 } from "./keywords-4.js";
import type { Lowered23 } from "./lower-2-3.js";
import type { Lowered4 } from "./lower-4.js";
import type { Settings } from "./settings.js";

/** Something that MSTM gets wrong, on the runs to which it `applies`. */
interface Fault<Facts> {
  readonly code: string;
  /** Ends the sentence "Our numbers differ from those of MSTM, which …". */
  readonly which: string;
  readonly applies: (facts: Facts) => boolean;
}

export interface Facts23 extends Lowered23 {
  readonly version: 2 | 3;
  readonly previous?: Lowered23;
}

export interface Facts4 extends Lowered4 {
  readonly settings: Settings<Keywords4>;
  readonly previous?: Lowered4;
}

const STOKES_SIGN = {
  code: "mstm-s13-sign",
  which: "prints S13 and S31 with the opposite sign, against its other elements",
};
const DEEP_ABSORPTION = {
  code: "mstm-nested-absorption",
  which: "loses what spheres two or more levels deep absorb",
};

function absorbsDeepInside({ run, config: { scatterers } }: Lowered23 | Lowered4): boolean {
  return scatterers.some(({ container, particle }) => {
    if (container === undefined || scatterers[container].container === undefined) return false;
    const description = run.target.descriptions[particle];
    return (
      !("indices" in description) || description.indices.left.im !== 0 || description.indices.right.im !== 0
    );
  });
}

/** A lone sphere on the axis of the light has S13 = S31 = 0 in the scattering plane. */
const mixesStokes = ({ scatterers, particles, beam }: RunConfig): boolean =>
  scatterers.length > 1 || beam !== undefined || particles[0].kind !== "sphere";

const FAULTS_23: readonly Fault<Facts23>[] = [
  {
    ...STOKES_SIGN,
    applies: ({ version, run, config }) =>
      version === 3 &&
      run.orientation.kind === "fixed" &&
      run.angles.labels.length > 0 &&
      mixesStokes(config),
  },
  { ...DEEP_ABSORPTION, applies: absorbsDeepInside },
  {
    code: "mstm-active-field",
    which: "scales H inside an optically active sphere by m_L and m_R, and not by their harmonic mean",
    applies: ({ version, run }) =>
      version === 2 &&
      run.orientation.kind === "fixed" &&
      run.orientation.nearField?.content === 2 &&
      hasActiveSphere(run.target),
  },
  {
    code: "mstm-turned-totals",
    which: "turns the parallel and perpendicular totals by the last φ of the run before",
    applies: ({ run, previous }) =>
      run.orientation.kind === "fixed" && (previous?.run.angles.labels.at(-1)?.[1] ?? 0) !== 0,
  },
  {
    code: "mstm-rounded-radius",
    which: "takes x_v with five digits for the totals of random orientation",
    applies: ({ version, run }) => version === 3 && run.orientation.kind === "random",
  },
];

const isNonZero = (values: readonly number[]): boolean => values.some((value) => value !== 0);

const isInPlane = ({ matrix }: Mstm4Run): boolean => matrix?.kind === "plane" || matrix?.kind === "sides";

const FAULTS_4: readonly Fault<Facts4>[] = [
  {
    ...STOKES_SIGN,
    applies: ({ run, config }) =>
      run.matrix?.kind === "map" ||
      ((isInPlane(run) || run.matrix?.kind === "orders") && mixesStokes(config)),
  },
  { ...DEEP_ABSORPTION, applies: absorbsDeepInside },
  {
    code: "mstm-random-s31",
    which: "prints S31 equal to S13 in random orientation, where it is −S13",
    applies: ({ run }) => run.matrix?.kind === "random" && hasActiveSphere(run.target),
  },
  {
    code: "mstm-angle-in-medium",
    which: "takes the sine of incident_beta_deg over m² in a medium of index m",
    applies: ({ run: { incidence, target } }) =>
      incidence.kind === "angle" &&
      incidence.beta % 180 !== 0 &&
      (target.mediumIndex.re !== 1 || target.mediumIndex.im !== 0),
  },
  {
    code: "mstm-negative-angle",
    which: "gives a wave with a negative sin β other results than the same wave with α + 180°",
    applies: ({ config }) => config.incidences.some(({ angles }) => Math.sin(angles[1]) < -Number.EPSILON),
  },
  {
    code: "mstm-incident-frame",
    which: "does not turn the incident frame by the angle that incident_sin_beta gives",
    applies: ({ run, config }) =>
      run.incidentFrame &&
      run.average?.over !== "incidences" &&
      run.incidence.kind === "lateral" &&
      config.incidences[0].angles[1] !== 0,
  },
  {
    code: "mstm-average-azimuth",
    which: "refers the azimuth average of a wave along z to axes turned by α, unless incident_frame is set",
    applies: ({ run, config }) =>
      run.matrix?.kind === "azimuth-average" &&
      !run.incidentFrame &&
      config.incidences.some(({ angles: [alpha, beta] }) => alpha !== 0 && beta === 0),
  },
  {
    code: "mstm-beam-map",
    which: "maps a wrong incident field for a beam when store_surface_vector is f",
    applies: ({ run, config, settings }) =>
      config.beam !== undefined && run.nearField !== undefined && !settings.get("store_surface_vector"),
  },
  {
    code: "mstm-focal-point",
    which: "does not multiply the focal point by length_scale_factor",
    applies: ({ run, config }) =>
      config.beam !== undefined && run.lengthScale !== 1 && isNonZero(run.focalPoint),
  },
  {
    code: "mstm-random-beam",
    which: "leaves the beam's profile out of the efficiencies in random orientation",
    applies: ({ run, config }) => config.beam !== undefined && run.incidence.kind === "random",
  },
  {
    code: "mstm-s11-scale",
    which:
      "divides S11 once too often by the scattering cross-section, with boundaries or without single_origin_expansion",
    applies: ({ run, settings }) =>
      (!run.singleOrigin || run.layers.boundaries.length > 0) &&
      (run.matrix?.kind === "map" || (isInPlane(run) && settings.get("normalize_s11"))),
  },
  {
    code: "mstm-poles",
    which: "takes the rows at 0° and ±180° about 0.03° off the axis",
    applies: ({ run }) => isInPlane(run),
  },
  {
    code: "mstm-circumscribing-radius",
    which: "measures the circumscribing radius from the cluster origin of the run before",
    applies: ({ previous }) => previous !== undefined,
  },
  {
    code: "mstm-lattice-transmittance",
    which: "counts what the layers absorb as transmitted by a lattice",
    applies: ({ run, config }) =>
      config.surroundings?.lattice !== undefined &&
      run.layers.indices.slice(1, -1).some(({ re, im }) => re * im > 0),
  },
  {
    code: "mstm-lattice-power",
    which:
      "takes a wrong incident power for a lattice that is lit from above, by incident_sin_beta, or in a medium",
    applies: ({ run: { incidence, target }, config: { surroundings, incidences } }) =>
      surroundings?.lattice !== undefined &&
      (target.mediumIndex.re !== 1 ||
        (incidence.kind === "lateral" ? incidence.lateral !== 0 : Math.cos(incidences[0].angles[1]) < 0)),
  },
  {
    code: "mstm-guided-power",
    which:
      "counts all scattering as guided when calculate_up_down_scattering is f and the layers guide a mode",
    applies: ({ run, config }) =>
      !run.upAndDown && run.layers.boundaries.length > 1 && !config.surroundings?.lattice,
  },
  {
    code: "mstm-order-labels",
    which: "labels a lattice's forward orders with the directions of the backward ones",
    applies: ({ run: { matrix, layers } }) =>
      matrix?.kind === "orders" && layers.indices[0].re !== layers.indices.at(-1)?.re,
  },
  {
    code: "mstm-lattice-map",
    which: "maps a wrong field inside the images of a sphere that holds others",
    applies: ({ run, config: { surroundings, scatterers } }) =>
      run.nearField !== undefined &&
      surroundings?.lattice !== undefined &&
      scatterers.some(({ container }) => container !== undefined),
  },
  {
    code: "mstm-incidence-diffuse",
    which:
      "leaves much of the coherent forward light in the diffuse matrix of incidence_average, and expands that matrix",
    applies: ({ run }) => run.average?.over === "incidences" && run.matrix !== undefined,
  },
  {
    code: "mstm-mean-efficiency",
    which:
      "averages the efficiencies of targets of unequal volume, so that they do not give the mean cross-section",
    applies: ({ run, config, settings }) =>
      run.average?.over === "configurations" && !config.beam && settings.get("psd_sigma") > 0,
  },
  {
    code: "mstm-fft",
    which: "uses an approximate product with fft_translation_option",
    applies: ({ config, settings }) =>
      settings.get("fft_translation_option") && config.scatterers.length >= settings.get("min_fft_nsphere"),
  },
];

function differences<Facts>(
  faults: readonly Fault<Facts>[],
  runs: readonly Facts[],
  file: string,
): Diagnostic[] {
  return faults
    .filter(({ applies }) => runs.some(applies))
    .map(({ code, which }) => ({
      code,
      cause: `Our numbers differ from those of MSTM, which ${which}.`,
      remedy: "docs/differences.md has the check that shows which is right.",
      location: { file },
    }));
}

export const differences23 = (runs: readonly Facts23[], file: string): Diagnostic[] =>
  differences(FAULTS_23, runs, file);
export const differences4 = (runs: readonly Facts4[], file: string): Diagnostic[] =>
  differences(FAULTS_4, runs, file);
