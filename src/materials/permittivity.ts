import type { Material } from "../config/material.js";
import { add, type Complex, div, mul, scale, sqrt } from "../math/complex.js";
import { BUILT_IN } from "./built-in.js";
import { interpolate } from "./interpolation.js";
import { indexAt } from "./refractive-index.js";

/**
 * ε relative to vacuum, at a vacuum wavelength in nm. Of a non-local metal it is the transverse one. Of an
 * optically active material it is m², with 1/m = (1/m_L + 1/m_R)/2, so that m sets the impedance (Bohren).
 * A perfect conductor has none: test for it first.
 */
export function permittivityAt(material: Material, wavelength: number): Complex {
  switch (material.kind) {
    case "constant":
      return material.permittivity;
    case "table":
      return interpolate(material, wavelength);
    case "index": {
      const index = indexAt(material, wavelength);
      return mul(index, index);
    }
    case "built-in": {
      const source = BUILT_IN[material.name];
      return typeof source === "function" ? source(wavelength) : interpolate(source, wavelength);
    }
    case "chiral": {
      const { left, right } = material;
      const mean = div(scale(mul(left, right), 2), add(left, right));
      return mul(mean, mean);
    }
    case "non-local":
      return permittivityAt(material.base, wavelength);
    case "perfect-conductor":
      throw new Error("A perfect conductor has no permittivity.");
  }
}

/** For waves of helicity +1 (left) and −1 (right). Both are the principal √ε unless the material is chiral. */
export function refractiveIndices(material: Material, wavelength: number): { left: Complex; right: Complex } {
  if (material.kind === "chiral") return { left: material.left, right: material.right };
  const index = sqrt(permittivityAt(material, wavelength));
  return { left: index, right: index };
}
