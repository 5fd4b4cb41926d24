import { complex } from "../../src/math/complex.js";
import { dot, length, minus, times } from "../../src/math/geometry.js";
import { bodyOf } from "../../src/particles/imbedding/body.js";
import { imbeddingTMatrix } from "../../src/particles/imbedding/index.js";
import { solidOf } from "../../src/particles/imbedding/solids/index.js";
import { shapedTMatrix } from "../../src/particles/shaped-particle.js";
import { engine } from "./engine.js";
import { configOf, dielectric, solve, totals } from "./runs.js";

/** The wavenumber of `configOf`. */
export const K = 0.01;

/** A sphere about any centre, as a solid: the one body off the origin whose T-matrix is known exactly. */
export function displacedSphere(radius, centre) {
  const offset = length(centre);
  const onAxis = centre[0] === 0 && centre[1] === 0;
  return {
    symmetry: onAxis ? { fold: Infinity, mirrorAzimuth: 0 } : { fold: 1 },
    innerRadius: Math.abs(radius - offset),
    outerRadius: radius + offset,
    thickness: radius,
    sharpness: 0,
    crossings(direction) {
      const along = dot(direction, centre);
      const halfChord = Math.sqrt(along ** 2 + radius ** 2 - offset ** 2);
      return [along + halfChord, along - halfChord].filter((range) => range > 0);
    },
    nearSurface(direction, range) {
      const arm = minus(times(direction, range), centre);
      return { normal: times(arm, 1 / length(arm)), distance: Math.abs(length(arm) - radius) };
    },
  };
}

/** Each region is [solid or shape, Re ε, Im ε], from the core outward. */
export function imbed(regions, { tolerance = 2e-3, on = engine, ...settings } = {}) {
  const body = bodyOf(
    regions.map(([form, re, im]) => ({
      solid: form.kind ? solidOf(form) : form,
      permittivity: complex(re, im),
    })),
    K,
  );
  return imbeddingTMatrix({ body, tolerance, patience: 600, ...settings }, on);
}

/** A particle of regions [shape, Re ε, Im ε]. */
export const shaped = (regions, options = {}) => ({
  kind: "shape",
  regions: regions.map(([shape, re, im]) => ({ shape, material: dielectric(re, im) })),
  ...options,
});

export function tMatrixOf(particle, { on = engine, cache } = {}) {
  const warnings = [];
  const context = { engine: on, cache, warn: (warning) => warnings.push(warning) };
  return { ...shapedTMatrix(particle, { wavelength: (2 * Math.PI) / K, hostIndex: 1 }, context), warnings };
}

const INCIDENCES = [
  [0, 0, 0],
  [0.7, 1.1, 0.3],
  [2.3, Math.PI / 2, 0],
  [4.1, 2.6, 1.9],
].map((angles) => ({ angles, weight: 0.25 }));

/** Extinction, scattering and absorption of one scatterer, for four directions and four polarisations. */
export function crossSectionsOf(scatterer, order) {
  return solve(configOf([scatterer], order, { incidences: INCIDENCES })).crossSections.map(totals);
}

export function crossSectionsFrom({ tMatrix }, orientation) {
  const particle = { kind: "imported", tMatrices: [tMatrix] };
  return crossSectionsOf(
    { particle, position: [0, 0, 0], radius: tMatrix.order / K, orientation },
    tMatrix.order,
  );
}

/** The error that imbedding estimates: the worst relative one, with absorption set against at least 1% of the extinction. */
export function worstError(got, want) {
  return Math.max(
    ...want.flatMap((row, i) =>
      row.map((value, j) => Math.abs(got[i][j] - value) / Math.max(value, j === 2 ? 0.01 * row[0] : 0)),
    ),
  );
}
