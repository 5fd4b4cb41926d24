import { type Diagnostic, Refusal } from "../config/diagnostic.js";
import type { TabulatedMaterial } from "../config/material.js";
import { add, type Complex, entryAt, scale, sub } from "../math/complex.js";

/** hc in eV·nm. */
export const PHOTON_ENERGY = 1239.841984;

/** An end of a table still counts when rounding, to single precision at worst, has moved it this far. */
const END_TOLERANCE = 2 ** -24;

function isWithin(wavelength: number, first: number, last: number): boolean {
  return wavelength >= first * (1 - END_TOLERANCE) && wavelength <= last * (1 + END_TOLERANCE);
}

/** The units other than nm in which a first column from `first` to `last` would hold the wavelength. */
function likelyUnits(wavelength: number, first: number, last: number): string[] {
  const readings: [unit: string, value: number, plausible: boolean][] = [
    ["µm", wavelength / 1e3, first < 50],
    ["eV", PHOTON_ENERGY / wavelength, first < 50],
    ["m", wavelength / 1e9, last < 1e-2],
    ["Å", wavelength * 10, first >= 1000],
  ];
  return readings
    .filter(([, value, plausible]) => plausible && isWithin(value, first, last))
    .map(([unit]) => unit);
}

const shown = (value: number): number => Number(value.toPrecision(7));

function outOfRange({ name, wavelengths, location }: TabulatedMaterial, wavelength: number): Diagnostic {
  const [first, last] = [wavelengths[0], wavelengths[wavelengths.length - 1]];
  const units = likelyUnits(wavelength, first, last);
  const range = `The table ${name} runs from ${shown(first)} to ${shown(last)} nm`;
  return {
    code: "wavelength-out-of-range",
    cause: `${range}, which leaves out the wavelength ${Number(wavelength.toPrecision(10))} nm.`,
    remedy:
      units.length > 0
        ? `Its first column seems to be in ${units.join(" or ")}: say so in a header such as "wl (${units[0]}), eps1, eps2", or with unit= in a table row of Materials.`
        : "Keep the wavelengths, in nm, within that range, or use a table that covers them.",
    location,
  };
}

/** ε, linear in the wavelength between rows. A wavelength outside the table is refused. */
export function interpolate(table: TabulatedMaterial, wavelength: number): Complex {
  const { wavelengths, permittivities } = table;
  let low = 0;
  let high = wavelengths.length - 1;
  if (!isWithin(wavelength, wavelengths[low], wavelengths[high]))
    throw new Refusal(outOfRange(table, wavelength));
  if (wavelength <= wavelengths[low]) return entryAt(permittivities, low);
  if (wavelength >= wavelengths[high]) return entryAt(permittivities, high);
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (wavelengths[middle] <= wavelength) low = middle;
    else high = middle;
  }
  const fraction = (wavelength - wavelengths[low]) / (wavelengths[high] - wavelengths[low]);
  const below = entryAt(permittivities, low);
  return add(below, scale(sub(entryAt(permittivities, high), below), fraction));
}
