import { Refusal } from "../../config/diagnostic.js";
import type { Material } from "../../config/material.js";
import { refractiveIndices } from "../../materials/permittivity.js";
import { complex } from "../../math/complex.js";
import type { MaterialCatalogue } from "./material-catalogue.js";
import { type DeckSettings, placeOf } from "./settings.js";

export const VACUUM: Material = { kind: "constant", permittivity: complex(1) };

/** The material of Medium. Cross-sections have a meaning only where it is transparent. */
export function lowerHost(deck: DeckSettings, materials: MaterialCatalogue): Material {
  const { medium } = deck;
  if (typeof medium === "number") return { kind: "constant", permittivity: complex(medium) };
  const location = placeOf(deck, "Medium");
  const named = materials.named(medium, location);
  const host = named.kind === "chiral" ? named : materials.ordinary(medium, location, "the host");
  const opaque = deck.wavelengths.find((wavelength) => {
    const { left, right } = refractiveIndices(host, wavelength);
    return left.im !== 0 || right.im !== 0;
  });
  if (opaque === undefined) return host;
  throw new Refusal({
    code: "unsupported-material",
    cause: `The host ${medium} is not transparent at ${opaque} nm.`,
    remedy: "Use a material whose permittivity is real and above zero.",
    location,
  });
}
