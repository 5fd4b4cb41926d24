import { cross, dot, length, minus, plus, times, type Vector3 } from "../../math/geometry.js";

export type Facet = readonly [Vector3, Vector3, Vector3];

/**
 * How often a closed surface wraps a point: 1 inside one that faces outward, 0 outside. It is the sum of the
 * facets' solid angles Ω over 4π, with tan(Ω/2) = a·(b × c) / (abc + (a·b)c + (b·c)a + (c·a)b).
 */
function windingNumber(facets: readonly Facet[], point: Vector3): number {
  let sum = 0;
  for (const facet of facets) {
    const [a, b, c] = facet.map((corner) => minus(corner, point));
    const [la, lb, lc] = [length(a), length(b), length(c)];
    sum += Math.atan2(dot(a, cross(b, c)), la * lb * lc + dot(a, b) * lc + dot(b, c) * la + dot(c, a) * lb);
  }
  return sum / (2 * Math.PI);
}

/** Positive when the facets are anticlockwise from outside. */
export function signedVolume(facets: readonly Facet[]): number {
  const apex = facets[0][0];
  return (
    facets.reduce((sum, [a, b, c]) => sum + dot(minus(a, apex), cross(minus(b, apex), minus(c, apex))), 0) / 6
  );
}

/** Enough to notice two surfaces that cross, at a cost linear in their facets. */
const MOST_PROBES = 64;
/** Probes lie this share of a facet's size behind it, so that they miss a surface which only touches it. */
const PROBE_DEPTH = 1e-4;

/** Of points just within the outward-facing surface `inner`, the share that `outer` encloses. */
export function enclosedShare(inner: readonly Facet[], outer: readonly Facet[]): number {
  const stride = Math.ceil(inner.length / MOST_PROBES);
  const probes = inner.flatMap(([a, b, c], at) => {
    const normal = cross(minus(b, a), minus(c, a));
    if (at % stride !== 0 || length(normal) === 0) return [];
    return [minus(times(plus(plus(a, b), c), 1 / 3), times(normal, PROBE_DEPTH / Math.sqrt(length(normal))))];
  });
  return probes.filter((probe) => windingNumber(outer, probe) > 0.5).length / Math.max(probes.length, 1);
}
