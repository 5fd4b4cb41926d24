import type { Direction } from "../../config/angular.js";
import type { RunConfig } from "../../config/run-config.js";
import { stokesFrame } from "../../observables/angular/polarimetry.js";
import { type Quantity, tabulate, type Values, vector } from "./quantity.js";

/** Every half degree. The expansion serves where that is too coarse. */
export const SCATTERING_ANGLES = Float64Array.from({ length: 361 }, (_, at) => Math.PI * (at / 360));

export function directionsOf({ requests }: RunConfig): readonly Direction[] {
  const listed = requests.polarimetry?.map(stokesFrame).map(([phi, theta]) => ({ theta, phi }));
  return listed ?? requests.farField?.directions ?? requests.outgoingLight?.directions ?? [];
}

const rows = <Item>(items: readonly Item[], width: number, of: (item: Item) => readonly number[]): Values =>
  tabulate([items.length, width], (row, column) => of(items[row])[column]);

type SetupQuantity = Omit<Quantity, "of"> & { of(config: RunConfig): Values | undefined };

/** What the axes of the results run over. */
export const SETUP: Readonly<Record<string, SetupQuantity>> = {
  wavelength: {
    unit: "L",
    axes: "wavelength",
    description: "in vacuum",
    of: ({ wavelengths }) => vector(wavelengths),
  },
  incidence_angles: {
    unit: "rad",
    axes: "incidence euler_angle",
    description: "alpha, beta, gamma: the light travels along z turned by Rz(alpha) Ry(beta) Rz(gamma)",
    of: ({ incidences }) => rows(incidences, 3, ({ angles }) => angles),
  },
  incidence_weight: {
    unit: "1",
    axes: "incidence",
    description: "the weight of each incidence in an average",
    of: ({ incidences }) => vector(incidences.map(({ weight }) => weight)),
  },
  polarisation: {
    unit: "1",
    axes: "polarisation xy re_im",
    description: "the incident field along the turned x and y axes",
    of: ({ polarisations }) =>
      tabulate([polarisations.length, 2, 2], (p, axis, part) => polarisations[p][axis][part ? "im" : "re"]),
  },
  scatterer_position: {
    unit: "L",
    axes: "scatterer xyz",
    description: "the centre",
    of: ({ scatterers }) => rows(scatterers, 3, ({ position }) => position),
  },
  scatterer_radius: {
    unit: "L",
    axes: "scatterer",
    description: "of the circumscribing sphere",
    of: ({ scatterers }) => vector(scatterers.map(({ radius }) => radius)),
  },
  scatterer_orientation: {
    unit: "rad",
    axes: "scatterer euler_angle",
    description: "alpha, beta, gamma",
    of: ({ scatterers }) => rows(scatterers, 3, ({ orientation }) => orientation ?? [0, 0, 0]),
  },
  scatterer_particle: {
    unit: "1",
    axes: "scatterer",
    description: "its type of particle, from 0",
    of: ({ scatterers }) => vector(scatterers.map(({ particle }) => particle)),
  },
  emitter_position: {
    unit: "L",
    axes: "emitter xyz",
    description: "of each dipole source",
    of: ({ requests }) => rows(requests.decayRates ?? [], 3, ({ position }) => position),
  },
  emitter_direction: {
    unit: "1",
    axes: "emitter xyz",
    description: "a unit vector along the dipole",
    of: ({ requests }) => rows(requests.decayRates ?? [], 3, ({ direction }) => direction),
  },
  direction: {
    unit: "rad",
    axes: "direction theta_phi",
    description: "polar angle and azimuth of the scattered light",
    of: (config) => rows(directionsOf(config), 2, ({ theta, phi }) => [theta, phi]),
  },
  scattering_angle: {
    unit: "rad",
    axes: "scattering_angle",
    description: "of the averaged matrices",
    of: ({ requests }) =>
      requests.randomOrientation || requests.farField?.azimuthAverage ? vector(SCATTERING_ANGLES) : undefined,
  },
};
