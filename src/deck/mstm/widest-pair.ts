import { distance, ORIGIN, plus, times, type Vector3 } from "../../math/geometry.js";

export function centroid(points: readonly Vector3[]): Vector3 {
  return times(points.reduce(plus, ORIGIN), 1 / points.length);
}

/** Whether two points are farther apart than `limit`. Only those far enough from the middle can be, and are tried. */
export function hasPairBeyond(points: readonly Vector3[], limit: number): boolean {
  if (limit < 0) return true;
  const middle = centroid(points);
  const ranked = points
    .map((point) => ({ point, reach: distance(point, middle) }))
    .sort((a, b) => b.reach - a.reach);
  for (let i = 0; i < ranked.length; i++) {
    for (let j = i + 1; j < ranked.length && ranked[i].reach + ranked[j].reach > limit; j++) {
      if (distance(ranked[i].point, ranked[j].point) > limit) return true;
    }
  }
  return false;
}
