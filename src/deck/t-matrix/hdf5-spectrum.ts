import type { Warn } from "../../config/diagnostic.js";
import { SPEED_OF_LIGHT } from "../units.js";
import { readHostPermittivities } from "./hdf5-host.js";
import type { Hdf5Items } from "./hdf5-items.js";
import type { StoredWavelength } from "./match-wavelengths.js";

const PREFIX_EXPONENTS = new Map(
  Object.entries({ a: -18, f: -15, p: -12, n: -9, u: -6, µ: -6, μ: -6, m: -3, c: -2, d: -1, "": 0 }).concat(
    Object.entries({ da: 1, h: 2, k: 3, M: 6, G: 9, T: 12, P: 15, E: 18 }),
  ),
);

/** The size of a unit such as "nm" in units of `base`, times 10^shift; NaN if it is no multiple of `base`. */
function sizeOf(unit: string, base: string, shift = 0): number {
  const exponent = unit.endsWith(base) ? PREFIX_EXPONENTS.get(unit.slice(0, -base.length)) : undefined;
  return 10 ** ((exponent ?? NaN) + shift);
}

const perLength = (unit: string): number => 1 / sizeOf(unit, "m^{-1}", 9);
const perSecond = (unit: string): number => sizeOf(unit, "Hz") || 1 / sizeOf(unit, "s^{-1}");

/** The vacuum wavelength in nm, from each dataset that may give the spectrum. */
const SPECTRAL_DATASETS: Readonly<Record<string, (value: number, unit: string) => number>> = {
  vacuum_wavenumber: (value, unit) => 1 / (value * perLength(unit)),
  angular_vacuum_wavenumber: (value, unit) => (2 * Math.PI) / (value * perLength(unit)),
  frequency: (value, unit) => SPEED_OF_LIGHT / (value * perSecond(unit)),
  angular_frequency: (value, unit) => (2 * Math.PI * SPEED_OF_LIGHT) / (value * perSecond(unit)),
  vacuum_wavelength: (value, unit) => value * sizeOf(unit, "m", 9),
};

function readWavelengths(items: Hdf5Items, warn: Warn): StoredWavelength[] {
  const name = Object.keys(SPECTRAL_DATASETS).findLast((path) => items.find(path)) ?? "vacuum_wavelength";
  const dataset = items.require(name);
  const unit = items.unit(dataset);
  const values = items.reals(
    dataset,
    "Compute the T-matrix at real frequencies, and give their values in vacuum.",
  );
  const wavelengths = values.map((value) => SPECTRAL_DATASETS[name](value, unit ?? "nm"));
  if (
    wavelengths.length === 0 ||
    !wavelengths.every((wavelength) => wavelength > 0 && wavelength < Infinity)
  ) {
    throw items.refusal(`gives no wavelengths by /${name}, whose unit is ${unit ?? "not stated"}`);
  }
  if (unit === undefined) {
    warn({
      code: "suspect-unit",
      cause: `${items.name} states no unit for its wavelengths, which are read in nm.`,
      remedy: `Give /${name} the attribute "unit".`,
      location: items.location,
    });
  }
  const isInNanometres = name === "vacuum_wavelength" && (unit ?? "nm") === "nm";
  return wavelengths.map((wavelength, at) => ({
    wavelength,
    written: isInNanometres ? undefined : `${name} = ${values[at]} ${unit}`,
  }));
}

/** The wavelengths of a T-matrix file, and its host at each. */
export function readSpectrum(items: Hdf5Items, warn: Warn): StoredWavelength[] {
  const wavelengths = readWavelengths(items, warn);
  const hosts = readHostPermittivities(items, wavelengths.length);
  return wavelengths.map((entry, index) => ({ ...entry, hostPermittivity: hosts[index] }));
}
