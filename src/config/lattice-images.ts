import type { Vector3 } from "../math/geometry.js";
import type { Ball } from "./close-pairs.js";
import type { Lateral, LatticeVectors, Surroundings } from "./surroundings.js";

const NEXT_CELLS = [-1, 0, 1].flatMap((i) => [-1, 0, 1].map((j) => [i, j])).filter(([i, j]) => i || j);

const dot = (a: Lateral, b: Lateral): number => a[0] * b[0] + a[1] * b[1];

/** The two shortest vectors that span the same lattice, by Lagrange's reduction. */
function shortestBasis([u, v]: LatticeVectors): LatticeVectors {
  const times = Math.round(dot(u, v) / dot(u, u));
  const rest: Lateral = [v[0] - times * u[0], v[1] - times * u[1]];
  return dot(rest, rest) < dot(u, u) ? shortestBasis([rest, u]) : [u, rest];
}

/** Moves points by whole vectors of the lattice, if there is one, into the cell around the origin. */
export function intoFirstCell(surroundings?: Surroundings): (point: Vector3) => Vector3 {
  if (!surroundings?.lattice) return (point) => point;
  const [u, v] = shortestBasis(surroundings.lattice);
  const area = u[0] * v[1] - u[1] * v[0];
  return ([x, y, z]) => {
    const [i, j] = [Math.round((x * v[1] - y * v[0]) / area), Math.round((y * u[0] - x * u[1]) / area)];
    return [x - i * u[0] - j * v[0], y - i * u[1] - j * v[1], z];
  };
}

/**
 * The balls as they lie in the first cell, and after them their copies in the eight cells around it: element k is a
 * copy of k mod their number. Those in containers stay where they are, since they see only each other.
 */
export function withLatticeImages(
  balls: readonly (Ball & { readonly container?: number })[],
  surroundings?: Surroundings,
): readonly Ball[] {
  if (!surroundings?.lattice) return balls;
  const [u, v] = shortestBasis(surroundings.lattice);
  const fold = intoFirstCell(surroundings);
  return [[0, 0], ...NEXT_CELLS].flatMap(([i, j]) =>
    balls.map(({ position, radius, container }): Ball => {
      const [x, y, z] = container === undefined ? fold(position) : position;
      return { position: [x + i * u[0] + j * v[0], y + i * u[1] + j * v[1], z], radius };
    }),
  );
}
