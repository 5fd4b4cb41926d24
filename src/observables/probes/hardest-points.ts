import type { Ball } from "../../config/close-pairs.js";
import { intoFirstCell, withLatticeImages } from "../../config/lattice-images.js";
import { coordinatesOf, pointCount } from "../../config/points.js";
import type { PointSet, RunConfig } from "../../config/run-config.js";
import type { Vector3 } from "../../math/geometry.js";

const SCANNED_AT_ONCE = 4096;

/** The points of least score among those offered. */
class Shortlist {
  readonly kept: { index: number; score: number }[] = [];

  constructor(private readonly length: number) {}

  offer(index: number, score: number): void {
    const { kept } = this;
    if (kept.length === this.length && score >= kept[kept.length - 1].score) return;
    const place = kept.findIndex((other) => other.score > score);
    kept.splice(place < 0 ? kept.length : place, 0, { index, score });
    kept.length = Math.min(kept.length, this.length);
  }
}

/** The distances, in radii, from a point to the nearest surface and to the next one, which may be a boundary. */
function clearances(
  balls: readonly Ball[],
  boundaries: readonly number[],
  [x, y, z]: Vector3,
): [nearest: number, next: number] {
  let [nearest, next, unit] = [Infinity, Infinity, 1];
  for (const { position: p, radius } of balls) {
    const apart = Math.abs(Math.sqrt((x - p[0]) ** 2 + (y - p[1]) ** 2 + (z - p[2]) ** 2) / radius - 1);
    next = Math.min(next, Math.max(nearest, apart));
    if (apart < nearest) [nearest, unit] = [apart, radius];
  }
  for (const height of boundaries) next = Math.min(next, Math.abs(z - height) / unit);
  return [nearest, Number.isFinite(next) ? next : 0];
}

/**
 * At most 3·`count` points of a map, among them those at which the series converge last: the nearest to a surface,
 * the deepest in a gap, and some from all over it.
 */
export function hardestPoints(
  points: PointSet,
  { scatterers, surroundings }: RunConfig,
  count: number,
): PointSet {
  const total = pointCount(points);
  if (total <= 3 * count) return points;
  const balls = withLatticeImages(scatterers, surroundings);
  const fold = intoFirstCell(surroundings);
  const [nearSurface, inGap] = [new Shortlist(count), new Shortlist(count)];
  for (let first = 0; first < total; first += SCANNED_AT_ONCE) {
    const coordinates = coordinatesOf(points, first, Math.min(SCANNED_AT_ONCE, total - first));
    for (let i = 0; 3 * i < coordinates.length; i++) {
      const point = fold([coordinates[3 * i], coordinates[3 * i + 1], coordinates[3 * i + 2]]);
      const [nearest, next] = clearances(balls, surroundings?.boundaries ?? [], point);
      nearSurface.offer(first + i, nearest);
      inGap.offer(first + i, nearest + next);
    }
  }
  // Multiples of the golden ratio never fall into step with the rows of a grid.
  const spread = Array.from({ length: count }, (_, i) =>
    Math.floor(total * (((i + 1) * 0.618033988749895) % 1)),
  );
  const chosen = new Set([...[...nearSurface.kept, ...inGap.kept].map(({ index }) => index), ...spread]);
  return {
    kind: "list",
    coordinates: Float64Array.from([...chosen].flatMap((index) => [...coordinatesOf(points, index, 1)])),
  };
}
