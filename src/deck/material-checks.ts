import { Refusal, type SourceLocation, type Warn } from "../config/diagnostic.js";
import type { Material } from "../config/material.js";
import { permittivityAt } from "../materials/permittivity.js";
import { abs, type Complex } from "../math/complex.js";
import { asRefusal } from "./findings.js";

/** In nm. The built-in formulas are fits to optical data, and a wavelength below this is likely in µm or eV. */
const SHORTEST_FITTED_WAVELENGTH = 100;

/** The wavenumber inside vanishes with ε, and Mie theory divides by it. */
const SMALLEST_PERMITTIVITY = 1e-30;

function permittivities(
  material: Material,
  wavelengths: readonly number[],
  location: SourceLocation,
): Complex[] {
  try {
    return wavelengths.map((wavelength) => permittivityAt(material, wavelength));
  } catch (thrown) {
    throw new Refusal(...asRefusal(thrown).diagnostics.map((diagnostic) => ({ ...diagnostic, location })));
  }
}

/** Refuses a material that has no usable permittivity at one of the wavelengths, and warns of one with gain. */
export function checkMaterial(
  material: Material,
  name: string,
  location: SourceLocation,
  wavelengths: readonly number[],
  warn: Warn,
): void {
  if (material.kind === "perfect-conductor" || material.kind === "non-local") return;
  const values = permittivities(material, wavelengths, location);
  const singular = values.findIndex(
    (value) => !(abs(value) >= SMALLEST_PERMITTIVITY && abs(value) < Infinity),
  );
  if (singular >= 0) {
    throw new Refusal({
      code: "bad-value",
      cause: `The permittivity of ${name} is zero or infinite at ${wavelengths[singular]} nm.`,
      remedy: "Give it a small imaginary part.",
      location,
    });
  }
  const losses =
    material.kind === "chiral" ? [Math.min(material.left.im, material.right.im)] : values.map(({ im }) => im);
  const gain = losses.findIndex((loss) => loss < 0);
  if (gain >= 0) {
    warn({
      code: "gain",
      cause: `${name} has a negative imaginary part at ${wavelengths[gain]} nm: it has gain, and amplifies light.`,
      remedy:
        "With the time factor exp(−iωt), an absorber has Im ε > 0. Change the sign if your source writes n − ik.",
      location,
    });
  }
  const short = wavelengths.find((wavelength) => wavelength < SHORTEST_FITTED_WAVELENGTH);
  if (material.kind === "built-in" && short !== undefined) {
    warn({
      code: "suspect-unit",
      cause: `${name} is a fit to optical data, and is used at ${short} nm.`,
      remedy: "Give wavelengths and all lengths in nm, not µm or eV.",
      location,
    });
  }
}

function isMetal(material: Material, wavelengths: readonly number[]): boolean {
  if (material.kind === "non-local" || material.kind === "perfect-conductor") return true;
  if (material.kind === "chiral") return false;
  return wavelengths.some((wavelength) => permittivityAt(material, wavelength).re < 0);
}

/** Why two materials cannot meet at a surface, if so. The non-local model lets no electron cross one. */
export function contactFault(a: Material, b: Material, wavelengths: readonly number[]): string | undefined {
  if (a.kind !== "non-local" && b.kind !== "non-local") return undefined;
  const other = a.kind === "non-local" ? b : a;
  if (other.kind === "chiral") return "A non-local metal touches an optically active material";
  return isMetal(other, wavelengths)
    ? "A non-local metal touches another metal, where electrons would cross"
    : undefined;
}
