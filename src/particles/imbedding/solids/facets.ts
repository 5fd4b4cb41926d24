import type { Mesh } from "../../../config/shape.js";
import { cross, distance, dot, length, minus, plus, times, type Vector3 } from "../../../math/geometry.js";

export interface Facet {
  readonly corners: readonly Vector3[];
  readonly centre: Vector3;
  readonly normal: Vector3;
  readonly area: number;
  /** The distance of its plane from the origin, negative if its outer side faces the origin. */
  readonly height: number;
  /** corner × next corner. Neighbours get exactly opposite vectors, so that no ray slips between them. */
  readonly edgePlanes: readonly Vector3[];
}

/** Facets in nested bounding spheres. */
export interface FacetTree {
  readonly centre: Vector3;
  readonly radius: number;
  readonly facets: readonly Facet[];
  readonly branches: readonly FacetTree[];
}

export interface NearestPoint {
  readonly point: Vector3;
  readonly distance: number;
  readonly facet: Facet;
}

const LEAF_SIZE = 8;
/** Widens the bounding spheres beyond rounding. */
const SLACK = 1 + 1e-9;

const meanOf = (points: readonly Vector3[]): Vector3 => times(points.reduce(plus), 1 / points.length);

/** Triangles without area are left out. */
export function facetsOf({ vertices, triangles }: Mesh): Facet[] {
  const facets: Facet[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = Array.from(
      triangles.subarray(at, at + 3),
      (vertex): Vector3 => [vertices[3 * vertex], vertices[3 * vertex + 1], vertices[3 * vertex + 2]],
    );
    const span = cross(minus(corners[1], corners[0]), minus(corners[2], corners[0]));
    const area = length(span) / 2;
    if (area === 0) continue;
    const normal = times(span, 0.5 / area);
    const edgePlanes = corners.map((corner, i) => cross(corner, corners[(i + 1) % 3]));
    facets.push({
      corners,
      centre: meanOf(corners),
      normal,
      area,
      height: dot(normal, corners[0]),
      edgePlanes,
    });
  }
  return facets;
}

export function facetTree(facets: readonly Facet[]): FacetTree {
  const centre = meanOf(facets.map((facet) => facet.centre));
  const reach = facets.reduce(
    (most, { corners }) => Math.max(most, ...corners.map((corner) => distance(corner, centre))),
    0,
  );
  const radius = SLACK * reach;
  if (facets.length <= LEAF_SIZE) return { centre, radius, facets, branches: [] };
  const spreads = centre.map((mean, axis) =>
    facets.reduce((sum, f) => sum + (f.centre[axis] - mean) ** 2, 0),
  );
  const axis = spreads.indexOf(Math.max(...spreads));
  const sorted = facets.toSorted((a, b) => a.centre[axis] - b.centre[axis]);
  const half = sorted.length >> 1;
  return { centre, radius, facets: [], branches: [sorted.slice(0, half), sorted.slice(half)].map(facetTree) };
}

/** Adds to `hits` the facets that the ray from the origin along a unit vector passes through. */
export function facetsAlong(tree: FacetTree, direction: Vector3, hits: Facet[] = []): Facet[] {
  const along = Math.max(0, dot(tree.centre, direction));
  if (dot(tree.centre, tree.centre) - along * along > tree.radius * tree.radius) return hits;
  for (const facet of tree.facets) {
    const { edgePlanes, height } = facet;
    if (
      height * dot(edgePlanes[0], direction) > 0 &&
      height * dot(edgePlanes[1], direction) > 0 &&
      height * dot(edgePlanes[2], direction) > 0
    ) {
      hits.push(facet);
    }
  }
  for (const branch of tree.branches) facetsAlong(branch, direction, hits);
  return hits;
}

function nearestOnFacet({ corners, normal, height }: Facet, point: Vector3): Vector3 {
  let nearest: Vector3 | undefined;
  for (let i = 0; i < 3; i++) {
    const edge = minus(corners[(i + 1) % 3], corners[i]);
    const offset = minus(point, corners[i]);
    if (dot(cross(edge, offset), normal) >= 0) continue;
    const onEdge = plus(
      corners[i],
      times(edge, Math.min(1, Math.max(0, dot(offset, edge) / dot(edge, edge)))),
    );
    if (!nearest || distance(onEdge, point) < distance(nearest, point)) nearest = onEdge;
  }
  return nearest ?? plus(point, times(normal, height - dot(point, normal)));
}

function improve(tree: FacetTree, point: Vector3, start: NearestPoint | undefined): NearestPoint | undefined {
  let best = start;
  if (best && distance(point, tree.centre) - tree.radius >= best.distance) return best;
  for (const facet of tree.facets) {
    if (best && Math.abs(dot(point, facet.normal) - facet.height) >= best.distance) continue;
    const nearest = nearestOnFacet(facet, point);
    const gap = distance(nearest, point);
    if (!best || gap < best.distance) best = { point: nearest, distance: gap, facet };
  }
  if (tree.branches.length === 0) return best;
  const first = distance(point, tree.branches[0].centre) < distance(point, tree.branches[1].centre) ? 0 : 1;
  return improve(tree.branches[1 - first], point, improve(tree.branches[first], point, best));
}

/** A tree has at least one facet, so there always is a nearest point. */
export const nearestPoint = (tree: FacetTree, point: Vector3): NearestPoint =>
  improve(tree, point, undefined) as NearestPoint;
