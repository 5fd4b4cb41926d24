import { Refusal, type SourceLocation, type Warn } from "../../config/diagnostic.js";
import type { Material } from "../../config/material.js";
import { refractiveIndices } from "../../materials/permittivity.js";
import { indexAt } from "../../materials/refractive-index.js";
import { complex } from "../../math/complex.js";
import type { MaterialCatalogue } from "./material-catalogue.js";
import { type DeckSettings, placeOf } from "./settings.js";

export const VACUUM: Material = { kind: "constant", permittivity: complex(1) };

/** Data for glass and water list a k of about 10⁻⁸. Up to the first of these it is dropped, and over the second with a warning. */
const LARGEST_DROPPED_LOSS = 1e-3;
const NEGLIGIBLE_LOSS = 1e-6;

/** A refractiveindex.info material without its k, if that is faint at every wavelength. */
export function withoutFaintLoss(
  material: Material,
  wavelengths: readonly number[],
  location: SourceLocation | undefined,
  warn: Warn,
): Material {
  if (material.kind !== "index") return material;
  const loss = wavelengths.reduce((most, at) => Math.max(most, Math.abs(indexAt(material, at).im)), 0);
  if (loss > LARGEST_DROPPED_LOSS) return material;
  if (loss > NEGLIGIBLE_LOSS) {
    warn({
      code: "absorbing-host",
      cause: `The host ${material.name} has k up to ${loss.toExponential(1)}, which is taken as zero.`,
      remedy: "That is right if the host absorbs little across the particles and their field.",
      location,
    });
  }
  return { ...material, k: undefined };
}

/** The material of Medium. Cross-sections have a meaning only where it is transparent. */
export function lowerHost(deck: DeckSettings, materials: MaterialCatalogue, warn: Warn): Material {
  const { medium } = deck;
  if (typeof medium === "number") return { kind: "constant", permittivity: complex(medium) };
  const location = placeOf(deck, "Medium");
  const named = materials.named(medium, location);
  const given = named.kind === "chiral" ? named : materials.ordinary(medium, location, "the host");
  const host = withoutFaintLoss(given, deck.wavelengths, location, warn);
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
