import type { PointSet } from "../config/run-config.js";

export function pointCount(points: PointSet): number {
  if (points.kind === "list") return points.coordinates.length / 3;
  return points.axes.reduce((product, { count }) => product * count, 1);
}
