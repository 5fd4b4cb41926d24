import type { Warn } from "../../config/diagnostic.js";
import type { Material } from "../../config/material.js";
import { permittivityAt } from "../../materials/permittivity.js";
import { type DeckSettings, placeOf } from "./settings.js";

/** Above this 1/(k w₀), the localised approximation no longer describes a Gaussian beam. */
const TIGHTEST_FOCUS = 0.2;

/** Warns of a beam that is too narrow for the wavelength. */
export function checkBeam(deck: DeckSettings, host: Material, warn: Warn): void {
  const { beam, wavelengths } = deck;
  if (!beam) return;
  const location = placeOf(deck, "GaussianBeam");
  const constants = wavelengths.map(
    (wavelength) => wavelength / (2 * Math.PI * Math.sqrt(permittivityAt(host, wavelength).re) * beam.waist),
  );
  const tightest = constants.reduce((most, constant) => Math.max(most, constant), 0);
  if (tightest > TIGHTEST_FOCUS) {
    warn({
      code: "tight-focus",
      cause: `1/(k w₀) reaches ${Number(tightest.toPrecision(3))}, and the beam is Gaussian only up to about ${TIGHTEST_FOCUS}.`,
      remedy: `Use a waist radius of ${Math.ceil((beam.waist * tightest) / TIGHTEST_FOCUS)} nm or more.`,
      location,
    });
  }
}
