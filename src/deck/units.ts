import { PHOTON_ENERGY } from "../materials/interpolation.js";

export interface Unit {
  readonly name: string;
  readonly dimension: "length" | "energy" | "frequency" | "angular frequency" | "wavenumber" | "angle";
  /** In nm, eV, Hz, rad/s, 1/nm or radians. */
  readonly size: number;
}

/** In nm/s. */
export const SPEED_OF_LIGHT = 299792458e9;

/** Each unit's name, its spellings in lower case, and its size. */
const UNITS: Readonly<Record<Unit["dimension"], readonly (readonly [string, RegExp, number])[]>> = {
  length: [
    ["nm", /^(?:nm|nanomet(?:er|re)s?)$/, 1],
    ["um", /^(?:[uμ]m|mum|mkm|microns?|micromet(?:er|re)s?)$/, 1e3],
    ["mm", /^(?:mm|millimet(?:er|re)s?)$/, 1e6],
    ["cm", /^(?:cm|centimet(?:er|re)s?)$/, 1e7],
    ["m", /^(?:m|met(?:er|re)s?)$/, 1e9],
    ["angstrom", /^(?:å|aa|[aå]ng|[aå]ngstr(?:o|ö|oe)ms?)$/, 0.1],
  ],
  energy: [
    ["eV", /^(?:ev|electronvolts?)$/, 1],
    ["meV", /^mev$/, 1e-3],
    ["keV", /^kev$/, 1e3],
  ],
  frequency: [
    ["Hz", /^hz$/, 1],
    ["GHz", /^ghz$/, 1e9],
    ["THz", /^thz$/, 1e12],
  ],
  "angular frequency": [["rad/s", /^rad\/s$/, 1]],
  wavenumber: [["1/cm", /^(?:1\/cm|cm[-−]1)$/, 1e-7]],
  angle: [
    ["rad", /^(?:rad|radians?)$/, 1],
    ["deg", /^(?:deg|degrees?|°)$/, Math.PI / 180],
  ],
};

const SPELLINGS = Object.entries(UNITS).flatMap(([dimension, units]) =>
  units.map(([name, spelling, size]) => ({ spelling, unit: { name, dimension, size } as Unit })),
);

/** The unit that `text` spells, in any letter case and with any brackets or TeX. */
export function unitNamed(text: string): Unit | undefined {
  const plain = text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/^in |[\s()[\]{}^$\\".]/g, "");
  // A lone A is too common a word to be a unit outside brackets.
  const spelt = /^[([]A[)\]]$/.test(text) ? "å" : plain;
  return SPELLINGS.find(({ spelling }) => spelling.test(spelt))?.unit;
}

export const LENGTH_UNITS: readonly string[] = UNITS.length.map(([name]) => name);
export const SPECTRAL_UNITS: readonly string[] = SPELLINGS.flatMap(({ unit }) =>
  unit.dimension === "angle" ? [] : [unit.name],
);

/** Optical wavelengths are above this number in nm, and mostly below it in µm or eV. */
export const LEAST_IN_NANOMETRES = 50;

/** A converted value is rounded to this many digits, so that 0.55 µm is 550 nm exactly. */
const DIGITS = 15;

/** A length in nm, or the vacuum wavelength in nm of a photon's energy, frequency or wavenumber 1/λ. */
export function inNanometres(value: number, { dimension, size }: Unit): number {
  if (dimension === "length") return size === 1 ? value : Number((value * size).toPrecision(DIGITS));
  if (dimension === "energy") return PHOTON_ENERGY / (value * size);
  if (dimension === "wavenumber") return 1 / (value * size);
  return ((dimension === "frequency" ? 1 : 2 * Math.PI) * SPEED_OF_LIGHT) / (value * size);
}
