import { cross, distance, dot, length, plus, times, type Vector3 } from "../../math/geometry.js";
import { unit } from "./frame.js";

/** A particle, as far as symmetry goes: where it is from the centroid, and which others it may stand in for. */
export interface Marker {
  readonly position: Vector3;
  readonly species: unknown;
}

export interface Isometry {
  apply(vector: Vector3): Vector3;
  readonly proper: boolean;
}

/** Candidates are found to this fraction of the cluster's size; the chosen group is then checked to rounding. */
export const SEARCH_TOLERANCE = 1e-9;
/** A bound on the candidates tried. Only spherical shells of hundreds of particles exceed it. */
const MOST_CANDIDATES = 20_000;

/** Which marker each one is taken to, if the map takes the set to itself. */
export function permutationBy(
  markers: readonly Marker[],
  map: Isometry["apply"],
  tolerance: number,
): number[] | undefined {
  const images: number[] = [];
  for (const { position, species } of markers) {
    const moved = map(position);
    const image = markers.findIndex(
      (other) => other.species === species && distance(other.position, moved) <= tolerance,
    );
    if (image < 0) return undefined;
    images.push(image);
  }
  return images;
}

function triad(a: Vector3, b: Vector3): Vector3[] {
  const normal = unit(cross(a, b));
  return [unit(a), cross(normal, unit(a)), normal];
}

/**
 * The rotations and reflections about the centroid that take the markers to themselves; they must not be collinear.
 * Each is fixed by where it takes two markers, and it can take a marker only to one of its species and distance.
 */
export function pointGroup(markers: readonly Marker[]): Isometry[] {
  const farthest = (size: (position: Vector3) => number): Marker =>
    markers.reduce((best, marker) => (size(marker.position) > size(best.position) ? marker : best));
  const first = farthest(length);
  const second = farthest((position) => length(cross(position, first.position)));
  const tolerance = SEARCH_TOLERANCE * length(first.position);
  if (length(cross(second.position, unit(first.position))) <= tolerance) return [];
  const [firsts, seconds] = [first, second].map(({ position, species }) =>
    markers.filter(
      (other) =>
        other.species === species && Math.abs(length(other.position) - length(position)) <= tolerance,
    ),
  );
  if (firsts.length * seconds.length > MOST_CANDIDATES) return [];

  const from = triad(first.position, second.position);
  const separation = distance(first.position, second.position);
  const group: Isometry[] = [];
  for (const a of firsts) {
    for (const b of seconds.filter(
      ({ position }) => Math.abs(distance(a.position, position) - separation) <= tolerance,
    )) {
      const to = triad(a.position, b.position);
      for (const hand of [1, -1]) {
        const apply = (v: Vector3): Vector3 =>
          plus(
            plus(times(to[0], dot(from[0], v)), times(to[1], dot(from[1], v))),
            times(to[2], hand * dot(from[2], v)),
          );
        if (permutationBy(markers, apply, tolerance)) group.push({ apply, proper: hand > 0 });
      }
    }
  }
  return group;
}

/** The axis of a rotation, or the normal of a reflection; the identity and the inversion have none. */
export function axisOf({ apply, proper }: Isometry): Vector3 | undefined {
  // A rotation moves every vector across its axis, and so does an improper map times −1.
  const moves = [0, 1, 2].map((axis): Vector3 => {
    const vector: Vector3 = [Number(axis === 0), Number(axis === 1), Number(axis === 2)];
    return plus(times(apply(vector), proper ? 1 : -1), times(vector, -1));
  });
  const normals = moves.map((move, i) => cross(move, moves[(i + 1) % 3]));
  const normal = normals.reduce((best, candidate) => (length(candidate) > length(best) ? candidate : best));
  return length(normal) > SEARCH_TOLERANCE ? unit(normal) : undefined;
}
