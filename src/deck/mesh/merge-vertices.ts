import { forEachClosePair } from "../../config/close-pairs.js";
import type { Vector3 } from "../../math/geometry.js";

/** Vertices this near, as a share of the largest coordinate, are one: STL and most exporters keep seven digits. */
const SAME_VERTEX = 1e-6;

/** For each point, the number of the earliest point in the same place. */
export function mergeVertices(points: readonly Vector3[]): number[] {
  const firstAt = new Map<string, number>();
  const merged = points.map((point, index) => {
    const key = point.join();
    if (!firstAt.has(key)) firstAt.set(key, index);
    return firstAt.get(key) ?? index;
  });
  const root = (index: number): number => {
    let at = index;
    while (merged[at] !== at) at = merged[at];
    return at;
  };
  const distinct = [...firstAt.values()];
  const size = points.reduce((most, point) => Math.max(most, ...point.map(Math.abs)), 0);
  const balls = distinct.map((index) => ({ position: points[index], radius: (SAME_VERTEX * size) / 2 }));
  forEachClosePair(balls, 1, (first, second) => {
    const [a, b] = [root(distinct[first]), root(distinct[second])];
    merged[Math.max(a, b)] = Math.min(a, b);
    return true;
  });
  return merged.map(root);
}
