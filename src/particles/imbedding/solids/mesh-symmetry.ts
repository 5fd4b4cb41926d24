import { distance, plus, rotate, times, type Vector3 } from "../../../math/geometry.js";
import type { Symmetry } from "../symmetry.js";
import { type Facet, type FacetTree, nearestPoint } from "./facets.js";

/** Of the body's thickness: files carry six or seven digits, and a change this small is far below the method's error. */
const TOLERANCE = 2e-5;
/** A higher fold is caught through its divisors. */
const LARGEST_FOLD = 64;

/**
 * The symmetries about z that move the surface onto itself. Points are compared with the surface, not with other
 * points, so it does not matter how the faces were cut into triangles.
 */
export function meshSymmetry(facets: readonly Facet[], tree: FacetTree, thickness: number): Symmetry {
  const tolerance = TOLERANCE * thickness;
  const isSymmetry = (move: (point: Vector3) => Vector3): boolean => {
    const lands = (point: Vector3): boolean => nearestPoint(tree, move(point)).distance <= tolerance;
    return facets.every(
      ({ corners, centre }) =>
        lands(centre) &&
        corners.every((a, i) => lands(a) && lands(times(plus(a, corners[(i + 1) % 3]), 0.5))),
    );
  };
  let fold = LARGEST_FOLD;
  while (fold > 1 && !isSymmetry((point) => rotate(point, [(2 * Math.PI) / fold, 0, 0]))) fold--;
  const mirrorAzimuth = mirrorCandidates(facets, tolerance).find((azimuth) =>
    isSymmetry(([x, y, z]) => rotate([x, -y, z], [2 * azimuth, 0, 0])),
  );
  if (isSymmetry(([x, y, z]) => [x, y, -z])) return { fold, mirrorAzimuth, parity: "mirror" };
  return { fold, mirrorAzimuth, parity: isSymmetry((point) => times(point, -1)) ? "inversion" : undefined };
}

/** A mirror takes the vertex farthest from the axis to one at the same height and distance. */
function mirrorCandidates(facets: readonly Facet[], tolerance: number): number[] {
  const corners = facets.flatMap((facet) => facet.corners);
  const unrolled = ([x, y, z]: Vector3): Vector3 => [Math.hypot(x, y), 0, z];
  const azimuthOf = ([x, y]: Vector3): number => Math.atan2(y, x);
  const farthest = corners.reduce((a, b) => (unrolled(b)[0] > unrolled(a)[0] ? b : a));
  const images = corners.filter((corner) => distance(unrolled(corner), unrolled(farthest)) <= 2 * tolerance);
  return [...new Set([0, ...images.map((image) => (azimuthOf(image) + azimuthOf(farthest)) / 2)])];
}
