import { gaussLegendre } from "../../src/math/quadrature.js";

/** Incidences whose weights average exactly over spherical harmonics of degree below 2·rings. */
export function allDirections(rings) {
  const { nodes, weights } = gaussLegendre(rings);
  return [...nodes].flatMap((cos, i) =>
    Array.from({ length: 2 * rings }, (_, j) => ({
      angles: [(Math.PI * j) / rings, Math.acos(cos), 0],
      weight: weights[i] / (4 * rings),
    })),
  );
}
