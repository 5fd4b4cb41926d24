import { complex, mul } from "../../src/math/complex.js";
import { configOf, dielectric } from "./runs.js";

/** A material of the refractive index n + ik. */
export const indexed = (n, k = 0) => ({ kind: "constant", permittivity: mul(complex(n, k), complex(n, k)) });

/** A stack from the lowest layer up: material, height, material, … */
export function stackOf(...parts) {
  return {
    materials: parts.filter((_, i) => i % 2 === 0),
    boundaries: parts.filter((_, i) => i % 2 === 1),
  };
}

export const UNIFORM = stackOf(dielectric(1));

export const lit = (alpha, beta, gamma = 0) => ({ angles: [alpha, beta, gamma], weight: 1 });

/** As `configOf`, with all that leaves the surroundings asked for. */
export function surrounded(scatterers, order, surroundings, settings = {}) {
  const requests = { crossSections: "scatterers", outgoingLight: { hemispheres: true, directions: [] } };
  return configOf(scatterers, order, { surroundings, requests, ...settings });
}
