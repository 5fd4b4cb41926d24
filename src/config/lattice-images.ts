import type { Ball } from "./close-pairs.js";
import type { Surroundings } from "./surroundings.js";

const NEXT_CELLS = [-1, 0, 1].flatMap((i) => [-1, 0, 1].map((j) => [i, j])).filter(([i, j]) => i || j);

/** The balls, and after them their copies in the eight cells around theirs: element k is a copy of k mod their number. */
export function withLatticeImages(balls: readonly Ball[], surroundings?: Surroundings): readonly Ball[] {
  if (!surroundings?.lattice) return balls;
  const [u, v] = surroundings.lattice;
  const images = NEXT_CELLS.flatMap(([i, j]) =>
    balls.map(
      ({ position: [x, y, z], radius }): Ball => ({
        position: [x + i * u[0] + j * v[0], y + i * u[1] + j * v[1], z],
        radius,
      }),
    ),
  );
  return [...balls, ...images];
}
