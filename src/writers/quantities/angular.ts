import { AMPLITUDE_MATRIX_WIDTH, PHASE_MATRIX_WIDTH } from "../../config/angular.js";
import type { Results } from "../../config/results.js";
import type { RunConfig } from "../../config/run-config.js";
import type { OutgoingLight } from "../../config/surroundings.js";
import {
  asymmetryParameter,
  normalisedExpansion,
  phaseMatricesAt,
} from "../../observables/angular/phase-expansion.js";
import { byIllumination, type Quantities, type Quantity, scalar, tabulate, type Values } from "./quantity.js";
import { directionsOf, SCATTERING_ANGLES } from "./setup.js";

/** Matrices that are stored by columns, with the axes `leading`, matrix, row, column. */
function matrices(leading: readonly number[], lists: readonly Float64Array[]): Values {
  const count = lists[0].length / PHASE_MATRIX_WIDTH;
  const { data } = tabulate(
    [lists.length, count, 4, 4],
    (list, at, i, j) => lists[list][PHASE_MATRIX_WIDTH * at + i + 4 * j],
  );
  return { shape: [...leading, count, 4, 4], data };
}

/** The list, if each incidence has its entry. */
const complete = <Item>(items?: readonly (Item | undefined)[]): Item[] | undefined =>
  items?.length && !items.includes(undefined) ? (items as Item[]) : undefined;

function phaseMatrices(
  config: RunConfig,
  { polarimetry, farField, outgoingLight }: Results,
): Values | undefined {
  const lists = polarimetry
    ? [polarimetry.phaseMatrices]
    : complete((farField ?? outgoingLight)?.map((one) => one.phaseMatrices));
  return (
    lists && {
      shape: [config.incidences.length, directionsOf(config).length, 4, 4],
      data: matrices([], lists).data,
    }
  );
}

/** Of the light that leaves layers or a lattice. */
const outgoing = (
  unit: string,
  description: string,
  at: (light: OutgoingLight, p: number) => number | undefined,
): Quantity => ({
  unit,
  axes: "incidence polarisation",
  description,
  of: ({ polarisations }, { outgoingLight: lights }) =>
    lights?.length && at(lights[0], 0) !== undefined
      ? tabulate([lights.length, polarisations.length], (i, p) => at(lights[i], p) ?? NaN)
      : undefined,
});

export const ANGULAR: Quantities = {
  phase_matrix: {
    unit: "L^2/sr",
    axes: "incidence direction row column",
    description: "takes the incident Stokes vector to the scattered one",
    of: phaseMatrices,
  },
  amplitude_matrix: {
    unit: "L",
    axes: "incidence direction row column re_im",
    description: "takes the incident field to the theta and phi components of the scattered one",
    of: (config, { farField }) =>
      farField &&
      tabulate(
        [farField.length, directionsOf(config).length, 2, 2, 2],
        (incidence, at, i, j, part) =>
          farField[incidence].amplitudeMatrices[AMPLITUDE_MATRIX_WIDTH * at + 2 * i + 4 * j + part],
      ),
  },
  stokes_vector: {
    unit: "L^2/sr",
    axes: "incidence polarisation direction stokes",
    description: "I, Q, U, V of the scattered light; I is the differential cross-section",
    of: (config, { polarimetry }) => {
      const count = directionsOf(config).length;
      return (
        polarimetry &&
        byIllumination(
          config,
          [count, 4],
          (at, to, s) => polarimetry.stokesVectors[4 * (at * count + to) + s],
        )
      );
    },
  },
  azimuth_mean_phase_matrix: {
    unit: "L^2/sr",
    axes: "incidence scattering_angle row column",
    description: "the phase matrix, averaged over the azimuth",
    of: (_, { farField }) => {
      const expansions = complete(farField?.map(({ azimuthAverage }) => azimuthAverage));
      return (
        expansions &&
        matrices(
          [expansions.length],
          expansions.map((one) => phaseMatricesAt(one, SCATTERING_ANGLES)),
        )
      );
    },
  },
  scattering_matrix: {
    unit: "1",
    axes: "scattering_angle row column",
    description: "in random orientation; element 11 averages to 1 over all directions",
    of: (_, { randomOrientation: average }) =>
      average && matrices([], [phaseMatricesAt(normalisedExpansion(average.expansion), SCATTERING_ANGLES)]),
  },
  scattering_matrix_expansion: {
    unit: "1",
    axes: "degree row column",
    description: "its coefficients in generalised spherical functions, from degree 0",
    of: (_, { randomOrientation: average }) =>
      average && matrices([], [normalisedExpansion(average.expansion)]),
  },
  asymmetry: {
    unit: "1",
    axes: "",
    description: "the mean cosine of the scattering angle, in random orientation",
    of: (_, { randomOrientation: average }) => scalar(average && asymmetryParameter(average.expansion)),
  },
  reflectance: outgoing("1", "of the lattice", ({ diffraction }, p) => diffraction?.shares[p].reflectance),
  transmittance: outgoing(
    "1",
    "of the lattice",
    ({ diffraction }, p) => diffraction?.shares[p].transmittance,
  ),
  absorptance: outgoing(
    "1",
    "of the lattice's scatterers",
    ({ diffraction }, p) => diffraction?.shares[p].absorptance,
  ),
  bare_reflectance: outgoing("1", "of the layers alone", ({ bare }, p) => bare[p]?.reflectance),
  bare_transmittance: outgoing("1", "of the layers alone", ({ bare }, p) => bare[p]?.transmittance),
  extinction_down: outgoing(
    "L^2",
    "taken from the beam in the lowest layer",
    ({ halfSpaces }, p) => halfSpaces?.[p].extinction[0],
  ),
  extinction_up: outgoing(
    "L^2",
    "taken from the beam in the highest layer",
    ({ halfSpaces }, p) => halfSpaces?.[p].extinction[1],
  ),
  scattering_down: outgoing(
    "L^2",
    "scattered into the lowest layer",
    ({ halfSpaces }, p) => halfSpaces?.[p].scattering?.[0],
  ),
  scattering_up: outgoing(
    "L^2",
    "scattered into the highest layer",
    ({ halfSpaces }, p) => halfSpaces?.[p].scattering?.[1],
  ),
};
