import type { BuiltInName, TabulatedMaterial } from "../config/material.js";
import type { Complex } from "../math/complex.js";
import { goldModel, palladiumModel, platinumModel, silverModel } from "./metal-models.js";
import { ALUMINIUM } from "./tables/aluminium.js";
import { CHROMIUM } from "./tables/chromium.js";
import { GOLD } from "./tables/gold.js";
import { SILICON } from "./tables/silicon.js";
import { SILVER } from "./tables/silver.js";
import { WATER } from "./tables/water.js";

/** TERMS holds its tables in single precision. Rounding alike keeps its results to the last digit. */
function table(name: string, rows: readonly number[]): TabulatedMaterial {
  const rounded = Float64Array.from(rows, Math.fround);
  return {
    kind: "table",
    name,
    wavelengths: rounded.filter((_, index) => index % 3 === 0),
    permittivities: rounded.filter((_, index) => index % 3 !== 0),
  };
}

/** A formula of the vacuum wavelength in nm, or a table. */
export const BUILT_IN: Readonly<Record<BuiltInName, ((wavelength: number) => Complex) | TabulatedMaterial>> =
  {
    Ag: silverModel,
    Au: goldModel,
    Pt: platinumModel,
    Pd: palladiumModel,
    Si: table("Si", SILICON),
    Al: table("Al", ALUMINIUM),
    Cr: table("Cr", CHROMIUM),
    Water: table("Water", WATER),
    Au2: table("Au2", GOLD),
    Ag2: table("Ag2", SILVER),
  };
