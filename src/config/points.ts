import type { PointSet } from "./run-config.js";

/** The points from number `first` up to, but without, number `end`. */
export type PointRange = readonly [first: number, end: number];

export function pointCount(points: PointSet): number {
  if (points.kind === "list") return points.coordinates.length / 3;
  return points.axes.reduce((product, { count }) => product * count, 1);
}

/** x, y, z of `count` points from number `first`. */
export function coordinatesOf(points: PointSet, first: number, count: number): Float64Array {
  if (points.kind === "list") return points.coordinates.slice(3 * first, 3 * (first + count));
  const coordinates = new Float64Array(3 * count);
  const innermostFirst = points.nesting.toReversed();
  for (let i = 0; i < count; i++) {
    let rest = first + i;
    for (const axis of innermostFirst) {
      const { from, step, count: length } = points.axes[axis];
      coordinates[3 * i + axis] = from + (rest % length) * step;
      rest = Math.floor(rest / length);
    }
  }
  return coordinates;
}

/** The corners of the smallest box, along the axes, that holds all the points. */
export function boundingBox(points: PointSet): { low: number[]; high: number[] } {
  if (points.kind === "grid") {
    const ends = points.axes.map(({ from, step, count }) => [from, from + (count - 1) * step]);
    return { low: ends.map((pair) => Math.min(...pair)), high: ends.map((pair) => Math.max(...pair)) };
  }
  const [low, high] = [Infinity, -Infinity].map((bound) => [bound, bound, bound]);
  for (let i = 0; i < points.coordinates.length; i++) {
    low[i % 3] = Math.min(low[i % 3], points.coordinates[i]);
    high[i % 3] = Math.max(high[i % 3], points.coordinates[i]);
  }
  return { low, high };
}
