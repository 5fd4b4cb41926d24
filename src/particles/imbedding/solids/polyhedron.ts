import type { Mesh } from "../../../config/shape.js";
import { cross, dot, length, minus, ORIGIN, times, type Vector3 } from "../../../math/geometry.js";
import type { Symmetry } from "../symmetry.js";
import { type Facet, type FacetTree, facetsAlong, facetsOf, facetTree, nearestPoint } from "./facets.js";
import { meshSymmetry } from "./mesh-symmetry.js";
import type { NearSurface, Solid } from "./solid.js";

/** Closer to the surface than this part of the radius, the way to the nearest point is lost in rounding. */
const ON_SURFACE = 1e-9;

const rangeOf = (facet: Facet, direction: Vector3): number => facet.height / dot(facet.normal, direction);

/** Where closed parts overlap, the body is their union: only the first way in and the last way out count. */
function crossings(tree: FacetTree, direction: Vector3): number[] {
  const hits = facetsAlong(tree, direction);
  if (hits.length > 1) hits.sort((a, b) => rangeOf(b, direction) - rangeOf(a, direction));
  const ranges: number[] = [];
  let depth = 0;
  for (const facet of hits) {
    const wasInside = depth > 0;
    depth += Math.sign(facet.height);
    if (depth > 0 !== wasInside) ranges.push(rangeOf(facet, direction));
  }
  return ranges;
}

/** The gradient of the signed distance, which turns smoothly about an edge. */
function nearestSurface(tree: FacetTree, direction: Vector3, radius: number): NearSurface {
  const here = times(direction, radius);
  const { point, distance, facet } = nearestPoint(tree, here);
  if (distance < ON_SURFACE * radius) return { normal: facet.normal, distance };
  const sign = crossings(tree, direction).filter((range) => range > radius).length % 2 === 0 ? 1 : -1;
  return { normal: times(minus(here, point), sign / distance), distance };
}

/** The sum of `Solid.sharpness`, before it is divided by the volume. */
function edgeMoment(facets: readonly Facet[]): number {
  const waiting = new Map<string, Vector3>();
  let sum = 0;
  for (const { corners, normal } of facets) {
    for (const [i, a] of corners.entries()) {
      const b = corners[(i + 1) % 3];
      const neighbour = waiting.get(`${b} ${a}`);
      if (!neighbour) {
        waiting.set(`${a} ${b}`, normal);
        continue;
      }
      const bend = Math.atan2(length(cross(normal, neighbour)), dot(normal, neighbour)) / (Math.PI / 2);
      sum += (length(minus(a, b)) * (dot(a, a) + dot(a, b) + dot(b, b)) * bend ** 2) / 3;
    }
  }
  return sum;
}

/** A prism of this many sides converges as a cylinder does. */
const ROUND_FOLD = 8;

/** Any closed mesh: convex or not, in one piece or several, about the origin or beside it. */
export function polyhedron(mesh: Mesh, knownSymmetry?: Symmetry): Solid {
  const facets = facetsOf(mesh);
  const tree = facetTree(facets);
  const area = facets.reduce((sum, facet) => sum + facet.area, 0);
  const volume = facets.reduce((sum, facet) => sum + (facet.area * facet.height) / 3, 0);
  const thickness = (2 * volume) / area;
  const symmetry = knownSymmetry ?? meshSymmetry(facets, tree, thickness);
  return {
    symmetry,
    innerRadius: nearestPoint(tree, ORIGIN).distance,
    outerRadius: facets.reduce((most, facet) => Math.max(most, ...facet.corners.map(length)), 0),
    thickness,
    sharpness: edgeMoment(facets) / volume,
    hasRims: symmetry.fold >= ROUND_FOLD,
    crossings: (direction) => crossings(tree, direction),
    nearSurface: (direction, radius) => nearestSurface(tree, direction, radius),
  };
}
