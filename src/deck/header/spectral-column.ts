import { SPECTRAL_UNITS, type Unit, unitNamed } from "../units.js";
import type { Header } from "./header.js";
import { SPECTRUM } from "./vocabularies.js";

export const SPECTRAL_ROLES: readonly string[] = Object.keys(SPECTRUM);

/** The column that places each row in the spectrum. Of several, which say the same, a wavelength with a unit is best. */
export function spectralPlace(header: Header): number {
  const places = SPECTRAL_ROLES.flatMap((role) => header.places(role));
  const wavelengths = header.places("wavelength");
  const hasUnit = (place: number): boolean => header.columns[place].unit !== undefined;
  const place =
    wavelengths.find(hasUnit) ?? (wavelengths[0] === 0 ? 0 : places.find(hasUnit)) ?? places.at(0);
  if (place === undefined) throw header.missing("the wavelength");
  return place;
}

/** Its unit. Only a wavelength may have none. */
export function spectralUnit(header: Header, place: number): Unit | undefined {
  const { role, text } = header.columns[place];
  // An ω in Hz may or may not hold the factor 2π.
  const fits = ({ dimension }: Unit): boolean =>
    role === "wavelength"
      ? dimension !== "angle"
      : !["angle", "length", role === "energy" ? "frequency" : ""].includes(dimension);
  const unit = header.unit(
    place,
    fits,
    SPECTRAL_UNITS.filter((name) => fits(unitNamed(name) as Unit)),
  );
  if (unit || role === "wavelength") return unit;
  throw header.refusal(
    `${header.describe(place)} is not a wavelength, and has no unit.`,
    `Add the unit to its name, as in "${text} (${role === "energy" ? "eV" : "THz"})".`,
  );
}
